//! What an expression stands for.

use hdl_core::ir::{ExprId, Type, TypeKind};

use super::super::mistake::Offset;
use super::super::syntax::Shape;

#[derive(Clone, Copy)]
pub struct Value<'a> {
    /// Its type in FIRRTL. The IR has no casts, so its expression may have another of the same width.
    pub ty: Type,
    pub home: Home,
    pub flow: Flow,
    pub probes: Probes<'a>,
    /// How many places it may be, given the signals that index vectors on the way to it. 0 if none does.
    pub choices: u32,
    pub at: Offset,
}

#[derive(Clone, Copy)]
pub enum Home {
    Expr(ExprId),
    /// Under an index with more bits than its vector needs. As in firtool, a read ignores those, and a write does not.
    Overindexed {
        read: ExprId,
        written: ExprId,
    },
    /// A bundle of separate signals, such as an instance: where its fields start among the converter's parts.
    Parts(u32),
    /// What an `mport` writes. A connection also raises the mask, and the mode of a port that reads too.
    Written {
        data: ExprId,
        mask: ExprId,
        mode: Option<ExprId>,
    },
    /// The position of a temporal property among the converter's.
    Property(u32),
    /// The result of an intrinsic that has none.
    Nowhere,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    Source,
    Sink,
    Duplex,
}

#[derive(Clone, Copy)]
pub enum Probes<'a> {
    None,
    /// An aggregate with probes among its members.
    Within {
        shape: &'a Shape,
        are_hidden: bool,
    },
    /// A probe, or a member of one.
    Whole {
        is_hidden: bool,
        is_member: bool,
    },
}

impl Value<'_> {
    pub fn new(ty: Type, home: Home, flow: Flow, at: Offset) -> Self {
        Self { ty, home, flow, probes: Probes::None, choices: 0, at }
    }

    pub fn nothing(at: Offset) -> Self {
        Self::new(Type::uint(0), Home::Nowhere, Flow::Source, at)
    }

    pub fn computed(expr: ExprId, ty: Type, at: Offset) -> Self {
        Self::new(ty, Home::Expr(expr), Flow::Source, at)
    }
}

impl Flow {
    pub fn flipped_if(self, is_flipped: bool) -> Self {
        match self {
            Self::Source if is_flipped => Self::Sink,
            Self::Sink if is_flipped => Self::Source,
            _ => self,
        }
    }
}

impl<'a> Probes<'a> {
    pub fn of(shape: &'a Shape, are_hidden: bool) -> Self {
        match shape {
            Shape::Probe(_) => Self::Whole { is_hidden: are_hidden, is_member: false },
            _ if shape.has_probe() => Self::Within { shape, are_hidden },
            _ => Self::None,
        }
    }

    pub fn member(self, position: u32) -> Self {
        match self {
            Self::Within { shape: Shape::Vector(element, _), are_hidden } => Self::of(element, are_hidden),
            Self::Within { shape: Shape::Bundle(fields), are_hidden } => {
                Self::of(&fields[position as usize].shape, are_hidden)
            }
            Self::Whole { is_hidden, .. } => Self::Whole { is_hidden, is_member: true },
            _ => self,
        }
    }
}

pub fn is_integer(ty: Type) -> bool {
    ty.is_signed() || is_unsigned(ty)
}

pub fn is_unsigned(ty: Type) -> bool {
    matches!(ty.kind(), TypeKind::UInt(_))
}

pub fn has_analog(ty: Type) -> bool {
    match ty.kind() {
        TypeKind::Vector(element, _) => has_analog(element),
        TypeKind::Bundle(bundle) => bundle.fields.iter().any(|field| has_analog(field.ty)),
        _ => ty.is_analog(),
    }
}

/// Whether two ground types differ in no more than their widths.
pub fn are_alike(a: Type, b: Type) -> bool {
    a == b || (a.is_signed() && b.is_signed()) || (is_unsigned(a) && is_unsigned(b))
}

pub fn integer(is_signed: bool, width: u32) -> Type {
    if is_signed { Type::sint(width) } else { Type::uint(width) }
}

/// The number of fields or elements.
pub fn member_count(ty: Type) -> u32 {
    match ty.kind() {
        TypeKind::Vector(_, length) => length,
        TypeKind::Bundle(bundle) => bundle.fields.len() as u32,
        _ => 0,
    }
}

/// The position and the type of each field or element.
pub fn members(ty: Type) -> impl Iterator<Item = (u32, Type)> {
    (0..).map_while(move |position| Some((position, ty.member(position)?.0)))
}
