//! Tests the scrutinee of a `match`, or one member of a tuple that is, against the parts of its patterns.
//!
//! Each part arrives as a closure that applies it. A number's patterns also arrive as bounds: no closure could be
//! asked about all its values.

use std::convert::Infallible;
use std::marker::PhantomData;

use num_bigint::BigInt;

use super::kind::{Kind, Plain, Wired};
use crate::elaboration::cases::Cases;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::lang::boolean::Bool;
use crate::lang::enumeration::{Enum, Variants};
use crate::lang::integer::Integer;
use crate::lang::number::{Signed, Unsigned};

/// A scrutinee.
pub struct Subject<'a, T>(pub &'a T);

impl<'a, T: PartialEq> Subject<'a, T> {
    /// The first choice.
    pub fn subject(self) -> OfRust<'a, T> {
        OfRust(self.0)
    }
}

/// A signal that `match` takes.
pub trait Scrutinee {
    /// What tests it.
    type Tester;

    /// Makes that.
    fn tester(&self) -> Self::Tester;
}

/// The second choice.
pub trait SubjectSignal<T: Scrutinee> {
    /// What tests it.
    fn subject(self) -> T::Tester;
}

impl<T: Scrutinee> SubjectSignal<T> for Subject<'_, T> {
    fn subject(self) -> T::Tester {
        self.0.tester()
    }
}

/// The last choice.
pub trait SubjectOther<'a, T> {
    /// What tests it.
    fn subject(self) -> OfRust<'a, T>;
}

impl<'a, T> SubjectOther<'a, T> for &Subject<'a, T> {
    fn subject(self) -> OfRust<'a, T> {
        OfRust(self.0)
    }
}

/// Tests a Rust value.
pub struct OfRust<'a, T>(&'a T);

/// Tests a signal with a few values, each of which is a Rust value of type `V`.
pub struct OfViews<V>(Raw, Vec<(V, u128)>);

/// Tests a number.
pub struct OfNumber<T>(Raw, PhantomData<T>);

impl<T: Scrutinee> Scrutinee for &T {
    type Tester = T::Tester;

    fn tester(&self) -> T::Tester {
        T::tester(self)
    }
}

impl Scrutinee for Bool {
    type Tester = OfViews<bool>;

    fn tester(&self) -> Self::Tester {
        OfViews(self.0, vec![(false, 0), (true, 1)])
    }
}

impl<E: Variants> Scrutinee for Enum<E> {
    type Tester = OfViews<E>;

    fn tester(&self) -> Self::Tester {
        OfViews(self.0.tag, self.samples(Site::here()).zip(E::VARIANTS.iter().map(|it| it.1)).collect())
    }
}

macro_rules! numbers {
    ($($name:ident),*) => {$(
        impl<W> Scrutinee for $name<W> {
            type Tester = OfNumber<Self>;

            fn tester(&self) -> Self::Tester {
                OfNumber(self.0, PhantomData)
            }
        }
    )*};
}

numbers!(Unsigned, Signed);

/// What the two testers that have Rust values share. Exhaustiveness is rustc's to check, on a `view`.
macro_rules! by_views {
    ($kind:ident, $view:ident) => {
        /// Its kind.
        pub fn kind(&self) -> Kind<$kind> {
            Kind::OPEN
        }

        /// A pattern that may be a number's.
        #[track_caller]
        pub fn range<I, L, H>(&self, _: I, pattern: impl Fn(&$view) -> bool, _: L, _: H, _: bool) -> Cases {
            self.variant(pattern)
        }

        /// A value for the patterns to be checked against, in code that never runs.
        pub fn view<I>(&self, _: I) -> $view {
            super::branching::unreachable()
        }

        /// As `view`, for patterns that cannot be a number's.
        pub fn any_variant(&self) -> $view {
            super::branching::unreachable()
        }

        /// Leaves the check to rustc.
        pub fn void(&self) {}
    };
}

impl<T> OfRust<'_, T> {
    /// A pattern that cannot be a number's.
    pub fn variant(&self, pattern: impl Fn(&T) -> bool) -> Cases {
        pattern(self.0).into()
    }

    by_views!(Plain, T);
}

impl<V> OfViews<V> {
    /// A pattern that cannot be a number's.
    #[track_caller]
    pub fn variant(&self, pattern: impl Fn(&V) -> bool) -> Cases {
        let site = Site::here();
        let codes = self.1.iter().filter(|(view, _)| pattern(view)).map(|&(_, code)| Some(BigInt::from(code)));
        codes.map(|code| Cases::between(self.0, code.clone(), code, site)).fold(false.into(), Cases::or)
    }

    by_views!(Wired, V);
}

/// A scrutinee that the arms' variables bind.
pub struct Held<T>(Option<T>);

impl<T> Held<T> {
    /// Holds it.
    pub fn new(value: T) -> Self {
        Self(Some(value))
    }

    /// After an arm that did not run.
    pub fn put_back(&mut self, value: Option<T>) {
        self.0 = value;
    }
}

impl<T: Copy> Held<T> {
    /// The first choice: every arm of hardware runs, and each needs the value.
    pub fn take(&self) -> Option<T> {
        self.0
    }
}

/// The last choice.
pub trait HeldOther<T> {
    /// Moves it out.
    fn take(&mut self) -> Option<T>;
}

impl<T> HeldOther<T> for Held<T> {
    fn take(&mut self) -> Option<T> {
        self.0.take()
    }
}

/// A bound that a pattern leaves out.
pub struct Open;

/// A literal bound: whether it is negative, and its magnitude.
pub struct Exactly(pub bool, pub u128);

/// One end of a range pattern.
#[diagnostic::on_unimplemented(
    message = "a number is matched against integers, not `{Self}`",
    label = "not an integer"
)]
pub trait Bound {
    /// Its value, unless it is open.
    fn bound(self) -> Option<BigInt>;
}

#[diagnostic::do_not_recommend]
impl Bound for Open {
    fn bound(self) -> Option<BigInt> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl Bound for Exactly {
    fn bound(self) -> Option<BigInt> {
        Some(if self.0 { -BigInt::from(self.1) } else { self.1.into() })
    }
}

#[diagnostic::do_not_recommend]
impl<I: Integer> Bound for &I {
    fn bound(self) -> Option<BigInt> {
        Some(self.to_integer())
    }
}

/// Holds for no number.
#[diagnostic::on_unimplemented(
    message = "this pattern is not an integer, and the `match` is on a `{Self}`",
    label = "expected an integer, a range or a constant in capitals",
    note = "to match a number against an enum's variants, match on `Enum::<E>::unpack(x)`"
)]
pub trait HasVariants {}

impl<T> OfNumber<T> {
    /// Its kind.
    pub fn kind(&self) -> Kind<Wired> {
        Kind::OPEN
    }

    /// Gives an error.
    pub fn variant<V>(&self, _: impl Fn(&V) -> bool) -> Cases
    where
        T: HasVariants,
    {
        false.into()
    }

    /// The first argument gives the pattern a type that its literals fit in.
    #[track_caller]
    pub fn range<I>(&self, _: I, _: impl Fn(&I) -> bool, low: impl Bound, high: impl Bound, closed: bool) -> Cases {
        Cases::between(self.0, low.bound(), high.bound().map(|high| high - u8::from(!closed)), Site::here())
    }

    /// A value for the patterns to be checked against, in code that never runs.
    pub fn view<I>(&self, view: I) -> I {
        view
    }

    /// Suits any pattern, since `variant` has given the error.
    pub fn any_variant<V>(&self) -> V {
        super::branching::unreachable()
    }

    /// Beside this, any patterns are exhaustive to rustc. Elaboration checks them against the width.
    pub fn void(&self) -> Infallible {
        super::branching::unreachable()
    }
}
