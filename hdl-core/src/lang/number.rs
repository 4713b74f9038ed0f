use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;

use num_bigint::BigInt;

use super::boolean::Bool;
use super::data::Data;
pub use super::data::Unsigned;
use super::formula::Sliced;
use super::shape::{self, Shape, Shaped};
use super::value::{Drives, Facts, Fitting, Handle, Initial, Join, Numeric, Value, Wiring, ground, typed};
use super::width::{AnyWidth, Calc, Dyn, Fits, Width};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::elaboration::{arithmetic, coerce, constant, ops};
use crate::ir::{BinaryOp, Sign, Type, UnaryOp};

/// An unsigned signal of `N` bits. `N` may be 0. Its methods are those of [`Unsigned`] and [`Data`].
pub type UInt<const N: usize> = Unsigned<Width<N>>;
/// A two's complement signal of `N` bits. `N` may be 0. Its methods are those of [`Signed`] and [`Data`].
pub type SInt<const N: usize> = Signed<Width<N>>;
/// An unsigned signal whose width is chosen when the generator runs. `UInt<{ len }>` is one.
pub type DynUInt = Unsigned<Dyn>;
/// A signed signal whose width is chosen when the generator runs. `SInt<{ len }>` is one.
pub type DynSInt = Signed<Dyn>;

/// A two's complement signal. [`SInt`] and [`DynSInt`] are its usual names.
#[must_use = "a signal that is dropped drives nothing; `set` drives"]
pub struct Signed<W>(pub(crate) Raw, pub(crate) PhantomData<W>);

/// An [`Unsigned`] or a [`Signed`].
pub trait Number: Data {
    /// Its width.
    type Width: AnyWidth;
    /// The same kind of number in another width.
    type With<W: AnyWidth>: Number;
    /// Its sign.
    const SIGN: Sign;

    /// Trusts that `raw` has this type.
    fn from_raw(raw: Raw) -> Self;
    /// Forgets its Rust type.
    fn raw(self) -> Raw;
}

fn fit(tree: &Tree, sign: Sign, width: Option<usize>, key: TypeId, fitting: &mut Fitting) -> Raw {
    let raw = tree.leaf().unwrap_or(Raw::integer(&BigInt::ZERO));
    let found = (!raw.is_unsized() && !raw.is_poison()).then(|| raw.width() as usize);
    let Some(width) = width.or_else(|| fitting.size(key, found)) else { return raw };
    let ty = ops::number_type(sign, width as u128, fitting.site);
    ty.map_or(Raw::poison(raw.ty), |ty| coerce::coerce(raw, ty, None, fitting.site))
}

/// `left` if it stands in `order` to `right`, and otherwise `right`.
fn pick(order: BinaryOp, left: Raw, right: Raw, site: Site) -> Tree {
    let holds = arithmetic::binary(order, left, right, site);
    arithmetic::mux(holds, &Tree::Leaf(left), &Tree::Leaf(right), site.locator(), site)
}

macro_rules! number {
    ($name:ident, $family:ident, $ir_type:ident) => {
        impl<W: AnyWidth> $name<W> {
            /// Bits `high` down to `low`, both included. It is a sink if this is one.
            ///
            /// Under `#[hardware]` the result has the width that the arguments give: `bits(7, 0)` is a `UInt<8>`.
            /// A bit beyond the width is an error.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!(h!("12'abc").bits(7, 4).to_u64(), 0xB);
            /// ```
            #[track_caller]
            pub fn bits(self, high: usize, low: usize) -> Unsigned<Calc<Sliced<W>>> {
                Unsigned(arithmetic::bits(self.0, high, low, Site::here()), PhantomData)
            }

            /// High if no bit is low.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert!(b!("1111").all().to_bool() && !b!("1101").all().to_bool());
            /// ```
            #[track_caller]
            pub fn all(self) -> Bool {
                Bool(arithmetic::reduction(UnaryOp::All, self.0, Site::here()))
            }

            /// High if any bit is.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert!(b!("0100").any().to_bool() && !b!("0000").any().to_bool());
            /// ```
            #[track_caller]
            pub fn any(self) -> Bool {
                Bool(arithmetic::reduction(UnaryOp::Any, self.0, Site::here()))
            }

            /// High if an odd number of bits are.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert!(b!("0111").parity().to_bool() && !b!("0101").parity().to_bool());
            /// ```
            #[track_caller]
            pub fn parity(self) -> Bool {
                Bool(arithmetic::reduction(UnaryOp::Parity, self.0, Site::here()))
            }

            /// The lesser of the two.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!(d!("8'200").min(100).to_u64(), 100);
            /// assert_eq!(sd!("8'-3").min(sd!("8'2")).to_i64(), -3);
            /// ```
            #[track_caller]
            pub fn min(self, other: impl Drives<Self>) -> Self {
                let (site, other) = (Site::here(), ground(&other));
                typed(&pick(BinaryOp::Lt(Sign::$name), self.0, other, site), site)
            }

            /// The greater of the two.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!(d!("8'200").max(100).to_u64(), 200);
            /// assert_eq!(sd!("8'-3").max(sd!("8'2")).to_i64(), 2);
            /// ```
            #[track_caller]
            pub fn max(self, other: impl Drives<Self>) -> Self {
                let (site, other) = (Site::here(), ground(&other));
                typed(&pick(BinaryOp::Gt(Sign::$name), self.0, other, site), site)
            }

            /// The value of a constant. Panics if this is not one, or if a `u64` cannot hold it.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!(h!("ff").to_u64(), 255);
            /// ```
            #[track_caller]
            pub fn to_u64(self) -> u64 {
                constant::narrow(self.0, Site::here())
            }

            /// The value of a constant. Panics if this is not one, or if an `i64` cannot hold it.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!(sd!("-3").to_i64(), -3);
            /// ```
            #[track_caller]
            pub fn to_i64(self) -> i64 {
                constant::narrow(self.0, Site::here())
            }

            /// The value of a constant. Panics if this is not one.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// assert_eq!((d!("100'1") << 99).to_bigint(), hdl::types::BigInt::from(1) << 99);
            /// ```
            #[track_caller]
            pub fn to_bigint(self) -> BigInt {
                constant::number(self.0, Site::here())
            }
        }

        impl<const N: usize> $name<Width<N>> {
            /// What `d!` and its kin expand to. The digits are the bits, the lowest first.
            #[doc(hidden)]
            pub const fn __literal(digits: &'static &'static [u32]) -> Self {
                Self(Raw::from_digits(Type::$ir_type(N as u32), digits), PhantomData)
            }
        }

        impl<W: AnyWidth> Number for $name<W> {
            type Width = W;
            type With<V: AnyWidth> = $name<V>;
            const SIGN: Sign = Sign::$name;

            fn from_raw(raw: Raw) -> Self {
                Self(raw, PhantomData)
            }

            fn raw(self) -> Raw {
                self.0
            }
        }

        impl<W: AnyWidth> Value for $name<W> {
            type Lifted = Self;
            const FACTS: Facts = Facts { width: W::VALUE, family: Facts::$family, wired: true };

            fn to_tree(&self) -> Tree {
                Tree::Leaf(self.0)
            }
        }

        impl<W: AnyWidth> Handle for $name<W> {
            fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
                Self(fit(tree, Sign::$name, W::VALUE, TypeId::of::<Self>(), fitting), PhantomData)
            }
        }

        impl<W: AnyWidth> Shaped for $name<W> {
            fn shape(sizes: &Sizes, like: &Tree) -> Shape {
                shape::number(Sign::$name, W::value(sizes), TypeId::of::<Self>(), sizes, like)
            }
        }

        impl<W: AnyWidth> Data for $name<W> {
            type Packed = W;
        }

        impl<W: AnyWidth, V: AnyWidth + Fits<W>> Join<$name<V>> for $name<W> {
            type Joined = Self;
        }

        impl<W, V: AnyWidth + Fits<W>> Drives<$name<W>> for $name<V> {}
        impl<W: AnyWidth> Initial<Self> for $name<W> {}
        impl<W: AnyWidth> Wiring for $name<W> {}
        impl<W> Numeric for $name<W> {}
        impl<W> Copy for $name<W> {}

        impl<W> Clone for $name<W> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<W> fmt::Debug for $name<W> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

number!(Unsigned, UNSIGNED, uint);
number!(Signed, SIGNED, sint);
