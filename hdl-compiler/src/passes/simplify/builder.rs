//! An arena that holds each expression once. The rules that build into it are in the neighbouring files.

use cranelift_entity::EntityRef;
use hdl_core::ir::{BinaryOp, Constant, Expr, ExprId, ExprKind, ExprList, Exprs, Sign, Type, TypeKind, UnaryOp};
use rustc_hash::FxHashMap;

use crate::interner::Interner;
use crate::passes::build::PartFinder;

pub(super) struct Builder {
    pub exprs: Exprs,
    pub finder: PartFinder,
    known: Interner<Expr, ExprId>,
    lists: FxHashMap<Box<[ExprId]>, ExprList>,
}

pub(super) fn is_enum(ty: Type) -> bool {
    matches!(ty.kind(), TypeKind::Enum(_))
}

/// The type of the lowest `width` bits of a value.
pub(super) fn resized(ty: Type, width: u32) -> Type {
    match ty {
        _ if ty.width() == width => ty,
        _ if ty.is_signed() => Type::sint(width),
        _ => Type::uint(width),
    }
}

/// What makes expressions equal. Only constants differ by more of a type than its width.
fn key(Expr { kind, ty }: Expr) -> Expr {
    use BinaryOp::*;
    let bits = Type::uint(ty.width());
    match kind {
        ExprKind::Constant(_) => Expr { kind, ty },
        ExprKind::Binary(op @ (Add | Mul | And | Or | Xor | Eq | Ne), left, right) if left > right => {
            Expr { kind: ExprKind::Binary(op, right, left), ty: bits }
        }
        _ => Expr { kind, ty: bits },
    }
}

impl Builder {
    pub(super) fn with_capacity(count: usize) -> Self {
        Self {
            exprs: Exprs::with_capacity(count),
            finder: PartFinder::default(),
            known: Interner::with_capacity(count),
            lists: FxHashMap::default(),
        }
    }

    /// Adds an expression as it is, unless an equal one is there.
    pub(super) fn add(&mut self, kind: ExprKind, ty: Type) -> ExprId {
        let newest = match kind {
            ExprKind::Unary(_, value) | ExprKind::Slice { value, .. } => Some(value),
            ExprKind::Binary(_, left, right) => Some(left.max(right)),
            ExprKind::Mux { condition, then, otherwise, .. } => Some(condition.max(then).max(otherwise)),
            _ => None,
        };
        let next = ExprId::new(self.exprs.len());
        let found = self.known.find(key(Expr { kind, ty }), newest, next, |id| key(self.exprs[id]));
        if found == next { self.exprs.push(kind, ty) } else { found }
    }

    pub(super) fn list(&mut self, operands: &[ExprId]) -> ExprList {
        if let Some(&list) = self.lists.get(operands) {
            return list;
        }
        let list = self.exprs.list(operands.iter().copied());
        self.lists.insert(operands.into(), list);
        list
    }

    pub(super) fn constant(&mut self, value: Constant, ty: Type) -> ExprId {
        self.add(ExprKind::Constant(value), ty)
    }

    pub(super) fn zero(&mut self, ty: Type) -> ExprId {
        self.constant(Constant::ZERO, ty)
    }

    pub(super) fn width(&self, id: ExprId) -> u32 {
        self.exprs.width(id)
    }

    pub(super) fn is_zero(&self, id: ExprId) -> bool {
        self.exprs.constant(id) == Some(Constant::ZERO)
    }

    pub(super) fn is_ones(&self, id: ExprId) -> bool {
        let width = self.width(id);
        self.exprs.constant(id).is_some_and(|value| (0..width).all(|bit| value.bit(bit)))
    }

    /// Whether it is a constant that a reader would know by the name of a variant.
    pub(super) fn is_variant(&self, id: ExprId) -> bool {
        self.exprs.constant(id).is_some() && is_enum(self.exprs[id].ty)
    }

    pub(super) fn are_equal(&self, a: ExprId, b: ExprId) -> bool {
        a == b || self.exprs.constant(a).is_some_and(|value| self.exprs.constant(b) == Some(value))
    }

    /// What `id` is the inverse of.
    pub(super) fn inverted(&self, id: ExprId) -> Option<ExprId> {
        match self.exprs[id].kind {
            ExprKind::Unary(UnaryOp::Not, value) => Some(value),
            _ => None,
        }
    }

    /// What `id` is an extension of.
    pub(super) fn extended(&self, id: ExprId) -> Option<(Sign, ExprId)> {
        match self.exprs[id].kind {
            ExprKind::Unary(UnaryOp::Extend(sign), value) => Some((sign, value)),
            _ => None,
        }
    }

    /// The same unsigned number, without the zeros that it was extended by.
    pub(super) fn unpadded(&self, id: ExprId) -> ExprId {
        self.extended(id).filter(|&(sign, _)| sign == Sign::Unsigned).map_or(id, |(_, value)| value)
    }
}
