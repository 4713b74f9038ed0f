use std::marker::PhantomData;

use super::shape::{self, Shaped};
use super::value::{DontCare, Drives, Handle, Initial, Join, Value, typed};
use super::width::{AnyWidth, Formula};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::elaboration::{arithmetic, coerce, connect, drive};

/// An unsigned signal. [`UInt`](crate::prelude::UInt) and [`DynUInt`](crate::prelude::DynUInt) are its usual names.
#[must_use = "a signal that is dropped drives nothing; `set` drives"]
pub struct Unsigned<W>(pub(crate) Raw, pub(crate) PhantomData<W>);

/// The type of a signal: a number, a `Bool`, an `Enum`, a `#[bundle]` struct, or an array or tuple of them.
///
/// A signal is a small `Copy` handle. It stands for wires in the module being built, or for a constant.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not hardware data",
    label = "expected a type such as `UInt<8>`, `Bool` or a `#[bundle]` struct",
    note = "a `#[bundle] enum E` is held by an `Enum<E>`, a `Vec` collects into a `Vector`, and a generic needs the bound `Data`"
)]
pub trait Data: Handle + Shaped + Drives<Self> + Initial<Self> + Join<Self, Joined = Self> {
    /// The width of [`pack`](Self::pack)'s result.
    type Packed: AnyWidth;

    /// The number of bits. For a type with a run-time size, ask a value for its [`width`](Self::width) instead.
    const WIDTH: usize = Self::FACTS.width.expect("this type has a run-time size, so it has no `WIDTH`");

    /// Drives this sink. Of several `set`s, the last one in force wins.
    ///
    /// A sink is an output, a wire, a register or an input of an instance, or any field, element, bit, slice, tuple
    /// or `cat!` of them. Anything else is an elaboration error.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { align: Input<Bool>, a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// self.y.set(self.a);
    /// if self.align {
    ///     self.y.bits(3, 0).set(0);
    /// }
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke((dut.a, dut.align), (0xab, true));
    /// sim.expect(dut.y, 0xa0);
    /// ```
    #[track_caller]
    fn set(&self, value: impl Drives<Self>) {
        drive::set(&self.to_tree(), &value.to_tree(), Site::here());
    }

    /// Joins two interfaces, each leaf in the direction it can flow. `b.connect(a)` is the same as `a.connect(b)`.
    ///
    /// Of two wires, the one that is driven elsewhere drives the other. Two producers, or two consumers, are an
    /// elaboration error. `DontCare` drives the leaves that can be driven.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { from: Input<Decoupled<UInt<8>>>, to: Output<Decoupled<UInt<8>>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// self.to.connect(self.from);
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke((dut.from.bits, dut.to.ready), (5, true));
    /// sim.expect((dut.to.bits, dut.from.ready), (5, true));
    /// ```
    #[track_caller]
    fn connect(&self, other: impl Drives<Self>) {
        connect::connect(&self.to_tree(), &other.to_tree(), Site::here());
    }

    /// All the bits. A struct's first field is the most significant, and an array's element 0 the least.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!([h!("4'1"), h!("4'2")].pack().to_u64(), 0x21);
    /// assert_eq!((h!("4'1"), h!("4'2")).pack().to_u64(), 0x12);
    /// ```
    #[track_caller]
    fn pack(&self) -> Unsigned<Self::Packed> {
        Unsigned(arithmetic::pack(&self.to_tree(), Site::here()), PhantomData)
    }

    /// The reverse of [`pack`](Self::pack). `bits` must be exactly as wide as the type.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let [low, high] = <[UInt<4>; 2]>::unpack(h!("8'21"));
    /// assert_eq!((low.to_u64(), high.to_u64()), (1, 2));
    /// ```
    #[track_caller]
    fn unpack(bits: impl Drives<Unsigned<Self::Packed>>) -> Self {
        let site = Site::here();
        let model = Tree::zeros(shape::require(Self::shape(&Sizes::ambient(), &Tree::DontCare), "the type", site));
        typed(&bits.to_tree().leaf().map_or_else(|| model.clone(), |bits| arithmetic::unpack(bits, &model, site)), site)
    }

    /// The same signal under a type that spells its widths another way. They are checked, never changed.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let any: DynUInt = d!("8'5").fit();
    /// assert_eq!(any.fit::<UInt<8>>().to_u64(), 5);
    /// ```
    #[track_caller]
    fn fit<T: Data>(&self) -> T
    where
        Self: Drives<T>,
    {
        typed(&self.to_tree(), Site::here())
    }

    /// The number of bits, also where it is chosen at run time.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!((d!("8'1"), [Bool::from(true); 3]).width(), 11);
    /// ```
    #[track_caller]
    fn width(&self) -> usize {
        let site = Site::here();
        self.to_tree().leaves().into_iter().map(|leaf| coerce::sized(leaf, site).width() as usize).sum()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Data> Join<DontCare> for T {
    type Joined = T;
}

/// `T::WIDTH` in a formula.
pub struct WidthOf<T>(PhantomData<T>);

impl<T: Data> WidthOf<T> {
    /// Whether the type and the sizes in force tell it, so that a signal can be made without a model.
    pub fn is_known() -> bool {
        <Self as Formula>::value(&Sizes::ambient()).is_some()
    }
}

impl<T: Data> Formula for WidthOf<T> {
    const VALUE: Option<usize> = <T as Value>::FACTS.width;

    fn value(sizes: &Sizes) -> Option<usize> {
        Self::VALUE.or_else(|| Some(T::shape(sizes, &Tree::DontCare).ok()?.width() as usize))
    }
}
