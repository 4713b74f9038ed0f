//! Rust's integers as hardware values.

use std::fmt;

use num_bigint::{BigInt, BigUint};

use super::boolean::Bool;
use super::number::{DynUInt, Signed, Unsigned};
use super::value::{DontCare, Drives, Facts, Fitting, Handle, Initial, Join, Numeric, Value, Wiring, ground, typed};
use super::width::AnyWidth;
use crate::elaboration::arithmetic;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::tree::Tree;

/// Hardware made of bare integers, such as `if c { 1 } else { 2 }`, `1 << amount` or `TABLE[index]`.
///
/// It has no width yet. It takes that of what it drives, of the other operand, of `as`, or of a `let` with a type.
#[derive(Clone, Copy)]
#[must_use = "a signal that is dropped drives nothing; `set` drives"]
pub struct UnsizedInt(pub(crate) Raw);

/// One of Rust's integer types, or a big integer.
pub trait Integer: Value {
    /// Its value.
    fn to_integer(&self) -> BigInt;
}

impl<I: Integer> Integer for &I {
    fn to_integer(&self) -> BigInt {
        I::to_integer(self)
    }
}

macro_rules! stands_for_numbers {
    ($($ty:ty),*) => {$(
        stands_for_numbers!($ty => Drives, Initial);
    )*};
    ($ty:ty => $($role:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<W> $role<Unsigned<W>> for $ty {}
        #[diagnostic::do_not_recommend]
        impl<W> $role<Signed<W>> for $ty {}
        #[diagnostic::do_not_recommend]
        impl $role<Bool> for $ty {}
    )*};
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Integer for $ty {
            fn to_integer(&self) -> BigInt {
                BigInt::from(Clone::clone(self))
            }
        }

        #[diagnostic::do_not_recommend]
        impl Value for $ty {
            type Lifted = UnsizedInt;
            const FACTS: Facts = Facts::PLAIN;

            fn to_tree(&self) -> Tree {
                Tree::Leaf(Raw::integer(&self.to_integer()))
            }
        }

        stands_for_numbers!($ty);
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, BigInt, BigUint);
stands_for_numbers!(UnsizedInt);

macro_rules! takes_integers {
    ($([$($generics:tt)*] $ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Join<UnsizedInt> for $ty {
            type Joined = Self;
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Join<$ty> for UnsizedInt {
            type Joined = $ty;
        }
    )*};
}

takes_integers!([W: AnyWidth] Unsigned<W>, [W: AnyWidth] Signed<W>, [] Bool);

macro_rules! from_integers {
    ($($name:ident),*) => {$(
        /// A constant. An integer that does not fit is an elaboration error, or outside elaboration a panic.
        impl<W: AnyWidth, I: Integer> From<I> for $name<W> {
            #[track_caller]
            fn from(value: I) -> Self {
                typed(&value.to_tree(), Site::here())
            }
        }
    )*};
}

from_integers!(Unsigned, Signed);

impl Value for UnsizedInt {
    type Lifted = Self;
    const FACTS: Facts = Facts { wired: true, ..Facts::PLAIN };

    fn to_tree(&self) -> Tree {
        Tree::Leaf(self.0)
    }
}

impl Handle for UnsizedInt {
    fn from_tree(tree: &Tree, _: &mut Fitting) -> Self {
        Self(tree.leaf().unwrap_or(Raw::integer(&BigInt::ZERO)))
    }
}

#[diagnostic::do_not_recommend]
impl Join<Self> for UnsizedInt {
    type Joined = Self;
}

#[diagnostic::do_not_recommend]
impl Join<DontCare> for UnsizedInt {
    type Joined = Self;
}

impl Wiring for UnsizedInt {}
impl Numeric for UnsizedInt {}

impl fmt::Debug for UnsizedInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A shift amount or a bit's index.
#[diagnostic::on_unimplemented(
    message = "a shift amount or an index is a Rust integer or an unsigned signal, not `{Self}`",
    label = "expected an integer or a `UInt`",
    note = "for a range of bits, write `x.bits(high, low)`"
)]
pub trait Amount: Value {
    /// It as a number, which is a constant if it is an integer. A negative one is an elaboration error.
    #[doc(hidden)]
    #[track_caller]
    fn __to_unsigned(&self) -> DynUInt {
        let site = Site::here();
        typed(&Tree::Leaf(arithmetic::position(ground(self), "amount", site)), site)
    }
}

macro_rules! amounts {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Amount for $ty {}
    )*};
}

amounts!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, Bool, UnsizedInt);
#[diagnostic::do_not_recommend]
impl<W: AnyWidth> Amount for Unsigned<W> {}
#[diagnostic::do_not_recommend]
impl<A: Amount> Amount for &A {}
