use super::raw::{Origin, Raw};
use crate::ir::{Constant, Type, TypeKind};

/// Any value, without its Rust type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Tree {
    /// A ground value.
    Leaf(Raw),
    /// Stands for a value of any type.
    DontCare,
    /// The elements of an array.
    Vector(Vec<Tree>),
    /// The fields of a struct. A tuple's have no description.
    Bundle(&'static [FieldInfo], Vec<Tree>),
}

/// A field of a `#[bundle]` struct, as written.
#[derive(PartialEq, Eq, Hash)]
pub struct FieldInfo {
    /// Its name.
    pub name: &'static str,
    /// Whether it is a `Flip`.
    pub flipped: bool,
    /// Its doc comment, or nothing.
    pub doc: &'static str,
}

impl Tree {
    /// The value of a type whose bits are all low.
    pub(crate) fn zeros(ty: Type) -> Self {
        match ty.kind() {
            TypeKind::Vector(element, length) => Self::Vector(vec![Self::zeros(element); length as usize]),
            TypeKind::Bundle(bundle) => Self::Bundle(&[], bundle.fields.iter().map(|it| Self::zeros(it.ty)).collect()),
            _ => Self::Leaf(Raw::constant(ty, Constant::ZERO)),
        }
    }

    /// A field or element. Every part of `DontCare` is `DontCare`.
    pub fn member(&self, index: usize) -> &Self {
        self.members().get(index).unwrap_or(&Self::DontCare)
    }

    pub(crate) fn members(&self) -> &[Self] {
        match self {
            Self::Vector(members) | Self::Bundle(_, members) => members,
            Self::Leaf(_) | Self::DontCare => &[],
        }
    }

    pub(crate) fn leaf(&self) -> Option<Raw> {
        match *self {
            Self::Leaf(raw) => Some(raw),
            _ => None,
        }
    }

    /// The leaf, unless it is `DontCare`.
    pub(crate) fn specified(&self) -> Option<Raw> {
        self.leaf().filter(|leaf| leaf.origin != Origin::Unspecified)
    }

    pub(crate) fn field(&self, index: usize) -> Option<&'static FieldInfo> {
        match self {
            Self::Bundle(fields, _) => fields.get(index),
            _ => None,
        }
    }

    /// An aggregate like this one, of other members.
    pub(crate) fn with_members(&self, members: Vec<Self>) -> Self {
        match self {
            Self::Bundle(fields, _) => Self::Bundle(fields, members),
            _ => Self::Vector(members),
        }
    }

    /// The same structure, with each leaf replaced in the order of [`Self::for_each_packed`].
    pub(crate) fn map_packed(&self, replace: &mut dyn FnMut(Raw) -> Raw) -> Self {
        match self {
            Self::Leaf(raw) => Self::Leaf(replace(*raw)),
            Self::DontCare => Self::DontCare,
            Self::Bundle(fields, members) => {
                Self::Bundle(fields, members.iter().map(|member| member.map_packed(replace)).collect())
            }
            Self::Vector(members) => {
                let mut members = Vec::from_iter(members.iter().rev().map(|member| member.map_packed(replace)));
                members.reverse();
                Self::Vector(members)
            }
        }
    }

    /// Visits the leaves from the most significant down: a struct's first field first, an array's last element first.
    pub(crate) fn for_each_packed(&self, visit: &mut dyn FnMut(Raw)) {
        match self {
            Self::Leaf(raw) => visit(*raw),
            Self::DontCare => {}
            Self::Bundle(_, members) => members.iter().for_each(|member| member.for_each_packed(visit)),
            Self::Vector(members) => members.iter().rev().for_each(|member| member.for_each_packed(visit)),
        }
    }

    /// The leaves, in the order of [`Self::for_each_packed`].
    pub(crate) fn leaves(&self) -> Vec<Raw> {
        let mut leaves = Vec::new();
        self.for_each_packed(&mut |leaf| leaves.push(leaf));
        leaves
    }
}
