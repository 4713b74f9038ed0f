//! The ways to name a range.

use std::marker::PhantomData;
use std::ops::{Range, RangeInclusive};

use super::operand::{Operand, Real, operand};
use super::types::DynInterval;
use crate::elaboration::narrowing::Bounds;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::lang::shape;
use crate::lang::value::ground;

/// The range that `clip`, `wrap` and `squeeze` bring a value into.
///
/// | written | the range | the result |
/// | --- | --- | --- |
/// | a signal, or `Fixed::<8, 4>::RANGE` | that of its type, which must have enough fraction bits | has that type |
/// | `-1.0..=1.0`, `0..360` | the values in it, at the precision of what is narrowed | is a [`DynInterval`] |
#[diagnostic::on_unimplemented(
    message = "`{Self}` names no range",
    label = "expected a fixed-point signal, a type's `RANGE`, or a range such as `0..=9`"
)]
pub trait Limits {
    /// The type of the result.
    type Output: Real;

    #[doc(hidden)]
    #[track_caller]
    fn bounds(&self) -> Bounds;
}

/// The range of the type `T`, which is `T::RANGE`.
pub struct RangeOf<T>(pub(super) PhantomData<T>);

#[diagnostic::do_not_recommend]
impl<T: Real> Limits for T {
    type Output = T;

    fn bounds(&self) -> Bounds {
        Bounds::Of(ground(self).ty)
    }
}

impl<T: Real> Limits for RangeOf<T> {
    type Output = T;

    fn bounds(&self) -> Bounds {
        Bounds::Of(shape::require(T::shape(&Sizes::default(), &Tree::DontCare), "the type", Site::here()))
    }
}

impl<B: Operand> Limits for RangeInclusive<B> {
    type Output = DynInterval;

    fn bounds(&self) -> Bounds {
        Bounds::Between(operand(self.start()), operand(self.end()), true)
    }
}

impl<B: Operand> Limits for Range<B> {
    type Output = DynInterval;

    fn bounds(&self) -> Bounds {
        Bounds::Between(operand(&self.start), operand(&self.end), false)
    }
}
