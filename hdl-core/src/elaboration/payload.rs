//! An enum with payloads is a bundle of a tag and the bits of the widest payload. The tag's type says how to read them.

use super::raw::Raw;
use super::site::Site;
use super::tree::{FieldInfo, Tree};
use super::{arithmetic, ops};
use crate::ir::{BinaryOp, Constant, EnumType, Type, TypeKind};

pub(crate) const FIELDS: &[FieldInfo] =
    &[FieldInfo { name: "tag", flipped: false, doc: "" }, FieldInfo { name: "payload", flipped: false, doc: "" }];

/// A value of any enum.
#[derive(Clone, Copy)]
pub(crate) struct Tagged {
    pub tag: Raw,
    /// No bits wide if no variant has a payload.
    pub payload: Raw,
}

impl Tagged {
    /// `Some` if `value` is an enum with payloads.
    pub fn within(value: &Tree) -> Option<Self> {
        let [Tree::Leaf(tag), Tree::Leaf(payload)] = *value.members() else { return None };
        (!payloads(tag.ty).is_empty()).then_some(Self { tag, payload })
    }

    /// The padding is low.
    pub fn new(tag: Type, variant: usize, fields: &Tree, site: Site) -> Self {
        let code = enumeration(tag).map_or(Constant::ZERO, |it| it.variants[variant].1);
        let payload = ops::resize(arithmetic::pack(fields, site), payload_type(tag), site);
        Self { tag: Raw::constant(tag, code), payload }
    }

    pub fn to_tree(self) -> Tree {
        if payloads(self.tag.ty).is_empty() {
            return Tree::Leaf(self.tag);
        }
        Tree::Bundle(FIELDS, vec![Tree::Leaf(self.tag), Tree::Leaf(self.payload)])
    }

    /// The payload, read as that of a variant.
    pub fn fields(self, variant: usize, site: Site) -> Tree {
        let Some(&ty) = payloads(self.tag.ty).get(variant) else { return Tree::DontCare };
        arithmetic::unpack(ops::slice(self.payload, 0, Type::uint(ty.width()), site), &Tree::zeros(ty), site)
    }

    /// The bit that is high while it holds a variant.
    pub fn is(self, variant: usize, site: Site) -> Raw {
        let code = enumeration(self.tag.ty).map_or(Constant::ZERO, |it| it.variants[variant].1);
        ops::binary(BinaryOp::Eq, self.tag, Raw::constant(self.tag.ty, code), site)
    }

    /// The variant of a constant, unless its tag is an unused encoding.
    pub fn known_variant(self) -> Option<usize> {
        let code = self.tag.bits()?;
        enumeration(self.tag.ty)?.variants.iter().position(|it| it.1 == code)
    }

    /// High for the bits of the payload that are no padding.
    fn mask(self, site: Site) -> Raw {
        let ty = payload_type(self.tag.ty);
        (0..payloads(self.tag.ty).len()).rev().fold(ones(ty), |rest, variant| {
            let own = ops::resize(arithmetic::pack(&mask(&self.fields(variant, site), site), site), ty, site);
            if own == ones(ty) { rest } else { ops::mux(self.is(variant, site), own, rest, site.locator(), site) }
        })
    }

    /// The payload with its padding low, also that of the enums inside it.
    pub fn significant_bits(self, site: Site) -> Raw {
        let mask = self.mask(site);
        if mask == ones(mask.ty) { self.payload } else { ops::binary(BinaryOp::And, self.payload, mask, site) }
    }
}

fn enumeration(tag: Type) -> Option<&'static EnumType> {
    let TypeKind::Enum(enumeration) = tag.kind() else { return None };
    Some(enumeration)
}

/// A bundle for each variant, or nothing if no variant has a payload.
pub(crate) fn payloads(tag: Type) -> &'static [Type] {
    enumeration(tag).map_or(&[], |it| &it.payloads)
}

pub(crate) fn payload_type(tag: Type) -> Type {
    Type::uint(payloads(tag).iter().map(|ty| ty.width()).max().unwrap_or(0))
}

fn ones(ty: Type) -> Raw {
    Raw::constant(ty, Constant::ones(ty.width()))
}

fn mask(value: &Tree, site: Site) -> Tree {
    match (value, Tagged::within(value)) {
        (Tree::Leaf(leaf), _) => Tree::Leaf(ones(leaf.ty)),
        (_, Some(it)) => Tagged { tag: ones(it.tag.ty), payload: it.mask(site) }.to_tree(),
        _ => value.with_members(value.members().iter().map(|member| mask(member, site)).collect()),
    }
}

/// `expected`, with `DontCare` for each constant enum that `found` has too, padding aside.
pub(crate) fn without_equal_enums(expected: &Tree, found: &Tree, site: Site) -> Tree {
    let bits =
        |it: Tagged| it.tag.bits().zip(it.payload.bits()).map(|_| (it.tag.bits(), it.significant_bits(site).bits()));
    match (expected, Tagged::within(expected)) {
        (_, Some(it)) if bits(it) == Tagged::within(found).and_then(bits) => Tree::DontCare,
        (Tree::Leaf(_) | Tree::DontCare, _) | (_, Some(_)) => expected.clone(),
        _ => {
            let members = expected.members().iter().enumerate();
            expected.with_members(members.map(|(at, it)| without_equal_enums(it, found.member(at), site)).collect())
        }
    }
}

/// `value`, with the padding of each enum in it low.
pub(crate) fn without_padding(value: &Tree, site: Site) -> Tree {
    match (value, Tagged::within(value)) {
        (Tree::Leaf(_) | Tree::DontCare, _) => value.clone(),
        (_, Some(it)) => Tagged { payload: it.significant_bits(site), ..it }.to_tree(),
        _ => value.with_members(value.members().iter().map(|member| without_padding(member, site)).collect()),
    }
}
