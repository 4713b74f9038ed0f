//! What can stand for a signal, and for which.

use std::any::TypeId;

use num_bigint::BigInt;

use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;

/// Any value, as far as the hardware is concerned. It drives anything, and as a reset value it means no reset.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { valid: Input<Bool>, a: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// self.y.set(DontCare);
/// if self.valid {
///     self.y.set(self.a);
/// }
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke((dut.valid, dut.a), (true, 5));
/// sim.expect(dut.y, 5);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct DontCare;

/// What a signal of type `T` can be set to, and what an operator on it takes.
///
/// That is a `T`, a `T` whose widths differ only in how they are spelt, a Rust integer, `bool` or variant where `T`
/// is a number, `Bool` or `Enum`, [`DontCare`], and arrays, tuples and references of all these.
#[diagnostic::on_unimplemented(
    message = "type mismatch: expected `{T}`, found `{Self}`",
    label = "this cannot stand for a `{T}`",
    note = "`as` converts between signed and unsigned numbers and from `Bool`; `pack` and `unpack` convert any data"
)]
pub trait Drives<T>: Value {}

/// What a new wire or register of type `T` can start from. It is [`Drives`], but exact enough to infer `T`.
#[diagnostic::on_unimplemented(
    message = "a signal of type `{T}` cannot start from a `{Self}`",
    label = "expected a `{T}`, a Rust value that stands for one, or `DontCare`",
    note = "only `as` changes a width or a sign"
)]
pub trait Initial<T>: Value {}

/// What is known of a value's type when generics are instantiated.
#[derive(Clone, Copy)]
pub struct Facts {
    /// The width of all its leaves.
    pub width: Option<usize>,
    /// Types of one family differ only in their widths. 0 is no family.
    pub family: u64,
    /// Whether it can hold signals.
    pub wired: bool,
}

impl Facts {
    /// Those of a Rust value.
    pub const PLAIN: Self = Self { width: None, family: 0, wired: false };
    /// Those of an aggregate with no members.
    pub const EMPTY: Self = Self { width: Some(0), family: 0, wired: false };
    pub(crate) const UNSIGNED: u64 = 1;
    pub(crate) const SIGNED: u64 = 2;

    /// Those of a `#[bundle]` struct.
    pub const fn of_bundle(family: u64, mut fields: &[Self]) -> Self {
        let mut facts = Self::EMPTY;
        while let [first, rest @ ..] = fields {
            (facts, fields) = (facts.with(*first, 1), rest);
        }
        Self { family, wired: true, ..facts }
    }

    /// The width, if it is known.
    pub const fn width_or_zero(self) -> usize {
        if let Some(width) = self.width { width } else { 0 }
    }

    /// Those of an aggregate with `count` more members.
    pub const fn with(self, member: Self, count: usize) -> Self {
        let width = match (self.width, member.width) {
            (Some(own), Some(each)) => Some(own.saturating_add(each.saturating_mul(count))),
            _ => None,
        };
        let family = (self.family ^ member.family).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29) | 4;
        Self { width, family, wired: self.wired || member.wired }
    }
}

/// A signal, or a Rust value that can stand for one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a hardware value",
    label = "hardware cannot hold or choose this",
    note = "`#[bundle]` makes a struct or an enum hardware data"
)]
pub trait Value {
    /// What it is once a signal has chosen it: `Bool` for a `bool`.
    #[doc(hidden)]
    type Lifted: Handle;
    #[doc(hidden)]
    const FACTS: Facts;

    /// Forgets its Rust type.
    #[doc(hidden)]
    fn to_tree(&self) -> Tree;
}

/// A value that can be made from a [`Tree`].
pub trait Handle: Value<Lifted = Self> + Wiring + Copy + Send + Sync + 'static {
    /// Checks the widths that the type or `fitting` knows, and gives them to bare integers.
    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self;
}

/// A value that is no ordinary Rust, so that an operator on it can only mean hardware.
pub trait Wiring: Value {}

/// A signal that makes the integer literals beside it hardware.
pub trait Numeric {}

/// The type of a multiplexer with a `Self` on one side and an `Other` on the other. Such a pair can be compared too.
#[diagnostic::on_unimplemented(
    message = "type mismatch: expected `{Self}`, found `{Other}`",
    label = "both sides must be of one type",
    note = "`as` converts between signed and unsigned numbers and from `Bool`; `pack` and `unpack` convert any data"
)]
pub trait Join<Other> {
    /// The more exact of the two.
    type Joined: Handle;
}

/// How to give a [`Tree`] a Rust type.
pub struct Fitting {
    /// Run-time sizes to check, or those learnt so far.
    pub(crate) sizes: Sizes,
    pub(crate) learning: bool,
    pub(crate) site: Site,
}

impl Fitting {
    pub(crate) fn new(sizes: Sizes, site: Site) -> Self {
        Self { sizes, learning: false, site }
    }

    /// The size that a run-time-sized type must have, given one that it was found to have.
    pub(crate) fn size(&mut self, ty: TypeId, found: Option<usize>) -> Option<usize> {
        if self.learning && found.is_some() {
            self.sizes.bind(ty, found);
            return None;
        }
        self.sizes.get(ty).or_else(|| if found.is_none() { Sizes::ambient().get(ty) } else { None })
    }
}

/// The one leaf of a ground value. `DontCare` gives 0.
pub(crate) fn ground(value: &(impl Value + ?Sized)) -> Raw {
    value.to_tree().leaf().unwrap_or(Raw::integer(&BigInt::ZERO))
}

/// Gives `tree` the type `T`.
pub(crate) fn typed<T: Handle>(tree: &Tree, site: Site) -> T {
    T::from_tree(tree, &mut Fitting::new(Sizes::default(), site))
}

impl Value for DontCare {
    type Lifted = Self;
    const FACTS: Facts = Facts::PLAIN;

    fn to_tree(&self) -> Tree {
        Tree::DontCare
    }
}

impl Handle for DontCare {
    fn from_tree(_: &Tree, _: &mut Fitting) -> Self {
        Self
    }
}

impl Wiring for DontCare {}
#[diagnostic::do_not_recommend]
impl<T> Drives<T> for DontCare {}
#[diagnostic::do_not_recommend]
impl<T> Initial<T> for DontCare {}

#[diagnostic::do_not_recommend]
impl<T: Handle> Join<T> for DontCare {
    type Joined = T;
}

impl<V: Value + ?Sized> Value for &V {
    type Lifted = V::Lifted;
    const FACTS: Facts = V::FACTS;

    fn to_tree(&self) -> Tree {
        V::to_tree(self)
    }
}

impl<V: Wiring + ?Sized> Wiring for &V {}
impl<V: Numeric + ?Sized> Numeric for &V {}
impl<T, V: Drives<T> + ?Sized> Drives<T> for &V {}
impl<T, V: Initial<T> + ?Sized> Initial<T> for &V {}
