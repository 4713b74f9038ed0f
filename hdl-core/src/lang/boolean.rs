use num_bigint::BigInt;

use super::value::{Drives, Facts, Initial, Numeric, Value};
use crate::elaboration::constant;
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::tree::Tree;
use crate::ir::Type;

/// Makes a tuple struct around a `Raw` a data type of one bit.
macro_rules! one_bit {
    ($name:ident, $ty:expr) => {
        const _: () = {
            use $crate::elaboration::{coerce, raw::Raw, sizes::Sizes, tree::Tree};
            use $crate::lang::value::{Drives, Facts, Fitting, Handle, Initial, Join, Value, Wiring};
            use $crate::lang::{data::Data, shape::Shape, shape::Shaped, width::Width};

            impl Value for $name {
                type Lifted = Self;
                const FACTS: Facts = Facts { width: Some(1), family: Facts::UNSIGNED, wired: true };

                fn to_tree(&self) -> Tree {
                    Tree::Leaf(self.0)
                }
            }

            impl Handle for $name {
                fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
                    Self(coerce::coerce(tree.leaf().unwrap_or(Raw::bool(false)), $ty, None, fitting.site))
                }
            }

            impl Shaped for $name {
                fn shape(_: &Sizes, _: &Tree) -> Shape {
                    Ok($ty)
                }
            }

            impl Data for $name {
                type Packed = Width<1>;
            }

            #[diagnostic::do_not_recommend]
            impl Join<Self> for $name {
                type Joined = Self;
            }

            #[diagnostic::do_not_recommend]
            impl Drives<Self> for $name {}
            #[diagnostic::do_not_recommend]
            impl Initial<Self> for $name {}
            impl Wiring for $name {}

            impl std::fmt::Debug for $name {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    self.0.fmt(f)
                }
            }
        };
    };
}
pub(super) use one_bit;

/// A signal of one bit that is true or false. It takes `!`, `&`, `|` and `^`, and under `#[hardware]` also `&&`, `||`
/// and `if`. A Rust `bool` can stand for one.
#[derive(Clone, Copy)]
#[must_use = "a signal that is dropped drives nothing; `set` drives"]
pub struct Bool(pub(crate) Raw);

one_bit!(Bool, Type::BOOL);

impl Bool {
    /// The value of a constant. Panics if this is not one.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert!(!(Bool::from(true) & false).to_bool());
    /// ```
    #[track_caller]
    pub fn to_bool(self) -> bool {
        constant::number(self.0, Site::here()) != BigInt::ZERO
    }
}

impl From<bool> for Bool {
    fn from(value: bool) -> Self {
        Self(Raw::bool(value))
    }
}

impl Value for bool {
    type Lifted = Bool;
    const FACTS: Facts = Facts::PLAIN;

    fn to_tree(&self) -> Tree {
        Tree::Leaf(Raw::bool(*self))
    }
}

impl Numeric for Bool {}
#[diagnostic::do_not_recommend]
impl Drives<Bool> for bool {}
#[diagnostic::do_not_recommend]
impl Initial<Bool> for bool {}
