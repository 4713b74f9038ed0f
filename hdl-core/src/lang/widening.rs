//! Arithmetic whose result is wide enough to be exact.

use std::marker::PhantomData;

use super::formula::{Max, Plus};
use super::integer::UnsizedInt;
use super::number::{Signed, Unsigned};
use super::value::{Value, ground};
use super::width::{AnyWidth, Calc, Width};
use crate::elaboration::arithmetic::widening;
use crate::elaboration::site::Site;
use crate::ir::BinaryOp;

/// The right operand of a widening operator on a `Left`.
#[diagnostic::on_unimplemented(
    message = "signedness mismatch: a `{Left}` cannot be combined with a `{Self}`",
    label = "expected a number of the same signedness",
    note = "`x as SInt<N>`, one bit wider, keeps the value of an unsigned `x`"
)]
pub trait Widens<Left>: Value {
    /// The width it counts as.
    type Width: AnyWidth;
}

impl<Left, R: Widens<Left>> Widens<Left> for &R {
    type Width = R::Width;
}

type Carry<A, B> = Calc<Plus<Max<A, B>, Width<1>>>;

macro_rules! widening {
    ($name:ident: $($integer:ident)*) => {
        impl<W: AnyWidth> $name<W> {
            /// The exact sum, one bit wider than the wider operand. An integer counts as of this type.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!(d!("8'255").widening_add(d!("4'1")).to_u64(), 256);
            /// ```
            #[track_caller]
            pub fn widening_add<R: Widens<Self>>(self, right: R) -> $name<Carry<W, R::Width>> {
                $name(widening(BinaryOp::Add, self.0, ground(&right), Site::here()), PhantomData)
            }

            /// The exact difference: signed, and one bit wider than the wider operand.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!(d!("8'1").widening_sub(d!("8'255")).to_i64(), -254);
            /// ```
            #[track_caller]
            pub fn widening_sub<R: Widens<Self>>(self, right: R) -> Signed<Carry<W, R::Width>> {
                Signed(widening(BinaryOp::Sub, self.0, ground(&right), Site::here()), PhantomData)
            }

            /// The exact product, as wide as both operands together.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!(d!("8'255").widening_mul(d!("4'15")).to_u64(), 3825);
            /// ```
            #[track_caller]
            pub fn widening_mul<R: Widens<Self>>(self, right: R) -> $name<Calc<Plus<W, R::Width>>> {
                $name(widening(BinaryOp::Mul, self.0, ground(&right), Site::here()), PhantomData)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<W, V: AnyWidth> Widens<$name<W>> for $name<V> {
            type Width = V;
        }

        $(
            #[diagnostic::do_not_recommend]
            impl<W: AnyWidth> Widens<$name<W>> for $integer {
                type Width = W;
            }
        )*
    };
}

widening!(Unsigned: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize UnsizedInt);
widening!(Signed: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize UnsizedInt);
