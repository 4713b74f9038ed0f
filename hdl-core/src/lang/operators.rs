//! Rust's operator traits on signals.
//!
//! A signal on the left has one blanket implementation per operator, so the result's type is known at once, even while
//! an integer on the right has none yet. There is no `+=`: on a register it would look like a connection and be none.

use std::marker::PhantomData;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Rem, Shl, Shr, Sub};

use super::boolean::Bool;
use super::integer::{Amount, Integer, UnsizedInt};
use super::number::{Signed, Unsigned};
use super::value::{Drives, ground};
use super::width::AnyWidth;
use crate::elaboration::arithmetic::{binary, shift, unary};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::ir::{BinaryOp, Sign, UnaryOp};

trait Wrap {
    fn wrap(raw: Raw) -> Self;
}

impl<W> Wrap for Unsigned<W> {
    fn wrap(raw: Raw) -> Self {
        Self(raw, PhantomData)
    }
}

impl<W> Wrap for Signed<W> {
    fn wrap(raw: Raw) -> Self {
        Self(raw, PhantomData)
    }
}

impl Wrap for Bool {
    fn wrap(raw: Raw) -> Self {
        Self(raw)
    }
}

impl Wrap for UnsizedInt {
    fn wrap(raw: Raw) -> Self {
        Self(raw)
    }
}

/// Implements one operator for each `[generics] left, right => result;`.
macro_rules! implement {
    ($trait:ident $method:ident $apply:ident $op:expr; $([$($generics:tt)*] $left:ty, $right:ty => $result:ty;)*) => {$(
        impl<$($generics)*> $trait<$right> for $left {
            type Output = $result;

            #[track_caller]
            fn $method(self, right: $right) -> $result {
                Wrap::wrap($apply($op, ground(&self), ground(&right), Site::here()))
            }
        }
    )*};
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident $op:expr;)*) => {$(
        arithmetic!(@numbers $trait $method $op; Unsigned Signed);
        implement! { $trait $method binary $op;
            [I: Integer] UnsizedInt, I => UnsizedInt;
            [] UnsizedInt, UnsizedInt => UnsizedInt;
        }
        arithmetic!(@integers $trait $method $op; u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    )*};
    (@numbers $trait:ident $method:ident $op:expr; $($name:ident)*) => {$(
        implement! { $trait $method binary $op;
            [W: AnyWidth, R: Drives<$name<W>>] $name<W>, R => $name<W>;
            [W: AnyWidth, R: Drives<$name<W>>] &$name<W>, R => $name<W>;
            [W: AnyWidth] UnsizedInt, $name<W> => $name<W>;
            [W: AnyWidth] UnsizedInt, &$name<W> => $name<W>;
        }
    )*};
    (@integers $trait:ident $method:ident $op:expr; $($integer:ident)*) => {$(
        implement! { $trait $method binary $op;
            [W: AnyWidth] $integer, Unsigned<W> => Unsigned<W>;
            [W: AnyWidth] $integer, Signed<W> => Signed<W>;
            [] $integer, UnsizedInt => UnsizedInt;
        }
    )*};
}

arithmetic! {
    Add add BinaryOp::Add;
    Sub sub BinaryOp::Sub;
    Mul mul BinaryOp::Mul;
    Div div BinaryOp::Div(Sign::Unsigned);
    Rem rem BinaryOp::Rem(Sign::Unsigned);
    BitAnd bitand BinaryOp::And;
    BitOr bitor BinaryOp::Or;
    BitXor bitxor BinaryOp::Xor;
}

macro_rules! logic {
    ($($trait:ident $method:ident $op:expr;)*) => {$(
        implement! { $trait $method binary $op;
            [R: Drives<Bool>] Bool, R => Bool;
            [R: Drives<Bool>] &Bool, R => Bool;
            [] bool, Bool => Bool;
            [] UnsizedInt, Bool => Bool;
        }
    )*};
}

logic! {
    BitAnd bitand BinaryOp::And;
    BitOr bitor BinaryOp::Or;
    BitXor bitxor BinaryOp::Xor;
}

macro_rules! shifts {
    ($($trait:ident $method:ident $op:expr;)*) => {$(
        implement! { $trait $method shift $op;
            [W: AnyWidth, A: Amount] Unsigned<W>, A => Unsigned<W>;
            [W: AnyWidth, A: Amount] &Unsigned<W>, A => Unsigned<W>;
            [W: AnyWidth, A: Amount] Signed<W>, A => Signed<W>;
            [W: AnyWidth, A: Amount] &Signed<W>, A => Signed<W>;
            [A: Amount] UnsizedInt, A => UnsizedInt;
        }
        shifts!(@integers $trait $method $op; u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    )*};
    (@integers $trait:ident $method:ident $op:expr; $($integer:ident)*) => {
        implement! { $trait $method shift $op; $([W: AnyWidth] $integer, Unsigned<W> => UnsizedInt;)* }
    };
}

shifts! {
    Shl shl BinaryOp::Shl;
    Shr shr BinaryOp::Shr(Sign::Unsigned);
}

macro_rules! prefix {
    ($trait:ident $method:ident $op:expr; $([$($generics:tt)*] $ty:ty),*) => {$(
        prefix!(@one $trait $method $op; [$($generics)*] $ty => $ty);
        prefix!(@one $trait $method $op; [$($generics)*] &$ty => $ty);
    )*};
    (@one $trait:ident $method:ident $op:expr; [$($generics:tt)*] $operand:ty => $result:ty) => {
        impl<$($generics)*> $trait for $operand {
            type Output = $result;

            #[track_caller]
            fn $method(self) -> $result {
                Wrap::wrap(unary($op, self.0, Site::here()))
            }
        }
    };
}

prefix!(Not not UnaryOp::Not; [W] Unsigned<W>, [W] Signed<W>, [] UnsizedInt, [] Bool);
prefix!(Neg neg UnaryOp::Neg; [W] Unsigned<W>, [W] Signed<W>, [] UnsizedInt);
