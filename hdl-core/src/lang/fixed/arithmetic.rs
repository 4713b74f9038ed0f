//! The operators and methods of the three types.

use std::iter::Sum;
use std::marker::PhantomData;
use std::ops::{Add, Mul, Neg, RangeInclusive, Shl, Shr, Sub};

use num_bigint::BigInt;

use super::limits::{Limits, RangeOf};
use super::operand::{Operand, operand};
use super::types::{DynInterval, Fixed, Interval};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::tree::Tree;
use crate::elaboration::{coerce, constant, intervals, narrowing, scaled};
use crate::ir::scale::{Scale, float};
use crate::ir::{BinaryOp, Sign};
use crate::lang::integer::{Amount, UnsizedInt};
use crate::lang::number::{DynSInt, DynUInt, SInt};
use crate::lang::reduction::ReduceTree;
use crate::lang::value::{Drives, Handle, ground, typed};

#[track_caller]
fn from_raw<T: Handle>(value: Raw) -> T {
    typed(&Tree::Leaf(value), Site::here())
}

#[track_caller]
fn narrowed<L: Limits>(value: Raw, limits: L, how: fn(Raw, Scale, Site) -> Raw) -> L::Output {
    from_raw(narrowing::narrow(value, limits.bounds(), how, Site::here()))
}

#[track_caller]
fn nearest<T: Handle>(value: f64, point: usize) -> T {
    from_raw(intervals::round(operand(&value), point, Site::here()))
}

macro_rules! operators {
    ($generics:tt $ty:ty: $($trait:ident $method:ident),*) => {$(
        operators!(@right $trait $method $generics $ty);
        operators!(@left $trait $method $generics $ty: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f64 UnsizedInt);
    )*};
    (@right $trait:ident $method:ident [$($generics:tt)*] $ty:ty) => {
        operators!(@one $trait $method [R: Operand, $($generics)*] $ty, R);
        operators!(@one $trait $method [R: Operand, $($generics)*] &$ty, R);
    };
    (@left $trait:ident $method:ident $generics:tt $ty:ty: $($left:ident)*) => {
        $(operators!(@one $trait $method $generics $left, $ty);)*
    };
    (@one $trait:ident $method:ident [$($generics:tt)*] $left:ty, $right:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $trait<$right> for $left {
            type Output = DynInterval;

            #[track_caller]
            fn $method(self, right: $right) -> DynInterval {
                DynInterval(intervals::arithmetic(BinaryOp::$trait, operand(&self), operand(&right), Site::here()))
            }
        }
    };
}

macro_rules! methods {
    ($([$($generics:tt)*] $ty:ty),*) => {$(
        operators!([$($generics)*] $ty: Add add, Sub sub, Mul mul);

        impl<$($generics)*> Neg for $ty {
            type Output = DynInterval;

            #[track_caller]
            fn neg(self) -> DynInterval {
                DynInterval(intervals::negate(self.0, Site::here()))
            }
        }

        /// Multiplies by a power of two, exactly.
        impl<S: Amount, $($generics)*> Shl<S> for $ty {
            type Output = DynInterval;

            #[track_caller]
            fn shl(self, amount: S) -> DynInterval {
                let amount = coerce::ranged(ground(&amount), Site::here());
                DynInterval(intervals::shift(BinaryOp::Shl, self.0, amount, Site::here()))
            }
        }

        /// Divides by a power of two, exactly: the result has more fraction bits.
        impl<S: Amount, $($generics)*> Shr<S> for $ty {
            type Output = DynInterval;

            #[track_caller]
            fn shr(self, amount: S) -> DynInterval {
                let amount = coerce::ranged(ground(&amount), Site::here());
                DynInterval(intervals::shift(BinaryOp::Shr(Sign::Unsigned), self.0, amount, Site::here()))
            }
        }

        impl<$($generics)*> $ty {
            /// The lesser of the two.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(2.5);
            /// assert_eq!(x.min(1).to_f64(), 1.0);
            /// ```
            #[track_caller]
            pub fn min(self, other: impl Operand) -> DynInterval {
                DynInterval(intervals::min(self.0, operand(&other), Site::here()))
            }

            /// The greater of the two.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(-2.5);
            /// assert_eq!(x.max(0).to_f64(), 0.0);
            /// ```
            #[track_caller]
            pub fn max(self, other: impl Operand) -> DynInterval {
                DynInterval(intervals::max(self.0, operand(&other), Site::here()))
            }

            /// The distance from 0. It cannot overflow.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(-8);
            /// assert_eq!(x.abs().to_f64(), 8.0);
            /// ```
            #[track_caller]
            pub fn abs(self) -> DynInterval {
                DynInterval(intervals::abs(self.0, Site::here()))
            }

            /// Saturates: a value outside `limits` becomes the nearest one inside.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(5);
            /// assert_eq!((x + x).clip(x).to_f64(), 7.9375);
            /// assert_eq!(x.clip(-1.0..=1.0).to_f64(), 1.0);
            /// ```
            #[track_caller]
            pub fn clip<L: Limits>(self, limits: L) -> L::Output {
                narrowed(self.0, limits, narrowing::clip)
            }

            /// Counts round: one step past the greatest value of `limits` is the least.
            ///
            /// It takes a divider only if the size of the range is no power of two, and the value spans more than
            /// three such ranges.
            ///
            /// ```
            /// # use hdl::fixed::Interval;
            /// let hour = Interval::<0, 23>::from(22);
            /// assert_eq!((hour + 5).wrap(hour).to_f64(), 3.0);
            /// ```
            #[track_caller]
            pub fn wrap<L: Limits>(self, limits: L) -> L::Output {
                narrowed(self.0, limits, narrowing::wrap)
            }

            /// Drops the high bits of a value that you know to be within `limits`. It takes no logic.
            ///
            /// If the value is not, neither the result nor what is computed from it keeps to its range.
            ///
            /// ```
            /// # use hdl::fixed::Interval;
            /// let digit = Interval::<0, 9>::from(4);
            /// assert_eq!((digit + 1).squeeze(digit).to_f64(), 5.0);
            /// ```
            #[track_caller]
            pub fn squeeze<L: Limits>(self, limits: L) -> L::Output {
                narrowed(self.0, limits, narrowing::squeeze)
            }

            /// The nearest value with `point` fraction bits. A tie goes up.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(1.25);
            /// assert_eq!(x.round(1).to_f64(), 1.5);
            /// ```
            #[track_caller]
            pub fn round(self, point: usize) -> DynInterval {
                DynInterval(intervals::round(self.0, point, Site::here()))
            }

            /// The value with `point` fraction bits, rounded down. With more than it has, the value stays the same.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(-1.25);
            /// assert_eq!(x.floor(1).to_f64(), -1.5);
            /// ```
            #[track_caller]
            pub fn floor(self, point: usize) -> DynInterval {
                DynInterval(intervals::floor(self.0, point, Site::here()))
            }

            /// The number of fraction bits.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(1);
            /// assert_eq!((x.point(), (x * x).point()), (4, 8));
            /// ```
            pub fn point(self) -> usize {
                scaled::declared(self.0.ty).point as usize
            }

            /// The least and the greatest value of its type, each as the nearest `f64`.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(1);
            /// assert_eq!(x.range(), -8.0..=7.9375);
            /// ```
            pub fn range(self) -> RangeInclusive<f64> {
                let Scale { least, greatest, point } = scaled::declared(self.0.ty);
                float(&least, point)..=float(&greatest, point)
            }

            /// The same value in the fewest bits. It is an error if it can be negative, or has fraction bits.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(-2.5);
            /// assert_eq!(x.abs().floor(0).to_uint().to_u64(), 2);
            /// ```
            #[track_caller]
            pub fn to_uint(self) -> DynUInt {
                from_raw(intervals::integer(self.0, Sign::Unsigned, Site::here()))
            }

            /// The same value in the fewest bits. It is an error if it has fraction bits.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(-2.5);
            /// assert_eq!(x.floor(0).to_sint().to_i64(), -3);
            /// ```
            #[track_caller]
            pub fn to_sint(self) -> DynSInt {
                from_raw(intervals::integer(self.0, Sign::Signed, Site::here()))
            }

            /// The nearest `f64` to a constant. Panics if this is not one.
            ///
            /// ```
            /// # use hdl::fixed::Fixed;
            /// let x = Fixed::<8, 4>::from(1.5);
            /// assert_eq!((x * 3).to_f64(), 4.5);
            /// ```
            #[track_caller]
            pub fn to_f64(self) -> f64 {
                float(&constant::number(self.0, Site::here()), self.point() as u32)
            }
        }
    )*};
}

methods!(
    [const WIDTH: usize, const POINT: usize] Fixed<WIDTH, POINT>,
    [const MIN: i64, const MAX: i64, const POINT: usize] Interval<MIN, MAX, POINT>,
    [] DynInterval
);

impl<const WIDTH: usize, const POINT: usize> Fixed<WIDTH, POINT> {
    /// Names this type to `clip`, `wrap` and `squeeze`.
    pub const RANGE: RangeOf<Self> = RangeOf(PhantomData);

    /// The nearest constant; a tie goes up. It is an error if that is out of range.
    ///
    /// ```
    /// # use hdl::fixed::Fixed;
    /// assert_eq!(Fixed::<8, 4>::from_f64(0.3).to_f64(), 0.3125);
    /// ```
    #[track_caller]
    pub fn from_f64(value: f64) -> Self {
        nearest(value, POINT)
    }

    /// `bits / 2^POINT`.
    ///
    /// ```
    /// # use hdl::fixed::Fixed;
    /// assert_eq!(Fixed::<8, 4>::from_bits(24).to_f64(), 1.5);
    /// ```
    #[track_caller]
    pub fn from_bits(bits: impl Drives<SInt<WIDTH>>) -> Self {
        Self(typed::<SInt<WIDTH>>(&bits.to_tree(), Site::here()).0.retyped(Self::ir_type()))
    }

    /// The value times `2^POINT`.
    ///
    /// ```
    /// # use hdl::fixed::Fixed;
    /// let x = Fixed::<8, 4>::from(-1.5);
    /// assert_eq!(x.to_bits().to_i64(), -24);
    /// ```
    #[track_caller]
    pub fn to_bits(self) -> SInt<WIDTH> {
        from_raw(self.0)
    }
}

impl<const MIN: i64, const MAX: i64, const POINT: usize> Interval<MIN, MAX, POINT> {
    /// Names this type to `clip`, `wrap` and `squeeze`.
    pub const RANGE: RangeOf<Self> = RangeOf(PhantomData);

    /// The nearest constant; a tie goes up. It is an error if that is out of range.
    ///
    /// ```
    /// # use hdl::fixed::Interval;
    /// assert_eq!(Interval::<0, 1, 2>::from_f64(0.3).to_f64(), 0.25);
    /// ```
    #[track_caller]
    pub fn from_f64(value: f64) -> Self {
        nearest(value, POINT)
    }
}

impl DynInterval {
    /// The same value. A `UInt` or an `SInt` has the range of its width, and a constant has only its own value.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # use hdl::fixed::DynInterval;
    /// assert_eq!((DynInterval::new(d!("8'5")) >> 1).to_f64(), 2.5);
    /// ```
    #[track_caller]
    pub fn new(value: impl Operand) -> Self {
        from_raw(operand(&value))
    }

    /// The nearest constant with `point` fraction bits. A tie goes up.
    ///
    /// ```
    /// # use hdl::fixed::DynInterval;
    /// assert_eq!(DynInterval::from_f64(0.3, 3).to_f64(), 0.25);
    /// ```
    #[track_caller]
    pub fn from_f64(value: f64, point: usize) -> Self {
        nearest(value, point)
    }
}

/// The exact sum, from a balanced tree of adders.
impl<T: Operand> Sum<T> for DynInterval {
    #[track_caller]
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        let site = Site::here();
        let terms = terms.map(|term| operand(&term));
        let sum = terms.reduce_tree(|left, right| intervals::arithmetic(BinaryOp::Add, left, right, site));
        from_raw(sum.unwrap_or(Raw::integer(&BigInt::ZERO)))
    }
}
