//! Whether a construct is Rust or hardware, as a type, and what that makes of an integer literal.
//!
//! Beside a signal, a literal has no Rust type to take, and would become an `i32`: `x & 0xFFFF_0000` would overflow.

use std::any::Any;
use std::marker::PhantomData;

use num_bigint::BigInt;

use super::checks::Checked;
use crate::elaboration::context;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::lang::boolean::Bool;
use crate::lang::integer::UnsizedInt;
use crate::lang::number::UInt;
use crate::lang::reflect::Ports;
use crate::lang::value::{Numeric, Wiring};

/// Rust's meaning.
pub struct Plain;
/// The hardware meaning.
pub struct Wired;

/// [`Wired`] if either is.
pub trait Or<Other> {
    /// The result.
    type Either;
}

impl<K> Or<K> for Plain {
    type Either = K;
}

impl<K> Or<K> for Wired {
    type Either = Self;
}

/// Holds [`Plain`] or `Wired`.
pub struct Kind<K>(PhantomData<K>);

impl<K> Copy for Kind<K> {}

impl<K> Clone for Kind<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Kind<K> {
    /// Whichever is inferred.
    pub const OPEN: Self = Self(PhantomData);

    /// The kind of a construct with both parts.
    pub fn or<Other>(self, _: Kind<Other>) -> Kind<K::Either>
    where
        K: Or<Other>,
    {
        Kind::OPEN
    }
}

impl Kind<Plain> {
    /// Leaves it alone.
    pub fn literal<T>(self, literal: T) -> T {
        literal
    }

    /// Leaves it alone.
    pub fn negative<T>(self, literal: T) -> T {
        literal
    }
}

impl Kind<Wired> {
    /// Keeps all of its bits.
    pub fn literal(self, literal: u128) -> UnsizedInt {
        UnsizedInt(Raw::integer(&BigInt::from(literal)))
    }

    /// Keeps all of its bits.
    pub fn negative(self, literal: i128) -> UnsizedInt {
        UnsizedInt(Raw::integer(&BigInt::from(literal)))
    }
}

/// The type of an operand or a receiver, without its value.
pub struct Witness<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Copy for Witness<T> {}

impl<T: ?Sized> Clone for Witness<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Witness<T> {
    /// Whichever is inferred.
    pub const OPEN: Self = Self(PhantomData);

    /// That of a value.
    pub fn of(_: &T) -> Self {
        Self::OPEN
    }

    /// Infers it from a place, in code that never runs, so the place is not evaluated twice and stays unborrowed.
    pub fn is_of(self, _: &T) -> ! {
        unreachable!("expansions call this under `if false`")
    }

    /// Infers it from what is expected, in code that never runs.
    pub fn value(self) -> T
    where
        T: Sized,
    {
        unreachable!("expansions call this under `if false`")
    }

    /// Infers it from a value.
    pub fn witnessed(self, value: T) -> T
    where
        T: Sized,
    {
        value
    }

    /// Applies a check to the type of `result` and this one.
    pub fn fitted<V>(self, _: Checked<V, T>, result: V) -> V {
        result
    }

    /// Applies a check to this type and that of `value`.
    pub fn beside<V>(self, _: Checked<T, V>, value: V) -> V {
        value
    }

    /// Applies a check to this type.
    pub fn checked<V>(self, _: Checked<T>, value: V) -> V {
        value
    }
}

/// No signal is `PartialEq`, and every Rust number is.
impl<T: PartialEq + ?Sized> Witness<T> {
    /// The kind of a literal beside it.
    pub fn kind(self) -> Kind<Plain> {
        Kind::OPEN
    }

    /// Whether it is hardware of any type, or a module.
    pub fn signal_kind(self) -> Kind<Plain> {
        Kind::OPEN
    }
}

/// The second choice.
pub trait KindSignal: Sized {
    /// The kind of a literal beside it.
    fn kind(self) -> Kind<Wired> {
        Kind::OPEN
    }
}

impl<T: Numeric + ?Sized> KindSignal for Witness<T> {}

/// The second choice.
pub trait KindWiring: Sized {
    /// Whether it is hardware of any type, or a module.
    fn signal_kind(self) -> Kind<Wired> {
        Kind::OPEN
    }
}

impl<T: Wiring + ?Sized> KindWiring for Witness<T> {}

/// The second choice.
pub trait KindModule: Sized {
    /// Whether it is hardware of any type, or a module.
    fn signal_kind(self) -> Kind<Wired> {
        Kind::OPEN
    }
}

impl<T: Ports + ?Sized> KindModule for Witness<T> {}

/// The last choice.
pub trait KindOther: Sized {
    /// The kind of a literal beside it.
    fn kind(self) -> Kind<Plain> {
        Kind::OPEN
    }

    /// Whether it is hardware of any type, or a module.
    fn signal_kind(self) -> Kind<Plain> {
        Kind::OPEN
    }
}

impl<T: ?Sized> KindOther for &Witness<T> {}

/// A call can have the span of any source, which a variable or a literal cannot.
pub fn itself<T>(value: T) -> T {
    value
}

/// Arithmetic on literals that comes to `exact`. Where nothing gave them a type, they are `i32`s and may not.
#[track_caller]
pub fn shifted<T: Any>(value: T, exact: i128) -> T {
    if let Some(&found) = (&value as &dyn Any).downcast_ref::<i32>()
        && i128::from(found) != exact
        && context::is_elaborating()
    {
        let message = format!("these literals are `i32`s, so they give {found} and not {exact}");
        context::error(Site::here(), message, "give one a type, as in `1u64 << 31`");
    }
    value
}

/// A function called `reg` or the like, of `ARGUMENTS` arguments. It is ours if it takes a bare integer last.
pub struct Callee<F, const ARGUMENTS: usize>(pub F);

macro_rules! callees {
    ($($count:literal ($($argument:ty),*);)*) => {$(
        impl<F: Fn($($argument),*) -> UInt<1>> Callee<F, $count> {
            /// The kind of a literal that is its last argument.
            pub fn callee_kind(self) -> Kind<Wired> {
                Kind::OPEN
            }
        }
    )*};
}

callees! {
    1 (UnsizedInt);
    2 (UInt<1>, UnsizedInt);
    3 (UInt<1>, Bool, UnsizedInt);
}

/// The last choice.
pub trait CalleeOther: Sized {
    /// The kind of a literal that is its last argument.
    fn callee_kind(self) -> Kind<Plain> {
        Kind::OPEN
    }
}

impl<F, const ARGUMENTS: usize> CalleeOther for Callee<F, ARGUMENTS> {}
