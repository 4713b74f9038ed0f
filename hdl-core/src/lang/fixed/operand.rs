//! What stands for a fixed-point number, and where.

use num_bigint::{BigInt, BigUint};

use super::types::{DynInterval, Fixed, Interval};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::tree::Tree;
use crate::elaboration::{coerce, scaled};
use crate::lang::data::Data;
use crate::lang::integer::{Integer, UnsizedInt};
use crate::lang::number::{Signed, Unsigned};
use crate::lang::value::{Drives, Facts, Initial, Join, Value, typed};
use crate::lang::width::AnyWidth;

/// A [`Fixed`], an [`Interval`] or a [`DynInterval`].
pub trait Real: Data + Operand {}

/// What exact arithmetic takes: a [`Real`], a `UInt`, an `SInt`, a Rust integer or an `f64`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number",
    label = "expected a fixed-point number, a `UInt`, an `SInt`, an integer or an `f64`"
)]
pub trait Operand: Value {}

#[track_caller]
pub(super) fn operand(value: &impl Operand) -> Raw {
    coerce::ranged(value.to_tree().leaf().unwrap_or(Raw::integer(&BigInt::ZERO)), Site::here())
}

#[diagnostic::do_not_recommend]
impl Value for f64 {
    type Lifted = DynInterval;
    const FACTS: Facts = Facts::PLAIN;

    #[track_caller]
    fn to_tree(&self) -> Tree {
        Tree::Leaf(scaled::from_f64(*self, Site::here()))
    }
}

/// Implements a trait without items for each `[generics] type`.
macro_rules! mark {
    ($trait:path: $([$($generics:tt)*] $ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $trait for $ty {}
    )*};
}

mark!(Real: [const W: usize, const P: usize] Fixed<W, P>, [] DynInterval);
mark!(Real: [const A: i64, const B: i64, const P: usize] Interval<A, B, P>);
mark!(Operand: [const W: usize, const P: usize] Fixed<W, P>, [] DynInterval);
mark!(Operand: [const A: i64, const B: i64, const P: usize] Interval<A, B, P>);
mark!(Operand: [W: AnyWidth] Unsigned<W>, [W: AnyWidth] Signed<W>, [T: Operand] &T);

macro_rules! constants {
    ($($ty:ty),*) => {$(
        mark!(Operand: [] $ty);
        mark!(Drives<DynInterval>: [] $ty);
        mark!(Drives<Fixed<W, P>>: [const W: usize, const P: usize] $ty);
        mark!(Initial<Fixed<W, P>>: [const W: usize, const P: usize] $ty);
        mark!(Drives<Interval<A, B, P>>: [const A: i64, const B: i64, const P: usize] $ty);
        mark!(Initial<Interval<A, B, P>>: [const A: i64, const B: i64, const P: usize] $ty);
    )*};
}

constants!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, BigInt, BigUint, UnsizedInt, f64);

// Two formats of `Fixed` must agree, as two widths must. Every other pair is checked by its ranges.
mark!(Drives<Fixed<W, P>>: [const W: usize, const P: usize] Fixed<W, P>, [const W: usize, const P: usize] DynInterval);
mark!(Drives<Fixed<W, P>>: [const W: usize, const P: usize, const A: i64, const B: i64, const Q: usize] Interval<A, B, Q>);
mark!(Drives<DynInterval>: [] DynInterval, [const W: usize, const P: usize] Fixed<W, P>);
mark!(Drives<DynInterval>: [const A: i64, const B: i64, const P: usize] Interval<A, B, P>);
mark!(Drives<Interval<A, B, P>>:
    [const A: i64, const B: i64, const P: usize] DynInterval,
    [const A: i64, const B: i64, const P: usize, const W: usize, const Q: usize] Fixed<W, Q>,
    [const A: i64, const B: i64, const P: usize, const C: i64, const D: i64, const Q: usize] Interval<C, D, Q>
);

macro_rules! joins {
    ($([$($generics:tt)*] $left:ty, $right:ty => $joined:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Join<$right> for $left {
            type Joined = $joined;
        }
    )*};
    (both $([$($generics:tt)*] $left:ty, $right:ty => $joined:ty;)*) => {
        joins!($([$($generics)*] $left, $right => $joined; [$($generics)*] $right, $left => $joined;)*);
    };
}

joins! {
    [] DynInterval, DynInterval => Self;
    [const W: usize, const P: usize, const V: usize, const Q: usize] Fixed<W, P>, Fixed<V, Q> => Self;
    [const A: i64, const B: i64, const P: usize, const C: i64, const D: i64, const Q: usize]
        Interval<A, B, P>, Interval<C, D, Q> => Self;
}

joins! { both
    [] DynInterval, UnsizedInt => DynInterval;
    [const W: usize, const P: usize] Fixed<W, P>, UnsizedInt => Fixed<W, P>;
    [const W: usize, const P: usize] Fixed<W, P>, DynInterval => DynInterval;
    [const A: i64, const B: i64, const P: usize] Interval<A, B, P>, UnsizedInt => DynInterval;
    [const A: i64, const B: i64, const P: usize] Interval<A, B, P>, DynInterval => DynInterval;
    [const A: i64, const B: i64, const P: usize, const W: usize, const Q: usize]
        Interval<A, B, P>, Fixed<W, Q> => DynInterval;
}

macro_rules! conversions {
    ($([$($generics:tt)*] $ty:ty),*) => {$(
        /// A constant. An integer that does not fit is an elaboration error, or outside elaboration a panic.
        impl<I: Integer, $($generics)*> From<I> for $ty {
            #[track_caller]
            fn from(value: I) -> Self {
                typed(&value.to_tree(), Site::here())
            }
        }

        /// A constant of exactly this value, which the type must have. `from_f64` rounds.
        impl<$($generics)*> From<f64> for $ty {
            #[track_caller]
            fn from(value: f64) -> Self {
                typed(&value.to_tree(), Site::here())
            }
        }
    )*};
}

conversions!(
    [const W: usize, const P: usize] Fixed<W, P>,
    [const A: i64, const B: i64, const P: usize] Interval<A, B, P>,
    [] DynInterval
);
