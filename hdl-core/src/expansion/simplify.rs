//! Gives the result of `cat!`, `bits`, `pack`, `widening_*` and the like its plain type, where the widths are literal.
//!
//! Stable Rust cannot add const generics, so the formula is worked out in `typenum`'s numbers, and looked up again.

use std::ops::{Add, BitOr, Mul, Sub};

use typenum::{B0, B1, Const, Len, Length, Maximum, Or, Prod, Sub1, Sum, ToUInt, U0, U1024, UInt, UTerm};

use super::checks::Checked;
use crate::lang::formula::{Clog2, Max, Plus, Sliced, Times};
use crate::lang::number::{Number, Unsigned};
use crate::lang::width::{AnyWidth, Calc, Dyn, Width};

/// A formula of literal and run-time widths.
pub trait Evaluate {
    /// `B1` if any is a run-time width.
    type RunTime;
    /// Its value if none is.
    type Value;
}

impl<const N: usize> Evaluate for Width<N>
where
    Const<N>: ToUInt,
{
    type RunTime = B0;
    type Value = <Const<N> as ToUInt>::Output;
}

impl<const K: u32> Evaluate for Dyn<K> {
    type RunTime = B1;
    type Value = U0;
}

impl<F: Evaluate> Evaluate for Calc<F> {
    type RunTime = F::RunTime;
    type Value = F::Value;
}

impl<A: Evaluate<Value: Sub<B1, Output: Len>>> Evaluate for Clog2<A> {
    type RunTime = A::RunTime;
    type Value = Length<Sub1<A::Value>>;
}

macro_rules! operators {
    ($($formula:ident $operator:path => $result:ident;)*) => {$(
        impl<A: Evaluate<RunTime: BitOr<B::RunTime>, Value: $operator>, B: Evaluate> Evaluate for $formula<A, B> {
            type RunTime = Or<A::RunTime, B::RunTime>;
            type Value = $result<A::Value, B::Value>;
        }
    )*};
}

operators! {
    Plus Add<B::Value> => Sum;
    Times Mul<B::Value> => Prod;
    Max typenum::Max<B::Value> => Maximum;
}

/// From a `typenum` number back to a width.
pub trait Table {
    /// The width.
    type Width: AnyWidth;
}

/// The entry for a number, and for each that starts with its bits and has at most one more for each `+`.
macro_rules! table {
    ($number:ty, $value:expr;) => {
        impl Table for $number {
            type Width = Width<{ $value }>;
        }
    };
    ($number:ty, $value:expr; + $($more:tt)*) => {
        table!($number, $value;);
        table!(UInt<$number, B0>, $value * 2; $($more)*);
        table!(UInt<$number, B1>, $value * 2 + 1; $($more)*);
    };
}

table!(U0, 0;);
table!(UInt<UTerm, B1>, 1; + + + + + + + + +);
table!(U1024, 1024;);

/// The plain width for a `RunTime` flag and a `Value`.
pub trait Lookup<Value> {
    /// The width.
    type Width: AnyWidth;
}

impl<Value: Table> Lookup<Value> for B0 {
    type Width = Value::Width;
}

impl<Value> Lookup<Value> for B1 {
    type Width = Dyn;
}

/// A result whose type may be simpler than it is spelt.
pub struct Simplify<T>(pub T);

impl<T, F, V> Simplify<T>
where
    T: Number<Width: Evaluate<RunTime = F, Value = V>>,
    F: Lookup<V>,
{
    /// The first choice.
    pub fn simplified(self) -> T::With<F::Width> {
        Number::from_raw(self.0.raw())
    }
}

impl<W: AnyWidth> Simplify<Unsigned<Calc<Sliced<W>>>> {
    /// The first choice: the result of `bits`, with the width `V` that its arguments give.
    pub fn slice<V: AnyWidth>(self, _: Checked<W>) -> Unsigned<V> {
        Unsigned::from_raw(self.0.0)
    }
}

/// The last choice.
pub trait Unsimplified<T> {
    /// Leaves it alone.
    fn simplified(self) -> T;
    /// Leaves it alone.
    fn slice<V>(self, _: Checked<Dyn>) -> T;
}

impl<T> Unsimplified<T> for Simplify<T> {
    fn simplified(self) -> T {
        self.0
    }

    fn slice<V>(self, _: Checked<Dyn>) -> T {
        self.0
    }
}
