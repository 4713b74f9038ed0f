use std::fmt;
use std::marker::PhantomData;

use super::data::Data;
use super::shape::{self, Shape, Shaped, Shapeless};
use super::value::{Drives, Facts, Fitting, Handle, Initial, Join, Value, Wiring};
use super::width::{AnyWidth, Formula};
use crate::elaboration::payload::{self, Tagged};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::elaboration::{coerce, constant, context, effects};
use crate::ir::{Constant, EnumType, Type};
use crate::report::Diagnostic;

/// A signal that holds a `#[bundle] enum` or an `Option`. A variant drives it, and `match` takes it apart.
///
/// Variants count from 0 unless they give discriminants, and the tag is just wide enough for the greatest. It sits
/// above the widest payload, and payloads are aligned to bit 0. `==` ignores the bits that a variant does not use.
/// In a `match`, a tag that no variant has goes to a `_` arm, and without one to the last arm.
///
/// ```
/// # use hdl::prelude::*;
/// #[bundle]
/// enum Command {
///     Halt,
///     Jump(UInt<8>),
///     Shift { left: Bool, by: UInt<3> },
/// }
/// let shift = Enum::from(Command::Shift { left: true.into(), by: 5.into() });
/// assert_eq!(shift.pack().to_u64(), 0b10_0000_1_101);
/// assert_eq!(Enum::<Command>::WIDTH, 10);
/// ```
#[must_use = "a signal that is dropped drives nothing; `set` drives"]
pub struct Enum<E>(pub(crate) Tagged, PhantomData<E>);

/// An enum that an [`Enum`] can hold. `#[bundle]` implements it.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a hardware enum", note = "put `#[bundle]` on the enum")]
pub trait Variants:
    Value<Lifted = Enum<Self>> + Drives<Enum<Self>> + Initial<Enum<Self>> + Copy + Send + Sync + 'static
{
    #[doc(hidden)]
    type Width: AnyWidth;
    /// The name and the encoding of each.
    #[doc(hidden)]
    const VARIANTS: &'static [(&'static str, u128)];

    #[doc(hidden)]
    fn name() -> String;

    /// A bundle for each variant, or nothing if none has a payload.
    #[doc(hidden)]
    fn payloads() -> Vec<Shape>;

    /// Its place in `VARIANTS`, and its fields.
    #[doc(hidden)]
    fn take_apart(self) -> (usize, Tree);

    #[doc(hidden)]
    fn put_together(variant: usize, fields: &Tree, fitting: &mut Fitting) -> Self;
}

/// An enum whose variants have no payloads.
pub trait Fieldless {}

fn has_analog(ty: Type) -> bool {
    let mut found = false;
    ty.for_each_leaf(|leaf| found |= leaf.ty.is_analog());
    found
}

#[track_caller]
fn tag_type<E: Variants>() -> Type {
    let refuse = |problem: &str, help: &str| -> ! {
        let diagnostic = Diagnostic::error(format!("a payload of `{}` {problem}", std::any::type_name::<E>()));
        context::abort(diagnostic.at(Site::here().locator(), "").help(help))
    };
    let payloads = E::payloads().into_iter().map(|shape| match shape {
        Ok(ty) if has_analog(ty) => refuse("is `Analog`", "the variants share their wires, so all must run one way"),
        Ok(ty) if ty.is_passive() => ty,
        Ok(_) => refuse("has a `Flip` field", "the variants share their wires, so all must run one way"),
        Err(Shapeless::TooLarge) => shape::require(shape, "a payload", Site::here()),
        Err(_) => refuse("has a run-time size", "give it a literal size, or a formula of generics"),
    });
    let variants = E::VARIANTS.iter().map(|&(name, code)| (name.into(), Constant::from_biguint(&code.into())));
    Type::enumeration(EnumType {
        name: E::name().as_str().into(),
        width: u128::BITS - E::VARIANTS.iter().fold(0, |all, it| all | it.1).leading_zeros(),
        variants: variants.collect(),
        payloads: payloads.collect(),
    })
}

impl<E: Variants> Enum<E> {
    /// The variant of a constant, such as `peek` gives. Its fields are constants too.
    ///
    /// It fails on a signal, and on a tag that no variant has.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let byte = Enum::<Option<UInt<8>>>::unpack(0x12a);
    /// assert_eq!(byte.to_variant().map(|it| it.to_u64()), Some(0x2a));
    /// ```
    #[track_caller]
    pub fn to_variant(self) -> E {
        let site = Site::here();
        let code = constant::number(self.0.tag, site);
        let Some(variant) = self.0.known_variant() else {
            let message = format!("no variant of `{}` has the tag {code}", E::name());
            context::abort(Diagnostic::error(message).at(site.locator(), "").help("`pack` gives the bits as they are"))
        };
        self.read_as(variant, site)
    }

    /// A variant whose fields are this signal's bits, whatever its tag.
    pub(crate) fn read_as(self, variant: usize, site: Site) -> E {
        E::put_together(variant, &self.0.fields(variant, site), &mut Fitting::new(Sizes::default(), site))
    }

    /// Each variant, for patterns to be tried on. Making them builds no hardware.
    pub(crate) fn samples(self, site: Site) -> impl Iterator<Item = E> {
        let payload = Raw::constant(self.0.payload.ty, Constant::ZERO);
        let blank = Self(Tagged { payload, ..self.0 }, PhantomData);
        (0..E::VARIANTS.len()).map(move |variant| blank.read_as(variant, site))
    }
}

impl<E: Variants> From<E> for Enum<E> {
    #[track_caller]
    fn from(value: E) -> Self {
        let ((variant, fields), tag, site) = (value.take_apart(), tag_type::<E>(), Site::here());
        Self(Tagged::new(tag, variant, &fields, site), PhantomData)
    }
}

impl<E: Variants> Value for Enum<E> {
    type Lifted = Self;
    const FACTS: Facts = Facts { width: E::Width::VALUE, family: 0, wired: true };

    fn to_tree(&self) -> Tree {
        self.0.to_tree()
    }
}

impl<E: Variants> Handle for Enum<E> {
    fn from_tree(tree: &Tree, fitting: &mut Fitting) -> Self {
        let ty = tag_type::<E>();
        let first = Tagged::new(ty, 0, &Tree::DontCare, fitting.site);
        let part = |found: Option<Raw>, default: Raw| {
            found.map_or(default, |raw| coerce::coerce(raw, default.ty, None, fitting.site))
        };
        let tag = part(tree.leaf().or(tree.member(0).leaf()), first.tag);
        Self(Tagged { tag, payload: part(tree.member(1).leaf(), first.payload) }, PhantomData)
    }
}

impl<E: Variants> Shaped for Enum<E> {
    fn shape(_: &Sizes, _: &Tree) -> Shape {
        let tag = tag_type::<E>();
        if payload::payloads(tag).is_empty() {
            return Ok(tag);
        }
        shape::bundle(Some(&E::name()), payload::FIELDS, &[Ok(tag), Ok(payload::payload_type(tag))])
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
        match self.0.known_variant() {
            Some(variant) if self.0.payload.bits().is_some() => {
                f.write_str(&effects::constant_variant(self.0, variant, Site::here()))
            }
            _ => self.0.tag.fmt(f),
        }
    }
}
