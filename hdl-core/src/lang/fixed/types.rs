//! The three types, as data.

use std::any::TypeId;
use std::fmt;

use num_bigint::BigInt;

use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::elaboration::{coerce, intervals, scaled};
use crate::ir::scale::{Scale, decimal};
use crate::ir::{MAX_WIDTH, Type};
use crate::lang::data::{Data, WidthOf};
use crate::lang::shape::{Shape, Shaped, Shapeless};
use crate::lang::value::{Facts, Fitting, Handle, Initial, Numeric, Value, Wiring};
use crate::lang::width::{Calc, Dyn, Width};

/// A two's complement number of `WIDTH` bits, of which the lowest `POINT` lie after the binary point.
///
/// Arithmetic on it gives an exact [`DynInterval`]. An integer or an `f64` stands for one if it is one of its values.
///
/// ```
/// # use hdl::fixed::Fixed;
/// let x = Fixed::<8, 4>::from_f64(-1.3);
/// assert_eq!((x.to_f64(), x.to_bits().to_i64()), (-1.3125, -21));
/// assert_eq!((x * x).to_f64(), 1.3125 * 1.3125);
/// ```
#[derive(Clone, Copy)]
#[must_use = "a signal that is dropped drives nothing; `set` drives"]
pub struct Fixed<const WIDTH: usize, const POINT: usize>(pub(super) Raw);

/// A number from `MIN` to `MAX`, both included, with `POINT` bits after the binary point.
///
/// It has just the bits that this takes, and a sign only if `MIN` is negative. Arithmetic on it gives an exact
/// [`DynInterval`], and `set` takes only what is sure to be in range.
///
/// ```
/// # use hdl::fixed::Interval;
/// # use hdl::prelude::*;
/// assert_eq!(Interval::<0, 9>::WIDTH, 4);
/// assert_eq!(Interval::<-1, 1, 4>::WIDTH, 6);
/// ```
#[derive(Clone, Copy)]
#[must_use = "a signal that is dropped drives nothing; `set` drives"]
pub struct Interval<const MIN: i64, const MAX: i64, const POINT: usize = 0>(pub(super) Raw);

/// A number whose range and binary point are worked out when the generator runs: the result of arithmetic.
///
/// ```
/// # use hdl::fixed::DynInterval;
/// # use hdl::prelude::*;
/// let six: DynInterval = [DynInterval::new(1); 6].into_iter().sum();
/// assert_eq!((six.to_f64(), six.width()), (6.0, 3));
/// ```
#[derive(Clone, Copy)]
#[must_use = "a signal that is dropped drives nothing; `set` drives"]
pub struct DynInterval(pub(super) Raw);

impl<const WIDTH: usize, const POINT: usize> Fixed<WIDTH, POINT> {
    const BITS: usize = WIDTH;

    pub(super) fn ir_type() -> Type {
        const { assert!(WIDTH <= MAX_WIDTH as usize && POINT <= MAX_WIDTH as usize, "this `Fixed` is too large") };
        Type::scaled(Scale::full(true, WIDTH as u32, POINT as u32))
    }
}

impl<const MIN: i64, const MAX: i64, const POINT: usize> Interval<MIN, MAX, POINT> {
    const BITS: usize = {
        assert!(MIN <= MAX, "an `Interval`'s least value comes first");
        assert!(POINT <= MAX_WIDTH as usize - 64, "this `Interval` is too large");
        let magnitudes = (if MIN < 0 { !MIN } else { 0 }) | (if MAX > 0 { MAX } else { 0 });
        if MIN == 0 && MAX == 0 { 0 } else { 64 - magnitudes.leading_zeros() as usize + (MIN < 0) as usize + POINT }
    };

    pub(super) fn ir_type() -> Type {
        let _checked = Self::BITS;
        Type::scaled(Scale { least: MIN.into(), greatest: MAX.into(), point: 0 }.at(POINT as u32))
    }
}

/// `DontCare` stands for the least value, as 0 may be none.
fn fitted(tree: &Tree, ty: Type, site: Site) -> Raw {
    match tree.leaf() {
        Some(leaf) => coerce::coerce(leaf, ty, None, site),
        None => scaled::least(ty),
    }
}

macro_rules! declared {
    ($([$($generics:tt)*] $ty:ty => $packed:ty;)*) => {$(
        impl<$($generics)*> Handle for $ty {
            fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
                Self(fitted(tree, Self::ir_type(), fitting.site))
            }
        }

        impl<$($generics)*> Shaped for $ty {
            fn shape(_: &Sizes, _: &Tree) -> Shape {
                Ok(Self::ir_type())
            }
        }

        signal!([$($generics)*] $ty => $packed, Some(Self::BITS));
    )*};
}

macro_rules! signal {
    ([$($generics:tt)*] $ty:ty => $packed:ty, $width:expr) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Value for $ty {
            type Lifted = Self;
            const FACTS: Facts = Facts { width: $width, family: 0, wired: true };

            fn to_tree(&self) -> Tree {
                Tree::Leaf(self.0)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Data for $ty {
            type Packed = $packed;
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Initial<Self> for $ty {}
        impl<$($generics)*> Wiring for $ty {}
        impl<$($generics)*> Numeric for $ty {}

        /// The value of a constant, or the type of a signal.
        impl<$($generics)*> fmt::Debug for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let scale = scaled::declared(self.0.ty);
                match self.0.number() {
                    Some(number) => f.write_str(&decimal(&number, scale.point)),
                    None => write!(f, "a signal of {scale}"),
                }
            }
        }
    };
}

declared! {
    [const WIDTH: usize, const POINT: usize] Fixed<WIDTH, POINT> => Width<WIDTH>;
    [const MIN: i64, const MAX: i64, const POINT: usize] Interval<MIN, MAX, POINT> => Calc<WidthOf<Self>>;
}

signal!([] DynInterval => Dyn, None);

impl Handle for DynInterval {
    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
        let value = intervals::exact(tree.leaf().unwrap_or(Raw::integer(&BigInt::ZERO)), fitting.site);
        if fitting.learning {
            fitting.size(TypeId::of::<Self>(), Some(value.ty.to_number()));
        }
        Self(value)
    }
}

impl Shaped for DynInterval {
    fn shape(sizes: &Sizes, like: &Tree) -> Shape {
        let like = like.leaf().filter(|leaf| leaf.ty.scale().is_some() || leaf.is_poison()).map(|leaf| leaf.ty);
        like.or_else(|| sizes.get(TypeId::of::<Self>()).map(Type::from_number)).ok_or(Shapeless::Range)
    }
}
