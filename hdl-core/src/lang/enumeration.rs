use std::fmt;
use std::marker::PhantomData;

use super::data::Data;
use super::shape::{Shape, Shaped};
use super::value::{Drives, Facts, Fitting, Handle, Initial, Join, Value, Wiring};
use super::width::{AnyWidth, Formula};
use crate::elaboration::coerce;
use crate::elaboration::raw::Raw;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::ir::{Constant, EnumType, Type};

/// A signal that holds a `#[bundle] enum`. The variants stand for its constants, and `match` takes it apart.
///
/// Variants count from 0 unless they give discriminants, and the signal is just wide enough for the greatest.
/// In a `match`, an encoding that no variant has goes to a `_` arm, and without one to the last arm.
///
/// ```
/// # extern crate hdl_core as hdl;
/// # use hdl::prelude::*;
/// #[bundle]
/// enum Light {
///     Red,
///     Green = 5,
/// }
/// assert_eq!(Enum::from(Light::Green).pack().to_u64(), 5);
/// assert_eq!(Enum::<Light>::WIDTH, 3);
/// ```
pub struct Enum<E>(pub(crate) Raw, PhantomData<E>);

/// An enum that an [`Enum`] can hold. `#[bundle]` implements it.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a hardware enum", note = "put `#[bundle]` on the enum")]
pub trait Variants:
    Value<Lifted = Enum<Self>> + Drives<Enum<Self>> + Initial<Enum<Self>> + Copy + Send + Sync + 'static
{
    #[doc(hidden)]
    type Width: AnyWidth;
    #[doc(hidden)]
    const NAME: &'static str;
    #[doc(hidden)]
    const VARIANTS: &'static [(&'static str, Self)];

    #[doc(hidden)]
    fn encoding(self) -> u128;
}

fn ir_type<E: Variants>() -> Type {
    let variants = E::VARIANTS.iter().map(|&(name, variant)| (name.into(), encoded(variant)));
    let width = E::Width::VALUE.unwrap_or_default() as u32;
    Type::enumeration(EnumType { name: E::NAME.into(), width, variants: variants.collect() })
}

fn encoded(variant: impl Variants) -> Constant {
    Constant::from_biguint(&variant.encoding().into())
}

impl<E: Variants> From<E> for Enum<E> {
    fn from(variant: E) -> Self {
        Self(Raw::constant(ir_type::<E>(), encoded(variant)), PhantomData)
    }
}

impl<E: Variants> Value for Enum<E> {
    type Lifted = Self;
    const FACTS: Facts = Facts { width: E::Width::VALUE, family: 0, wired: true };

    fn to_tree(&self) -> Tree {
        Tree::Leaf(self.0)
    }
}

impl<E: Variants> Handle for Enum<E> {
    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
        match tree.leaf() {
            Some(raw) => Self(coerce::coerce(raw, ir_type::<E>(), None, fitting.site), PhantomData),
            None => E::VARIANTS[0].1.into(),
        }
    }
}

impl<E: Variants> Shaped for Enum<E> {
    fn shape(_: &Sizes, _: &Tree) -> Shape {
        Ok(ir_type::<E>())
    }
}

impl<E: Variants> Data for Enum<E> {
    type Packed = E::Width;
}

#[diagnostic::do_not_recommend]
impl<E: Variants> Join<Self> for Enum<E> {
    type Joined = Self;
}

#[diagnostic::do_not_recommend]
impl<E: Variants> Drives<Self> for Enum<E> {}
#[diagnostic::do_not_recommend]
impl<E: Variants> Initial<Self> for Enum<E> {}
impl<E: Variants> Wiring for Enum<E> {}
impl<E> Copy for Enum<E> {}

impl<E> Clone for Enum<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: Variants> fmt::Debug for Enum<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match E::VARIANTS.iter().find(|&&(_, variant)| self.0.bits() == Some(encoded(variant))) {
            Some((name, _)) => f.write_str(name),
            None => self.0.fmt(f),
        }
    }
}
