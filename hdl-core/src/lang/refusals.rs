//! Traits of Rust that a signal must not have, implemented under a bound that nothing meets. So each stays unusable,
//! and rustc gives the bound's message in place of its own.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{
    AddAssign, BitAndAssign, BitOrAssign, BitXorAssign, DivAssign, Index, MulAssign, RemAssign, ShlAssign, ShrAssign,
    SubAssign,
};

use super::boolean::Bool;
use super::enumeration::Enum;
use super::fixed::{DynInterval, Fixed, Interval};
use super::memory::{Memory, SyncMemory};
use super::number::{Signed, Unsigned};

#[diagnostic::on_unimplemented(
    message = "signals are compared only under `#[hardware]`, and not inside other macros",
    label = "this is Rust's comparison, which gives a `bool`",
    note = "put `#[hardware]` on this function or on its `impl`; if it is there, write out the type of the left side",
    note = "in place of `assert!` or `assert_eq!`, a design has `hw_assert!(a == b)`, and a test bench has \
            `sim.expect(port, value)` or `sim.peek(port).to_u64()`"
)]
pub trait ComparedByRust<Other> {}

#[diagnostic::on_unimplemented(
    message = "a signal has no `+=` or other operator that assigns",
    label = "this would change a Rust variable, and drive nothing",
    note = "to drive a register, write `x.set(x + y)`; to go on with a new value in a variable, write `x = x + y`"
)]
pub trait AssignedToSignal<Other> {}

#[diagnostic::on_unimplemented(
    message = "a memory is not indexed, since each use of it is a port",
    label = "this address needs a port",
    note = "write `memory.read(address)` or `memory.write(address, value)`"
)]
pub trait IndexesMemory<Other> {}

#[diagnostic::on_unimplemented(
    message = "`sum` does not say whether signals may overflow",
    label = "choose a sum",
    note = "`terms.widening_sum()` is exact, and `terms.reduce_tree(|a, b| a + b)` wraps"
)]
pub trait SummedAsSignal<Other> {}

/// A type without values.
pub enum Never<const N: usize> {}

// With no implementation rustc would not try the operator, and with one it would take the operand for a `Never`.
macro_rules! met_by_nothing {
    ($($bound:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl $bound<Never<0>> for () {}
        #[diagnostic::do_not_recommend]
        impl $bound<Never<1>> for () {}
    )*};
}

met_by_nothing!(ComparedByRust, AssignedToSignal, IndexesMemory, SummedAsSignal);

macro_rules! refuse_operators {
    ($([$($generics:tt)*] $ty:ty),*) => {$(
        #[doc(hidden)]
        impl<R, $($generics)*> PartialEq<R> for $ty where (): ComparedByRust<R> {
            fn eq(&self, _: &R) -> bool {
                unreachable!("no value meets the bound")
            }
        }

        #[doc(hidden)]
        impl<R, $($generics)*> PartialOrd<R> for $ty where (): ComparedByRust<R> {
            fn partial_cmp(&self, _: &R) -> Option<Ordering> {
                unreachable!("no value meets the bound")
            }
        }

        refuse_operators!(@assign [$($generics)*] $ty:
            AddAssign add_assign SubAssign sub_assign MulAssign mul_assign DivAssign div_assign RemAssign rem_assign
            BitAndAssign bitand_assign BitOrAssign bitor_assign BitXorAssign bitxor_assign
            ShlAssign shl_assign ShrAssign shr_assign);
    )*};
    (@assign $generics:tt $ty:ty: $($trait:ident $method:ident)*) => {
        $(refuse_operators!(@one $generics $ty: $trait $method);)*
    };
    (@one [$($generics:tt)*] $ty:ty: $trait:ident $method:ident) => {
        #[doc(hidden)]
        impl<R, $($generics)*> $trait<R> for $ty where (): AssignedToSignal<R> {
            fn $method(&mut self, _: R) {}
        }
    };
}

refuse_operators!(
    [W] Unsigned<W>,
    [W] Signed<W>,
    [] Bool,
    [E] Enum<E>,
    [const W: usize, const P: usize] Fixed<W, P>,
    [const A: i64, const B: i64, const P: usize] Interval<A, B, P>,
    [] DynInterval
);

macro_rules! refuse_index {
    ($($name:ident),*) => {$(
        #[doc(hidden)]
        impl<T, A> Index<A> for $name<T> where (): IndexesMemory<A> {
            type Output = T;

            fn index(&self, _: A) -> &T {
                unreachable!("no value meets the bound")
            }
        }
    )*};
}

refuse_index!(Memory, SyncMemory);

macro_rules! refuse_sum {
    ($($name:ident),*) => {$(
        #[doc(hidden)]
        impl<W, T> Sum<T> for $name<W> where (): SummedAsSignal<T> {
            fn sum<I: Iterator<Item = T>>(_: I) -> Self {
                unreachable!("no value meets the bound")
            }
        }
    )*};
}

refuse_sum!(Unsigned, Signed);
