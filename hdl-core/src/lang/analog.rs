//! Nets without a direction.

use std::fmt;
use std::marker::PhantomData;

use super::data::{Data, Unsigned};
use super::number::UInt;
use super::shape::{Shape, Shaped, Shapeless};
use super::value::{Drives, Facts, Fitting, Handle, Initial, Join, Value, Wiring};
use super::vector::Vector;
use super::width::Width;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::elaboration::{analog, coerce};
use crate::ir::{Constant, MAX_WIDTH, Type};

/// `N` wires without a direction: a pad, or a bus with several drivers.
///
/// It is a port, a wire or a member of one. `set`, operators and registers refuse it.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct OpenDrain {
///     pad: InOut<Analog<1>>,
///     pull_low: Input<Bool>,
///     level: Output<Bool>,
/// }
///
/// #[hardware]
/// impl Module for OpenDrain {
///     fn build(&self) {
///         if self.pull_low {
///             self.pad.drive(0);
///         }
///         self.level.set(self.pad.read() == 1);
///     }
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Analog<const N: usize>(Raw);

/// A port of a `#[module]` that runs both ways: an [`Analog`], or an array of them.
pub type InOut<T> = T;

/// What an [`InOut`] can hold.
#[diagnostic::on_unimplemented(
    message = "an `InOut` port cannot be a `{Self}`",
    label = "expected an `Analog<N>`, or an array of them"
)]
pub trait Undirected {}

impl<const N: usize> Undirected for Analog<N> {}
#[diagnostic::do_not_recommend]
impl<T: Undirected, const N: usize> Undirected for [T; N] {}
#[diagnostic::do_not_recommend]
impl<T: Undirected> Undirected for Vector<T> {}

/// Compiles only for the type of an [`InOut`] port.
pub fn undirected<T: Undirected>() {}

impl<const N: usize> Analog<N> {
    const TYPE: Type = Type::analog(if N > MAX_WIDTH as usize { MAX_WIDTH } else { N as u32 });

    /// Makes the two one net. Under a hardware `if`, that is an elaboration error.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { left: InOut<Analog<4>>, right: InOut<Analog<4>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// self.left.attach(self.right);
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke(dut.left, 9);
    /// sim.expect(dut.right, 9);
    /// ```
    #[track_caller]
    pub fn attach(self, other: Self) {
        analog::attach(self.0, other.0, Site::here());
    }

    /// Drives the net while the hardware `if`s around it hold, and otherwise leaves it floating.
    /// Of a module's `drive`s on one signal, the last in force wins.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { low: Input<Bool>, pad: InOut<Analog<1>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// if self.low {
    ///     self.pad.drive(0);
    /// }
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke((dut.pad, dut.low), (true, true));
    /// sim.expect(dut.pad, false);
    /// ```
    #[track_caller]
    pub fn drive(self, value: impl Drives<UInt<N>>) {
        analog::drive(self.0, value.to_tree().leaf(), Site::here());
    }

    /// The value on the net, whoever drives it. In a test bench, that of a peeked net: `sim.peek(dut.pad).read()`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { pad: InOut<Analog<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// self.y.set(self.pad.read());
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke(dut.pad, 9);
    /// sim.expect(dut.y, 9);
    /// assert_eq!(sim.peek(dut.pad).read().to_u64(), 9);
    /// ```
    #[track_caller]
    pub fn read(self) -> UInt<N> {
        Unsigned(analog::read(self.0, Site::here()), PhantomData)
    }
}

impl<const N: usize> Value for Analog<N> {
    type Lifted = Self;
    const FACTS: Facts = Facts { width: Some(N), family: Facts::UNSIGNED, wired: true };

    fn to_tree(&self) -> Tree {
        Tree::Leaf(self.0)
    }
}

impl<const N: usize> Handle for Analog<N> {
    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
        let leaf = tree.leaf().unwrap_or(Raw::constant(Self::TYPE, Constant::ZERO));
        Self(coerce::coerce(leaf, Self::TYPE, None, fitting.site))
    }
}

impl<const N: usize> Shaped for Analog<N> {
    fn shape(_: &Sizes, _: &Tree) -> Shape {
        if N > MAX_WIDTH as usize { Err(Shapeless::TooLarge) } else { Ok(Self::TYPE) }
    }
}

impl<const N: usize> Data for Analog<N> {
    type Packed = Width<N>;
}

#[diagnostic::do_not_recommend]
impl<const N: usize> Join<Self> for Analog<N> {
    type Joined = Self;
}

#[diagnostic::do_not_recommend]
impl<const N: usize> Drives<Self> for Analog<N> {}
#[diagnostic::do_not_recommend]
impl<const N: usize> Initial<Self> for Analog<N> {}
impl<const N: usize> Wiring for Analog<N> {}

/// For a bench to `poke` and `expect`.
macro_rules! levels {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<const N: usize> Drives<Analog<N>> for $ty {}
    )*};
}

levels!(u8, u16, u32, u64, u128, usize, i32, i64);
#[diagnostic::do_not_recommend]
impl Drives<Analog<1>> for bool {}

impl<const N: usize> fmt::Debug for Analog<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
