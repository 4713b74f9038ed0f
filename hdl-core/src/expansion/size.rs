//! Formulas that are worked out when the generator runs.

use std::any::TypeId;
use std::ops::{Add, Div, Mul, Rem, Shl, Shr, Sub};

use crate::elaboration::context;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::ir::MAX_WIDTH;
use crate::lang::data::Data;
use crate::lang::integer::Integer;
use crate::lang::shape;
use crate::lang::width::clog2;
use crate::report::Diagnostic;

/// What a formula is made of.
#[diagnostic::on_unimplemented(
    message = "a width or a length is a Rust integer, not a `{Self}`",
    label = "expected an integer such as a `usize`"
)]
pub trait Count {
    /// Its value, unless that is out of all range.
    fn count(&self) -> Option<i128>;
}

#[diagnostic::do_not_recommend]
impl<I: Integer> Count for I {
    fn count(&self) -> Option<i128> {
        self.to_integer().try_into().ok()
    }
}

/// A step of a formula. Unlike a `usize`, it does not panic: it is empty after an overflow or a division by zero.
pub struct Size(Option<i128>);

impl Size {
    /// A variable or a constant.
    pub fn of(value: &impl Count) -> Self {
        Self(value.count())
    }

    /// `T::WIDTH`.
    #[track_caller]
    pub fn width_of<T: Data>() -> Self {
        let ty = shape::require(T::shape(&Sizes::ambient(), &Tree::DontCare), "the type", Site::here());
        Self(Some(ty.width().into()))
    }

    /// `clog2(self)`.
    pub fn clog2(self) -> Self {
        Self(self.0.and_then(|value| Some(clog2(value.try_into().ok()?) as i128)))
    }

    /// `min(self, other)`.
    pub fn min(self, other: Self) -> Self {
        Self(self.0.zip(other.0).map(|(a, b)| a.min(b)))
    }

    /// `max(self, other)`.
    pub fn max(self, other: Self) -> Self {
        Self(self.0.zip(other.0).map(|(a, b)| a.max(b)))
    }

    /// The result, as a width or a length.
    #[track_caller]
    pub fn get(self) -> usize {
        let problem = match self.0 {
            Some(size) if (0..=MAX_WIDTH.into()).contains(&size) => return size as usize,
            Some(size) => format!("gives {size}"),
            None => "overflows, or divides by zero".into(),
        };
        let diagnostic = Diagnostic::error(format!("this formula {problem}")).at(Site::here().locator(), "");
        context::abort(diagnostic.help(format!("a width or a length is 0 to {MAX_WIDTH}")))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $apply:expr;)*) => {$(
        impl $trait for Size {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let apply: fn(i128, i128) -> Option<i128> = $apply;
                Self(self.0.zip(other.0).and_then(|(a, b)| apply(a, b)))
            }
        }
    )*};
}

operators! {
    Add add i128::checked_add;
    Sub sub i128::checked_sub;
    Mul mul i128::checked_mul;
    Div div i128::checked_div;
    Rem rem i128::checked_rem;
    Shl shl |a, b| a.checked_mul(2i128.checked_pow(b.try_into().ok()?)?);
    Shr shr |a, b| Some(a.unbounded_shr(b.try_into().ok()?));
}

impl Sizes {
    /// No sizes.
    pub fn none() -> Self {
        Self::default()
    }

    /// Adds the width or length of a `T`.
    pub fn with<T: 'static>(mut self, size: usize) -> Self {
        self.bind(TypeId::of::<T>(), Some(size));
        self
    }
}

/// Spells a run-time width so that it names a type parameter. A struct must use each, and `C::BITS` may be the
/// only use.
pub trait Mentions<W> {
    /// `W`.
    type Same;
}

impl<T: ?Sized, W> Mentions<W> for T {
    type Same = W;
}
