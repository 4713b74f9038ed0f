//! Patterns with fields. They are taken one level at a time, since a field may be an `Enum<E>` where the pattern has
//! an `E`. At each level a *lens* shows a Rust value as it is, and a signal as the variant that the pattern names.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::ops::Deref;

use num_bigint::BigInt;

use super::kind::{Kind, Or, Plain, Wired};
use crate::elaboration::cases::Cases;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::lang::enumeration::{Enum, Variants};
use crate::lang::number::Unsigned;
use crate::lang::width::{Fits, Width};

/// The values that a pattern stands for, and whether a signal is among what it looks at.
pub struct Tested<K>(pub Cases, pub Kind<K>);

impl Tested<Plain> {
    /// `_`.
    pub const ALL: Self = Self(Cases::ALL, Kind::OPEN);
}

impl<K> Tested<K> {
    /// `self | other`.
    pub fn or<L>(self, other: Tested<L>) -> Tested<K::Either>
    where
        K: Or<L>,
    {
        Tested(self.0.or(other.0), Kind::OPEN)
    }

    /// `(self, other)`.
    pub fn and<L>(self, other: Tested<L>) -> Tested<K::Either>
    where
        K: Or<L>,
    {
        Tested(self.0.and(other.0), Kind::OPEN)
    }
}

/// A value, and the outermost level of a pattern for it.
pub struct Opening<'a, T, P>(pub &'a T, pub fn(&P) -> bool);

impl<T> Opening<'_, T, T> {
    /// The first choice. A type that is not inferred yet becomes the pattern's, as in Rust.
    pub fn lens(self) -> OnRust<T> {
        OnRust(PhantomData)
    }
}

/// The second choice.
pub trait LensSpecial {
    /// Its type.
    type Lens;

    /// The lens.
    fn lens(self) -> Self::Lens;
}

impl<E: Variants> LensSpecial for Opening<'_, Enum<E>, E> {
    type Lens = OnSignal<E>;

    #[track_caller]
    fn lens(self) -> OnSignal<E> {
        let site = Site::here();
        // Only a constant that no variant equals is not found.
        let variant = self.0.samples(site).position(|sample| self.1(&sample));
        let code = variant.map(|variant| BigInt::from(E::VARIANTS[variant].1));
        let cases = code.map_or(false.into(), |it| Cases::between(self.0.0.tag, Some(it.clone()), Some(it), site));
        OnSignal(self.0.read_as(variant.unwrap_or(0), site), cases)
    }
}

impl<E: Variants> LensSpecial for Opening<'_, &Enum<E>, E> {
    type Lens = OnSignal<E>;

    #[track_caller]
    fn lens(self) -> OnSignal<E> {
        LensSpecial::lens(Opening(*self.0, self.1))
    }
}

impl<T> LensSpecial for Opening<'_, &mut T, T> {
    type Lens = OnBorrow<T>;

    fn lens(self) -> OnBorrow<T> {
        OnBorrow(PhantomData)
    }
}

/// The last choice.
pub trait LensOther<T> {
    /// The lens.
    fn lens(self) -> OnRust<T>;
}

impl<T, P> LensOther<T> for &Opening<'_, T, P> {
    fn lens(self) -> OnRust<T> {
        OnRust(PhantomData)
    }
}

/// The lens for a Rust value.
pub struct OnRust<T>(PhantomData<T>);

/// The lens for a `&mut T`.
pub struct OnBorrow<T>(PhantomData<T>);

/// The lens for an `Enum<E>`.
pub struct OnSignal<E>(E, Cases);

impl<T> OnRust<T> {
    /// `fields` tests the fields, if the outermost level matches.
    pub fn test<K>(self, value: &T, fields: impl FnOnce(&T) -> Option<Tested<K>>) -> Tested<K> {
        fields(value).unwrap_or(Tested(false.into(), Kind::OPEN))
    }

    /// What to match without moving anything.
    pub fn peek<'a>(&self, value: &'a T) -> &'a T {
        value
    }

    /// What to match to move out of it.
    pub fn open(self, value: T) -> T {
        value
    }
}

impl<T> OnBorrow<T> {
    /// As [`OnRust::test`].
    pub fn test<K>(self, value: &T, fields: impl FnOnce(&T) -> Option<Tested<K>>) -> Tested<K> {
        OnRust(PhantomData).test(value, fields)
    }

    /// Its variables are shared borrows, which is all that a guard can use.
    pub fn peek<'a>(&self, value: &'a T) -> impl Deref<Target = &'a T> + use<'a, T> {
        std::mem::ManuallyDrop::new(value)
    }

    /// Borrows it again.
    pub fn open(self, value: &mut T) -> &mut T {
        value
    }
}

impl<E> OnSignal<E> {
    /// As [`OnRust::test`].
    pub fn test<T, K>(self, _: &T, fields: impl FnOnce(&E) -> Option<Tested<K>>) -> Tested<Wired> {
        Tested(self.1.and(fields(&self.0).map_or(false.into(), |it| it.0)), Kind::OPEN)
    }

    /// The variant.
    pub fn peek<T>(&self, _: &T) -> &E {
        &self.0
    }

    /// The variant.
    pub fn open<T>(self, _: T) -> E {
        self.0
    }
}

/// A value for patterns to be checked against, in code that never runs.
pub fn any_like<T>(_: &T) -> T {
    super::branching::unreachable()
}

/// Whether a pattern's variables, of the types `B`, are copied out of the scrutinee or moved. Expansions hold the code
/// for both. The borrow checker skips the one that follows a call which cannot return.
///
/// `Self` is their types as peeked at. `K` is the type of an integer literal: see [`probe`](super::probe).
pub trait Binding<B, K> {
    /// `()` if they are copied.
    type Copying;
    /// `()` if they are moved.
    type Moving;
    /// Whether they are copied.
    const COPIES: bool;

    /// Itself.
    fn copied(self) -> B;
    /// Returns if they are copied.
    fn copying() -> Self::Copying;
    /// Returns if they are moved.
    fn moving() -> Self::Moving;
}

impl<A, B> Binding<B, u8> for A {
    type Copying = Infallible;
    type Moving = ();
    const COPIES: bool = false;

    fn copied(self) -> B {
        super::branching::unreachable()
    }

    fn copying() -> Infallible {
        super::branching::unreachable()
    }

    fn moving() {}
}

impl<B: Copy> Binding<B, i32> for B {
    type Copying = ();
    type Moving = Infallible;
    const COPIES: bool = true;

    fn copied(self) -> B {
        self
    }

    fn copying() {}

    fn moving() -> Infallible {
        super::branching::unreachable()
    }
}

/// Infers the parameters of one `Binding`.
pub struct Route<A, B, K>(PhantomData<(A, B, K)>);

#[expect(missing_docs, reason = "each forwards to the item of its name")]
impl<A: Binding<B, K>, B, K> Route<A, B, K> {
    pub fn new(_: K) -> Self {
        Self(PhantomData)
    }

    pub fn copies(&self) -> bool {
        A::COPIES
    }

    pub fn copying(&self) -> A::Copying {
        A::copying()
    }

    pub fn moving(&self) -> A::Moving {
        A::moving()
    }

    pub fn copied(self, values: A) -> B {
        values.copied()
    }
}

/// What a `pat!` of `N` bits can be matched against.
#[diagnostic::on_unimplemented(
    message = "this `pat!` has {N} bits, and the `match` is on a `{Self}`",
    label = "expected a `UInt<{N}>`",
    note = "`pat!` has a `0`, a `1` or a `?` for each bit; `x.pack()` gives the bits of any data"
)]
pub trait HasBits<const N: usize> {
    /// The signal.
    fn raw(&self) -> Raw;
}

#[diagnostic::do_not_recommend]
impl<const N: usize, W: Fits<Width<N>>> HasBits<N> for Unsigned<W> {
    fn raw(&self) -> Raw {
        self.0
    }
}

#[diagnostic::do_not_recommend]
impl<const N: usize, T: HasBits<N>> HasBits<N> for &T {
    fn raw(&self) -> Raw {
        T::raw(self)
    }
}

/// Tests against a `pat!`. `digits` has a `0`, a `1` or a `?` for each bit.
#[track_caller]
pub fn bit_pattern<const N: usize>(value: &impl HasBits<N>, digits: &str) -> Tested<Wired> {
    Tested(Cases::with_bits(value.raw(), digits, Site::here()), Kind::OPEN)
}
