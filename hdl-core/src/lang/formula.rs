//! The operators of width formulas, as types.
//!
//! rustc evaluates a formula even in a Rust branch that is not taken, so none may fail: they saturate.

use std::marker::PhantomData;

use super::width::{Formula, clog2};
use crate::elaboration::sizes::Sizes;

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident($left:ident, $right:ident) = $result:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name<A, B>(PhantomData<(A, B)>);

        impl<A, B> $name<A, B> {
            const fn apply(left: Option<usize>, right: Option<usize>) -> Option<usize> {
                match (left, right) {
                    (Some($left), Some($right)) => Some($result),
                    _ => None,
                }
            }
        }

        impl<A: Formula, B: Formula> Formula for $name<A, B> {
            const VALUE: Option<usize> = Self::apply(A::VALUE, B::VALUE);

            fn value(sizes: &Sizes) -> Option<usize> {
                Self::apply(A::value(sizes), B::value(sizes))
            }
        }
    )*};
}

operators! {
    /// `A + B`.
    Plus(a, b) = a.saturating_add(b);
    /// `A - B`.
    Minus(a, b) = a.saturating_sub(b);
    /// `A * B`.
    Times(a, b) = a.saturating_mul(b);
    /// `A / B`. A zero divisor gives a width that no signal can have.
    Over(a, b) = match a.checked_div(b) { Some(quotient) => quotient, None => usize::MAX };
    /// `A % B`.
    Modulo(a, b) = match a.checked_rem(b) { Some(remainder) => remainder, None => usize::MAX };
    /// `A << B`.
    ShiftLeft(a, b) = a.saturating_mul(2usize.saturating_pow(min(b, 64) as u32));
    /// `A >> B`.
    ShiftRight(a, b) = a.unbounded_shr(min(b, 64) as u32);
    /// `min(A, B)`.
    Min(a, b) = min(a, b);
    /// `max(A, B)`.
    Max(a, b) = max(a, b);
}

/// `clog2(A)`.
pub struct Clog2<A>(PhantomData<A>);

impl<A: Formula> Formula for Clog2<A> {
    const VALUE: Option<usize> = match A::VALUE {
        Some(value) => Some(clog2(value)),
        None => None,
    };

    fn value(sizes: &Sizes) -> Option<usize> {
        A::value(sizes).map(clog2)
    }
}

/// The width of `bits` of a `W`, until `#[hardware]` puts in the one that its arguments give.
pub struct Sliced<W>(PhantomData<W>);

impl<W: Formula> Formula for Sliced<W> {
    const VALUE: Option<usize> = None;
}

/// The lesser.
pub const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

/// The greater.
pub const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
