//! `==`, `<` and their kin.

use super::checks::Checked;
use super::kind::{Kind, Plain};
use crate::elaboration::arithmetic;
use crate::elaboration::payload::without_padding;
use crate::elaboration::site::Site;
use crate::ir::{BinaryOp, Sign};
use crate::lang::boolean::Bool;
use crate::lang::fixed::Real;
use crate::lang::integer::UnsizedInt;
use crate::lang::number::{Signed, Unsigned};
use crate::lang::value::{Join, Value, Wiring, ground};

/// The operands of a comparison, and the kind of the one that comes first. While the other's type is open, rustc cannot
/// see that a signal is not `PartialEq` with it.
pub struct Pair<'a, A: ?Sized, B: ?Sized, K>(pub &'a A, pub &'a B, pub Checked<A, B>, pub Kind<K>);

/// Hardware that has an order.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no order",
    label = "expected numbers",
    note = "only numbers do; `==` compares any data"
)]
pub trait Ordered {}

#[diagnostic::do_not_recommend]
impl<W> Ordered for Unsigned<W> {}
#[diagnostic::do_not_recommend]
impl<W> Ordered for Signed<W> {}
#[diagnostic::do_not_recommend]
impl Ordered for Bool {}
#[diagnostic::do_not_recommend]
impl Ordered for UnsizedInt {}
#[diagnostic::do_not_recommend]
impl<T: Real> Ordered for T {}

/// Gives `$mac` each operator: its method, the bound for Rust, the operator for hardware, and any bound on the type.
macro_rules! with_operators {
    ($mac:ident $($argument:tt)*) => {
        $mac! { $($argument)*
            equal == PartialEq, equality(BinaryOp::Eq), Sized;
            unequal != PartialEq, equality(BinaryOp::Ne), Sized;
            less < PartialOrd, order(BinaryOp::Lt(Sign::Unsigned)), Ordered;
            at_most <= PartialOrd, order(BinaryOp::Le(Sign::Unsigned)), Ordered;
            greater > PartialOrd, order(BinaryOp::Gt(Sign::Unsigned)), Ordered;
            at_least >= PartialOrd, order(BinaryOp::Ge(Sign::Unsigned)), Ordered;
        }
    };
}

fn equality<A: Value + ?Sized, B: Value + ?Sized>(op: BinaryOp, (left, right): (&A, &B), site: Site) -> Bool {
    let [left, right] = [left.to_tree(), right.to_tree()].map(|side| without_padding(&side, site));
    Bool(arithmetic::equality(op, &left, &right, site))
}

fn order<A: Value + ?Sized, B: Value + ?Sized>(op: BinaryOp, (left, right): (&A, &B), site: Site) -> Bool {
    Bool(arithmetic::binary(op, ground(&left), ground(&right), site))
}

/// Access to the operands from the traits' own methods.
pub trait Operands<A: ?Sized, B: ?Sized>: Sized {
    /// Left and right.
    fn operands(&self) -> (&A, &B);
}

impl<A: ?Sized, B: ?Sized, K> Operands<A, B> for Pair<'_, A, B, K> {
    fn operands(&self) -> (&A, &B) {
        (self.0, self.1)
    }
}

impl<A: ?Sized, B: ?Sized, K> Operands<A, B> for &Pair<'_, A, B, K> {
    fn operands(&self) -> (&A, &B) {
        (self.0, self.1)
    }
}

macro_rules! native {
    ($($method:ident $operator:tt $bound:ident, $hardware:ident($op:expr), $joined:ident;)*) => {
        $(impl<A: $bound<B> + ?Sized, B: ?Sized> Pair<'_, A, B, Plain> {
            /// Rust's operator.
            pub fn $method(self) -> bool {
                *self.0 $operator *self.1
            }
        })*

        /// The last choice. It is there to give Rust's own error.
        pub trait CompareNative<A: ?Sized, B: ?Sized>: Sized {
            $(
                /// Rust's operator.
                fn $method(self) -> bool where A: $bound<B>;
            )*
        }

        impl<A: ?Sized, B: ?Sized, K> CompareNative<A, B> for &mut Pair<'_, A, B, K> {
            $(fn $method(self) -> bool where A: $bound<B> {
                *self.0 $operator *self.1
            })*
        }
    };
}

macro_rules! hardware {
    ($trait:ident: $($method:ident $operator:tt $bound:ident, $hardware:ident($op:expr), $joined:ident;)*) => {
        /// The choice for a signal on this side.
        pub trait $trait<A: ?Sized, B: ?Sized>: Operands<A, B> {
            $(
                /// The hardware operator.
                #[track_caller]
                fn $method(self) -> Bool
                where
                    A: Value<Lifted: Join<B::Lifted, Joined: $joined>>,
                    B: Value,
                {
                    $hardware($op, self.operands(), Site::here())
                }
            )*
        }
    };
}

with_operators!(native);
with_operators!(hardware CompareLeft:);
with_operators!(hardware CompareRight:);

impl<A: Wiring + ?Sized, B: ?Sized, K> CompareLeft<A, B> for Pair<'_, A, B, K> {}
impl<A: ?Sized, B: Wiring + ?Sized, K> CompareRight<A, B> for &Pair<'_, A, B, K> {}
