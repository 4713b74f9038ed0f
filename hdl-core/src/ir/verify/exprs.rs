//! Each operator has operands of the widths that it needs.

use super::Verifier;
use super::shapes::same_shape;
use crate::ir::{ExprId, ExprKind, SignalKind, Type, TypeKind, UnaryOp};

impl Verifier<'_> {
    pub(super) fn is_bit(&self, id: ExprId) -> bool {
        self.ground_width(id) == Some(1)
    }

    pub(super) fn ground_width(&self, id: ExprId) -> Option<u32> {
        let ty = self.module.exprs[id].ty;
        (ty.is_ground() && !ty.is_analog()).then(|| ty.width())
    }

    pub(super) fn exprs(&mut self) {
        for (id, expr) in self.module.exprs.iter() {
            self.require(self.is_legal_type(expr.ty), id, "has a type that this form does not allow");
            if !self.is_well_typed(id) {
                self.faults.push(format!("{id}, {:?} of type {}, does not suit its operands", expr.kind, expr.ty));
            }
            match expr.kind {
                ExprKind::Member(..) | ExprKind::Element { .. } | ExprKind::Aggregate(_) => {
                    self.require(!self.is_lowered, id, "belongs to the high form");
                }
                ExprKind::Signal(signal) => {
                    let is_early = matches!(self.module.signals[signal].kind, SignalKind::Node(value) if value >= id);
                    self.require(!is_early, id, "reads a node before its value");
                }
                _ => {}
            }
        }
    }

    fn is_well_typed(&self, id: ExprId) -> bool {
        let exprs = &self.module.exprs;
        let (ty, own) = (exprs[id].ty, self.ground_width(id));
        let width = |operand| self.ground_width(operand);
        let is_like = |other: Type| same_shape(ty, other, false);
        match exprs[id].kind {
            ExprKind::Signal(signal) => same_shape(ty, self.module.signals[signal].ty, true),
            ExprKind::Mux { condition, then, otherwise, .. } => {
                self.is_bit(condition) && is_like(exprs[then].ty) && is_like(exprs[otherwise].ty)
            }
            ExprKind::Member(aggregate, position) => {
                exprs[aggregate].ty.member(position).is_some_and(|(ty, _)| is_like(ty))
            }
            ExprKind::Element { vector, index } => {
                width(index).is_some()
                    && matches!(exprs[vector].ty.kind(), TypeKind::Vector(element, _) if is_like(element))
            }
            ExprKind::Aggregate(members) => {
                let fits = |(position, &member): (u32, &ExprId)| {
                    ty.member(position).is_some_and(|(wanted, _)| same_shape(wanted, exprs[member].ty, false))
                };
                !ty.is_ground()
                    && ty.member(exprs[members].len() as u32).is_none()
                    && (0..).zip(&exprs[members]).all(fits)
            }
            _ if own.is_none() => false,
            ExprKind::Constant(value) => value.significant_bits() <= ty.width(),
            ExprKind::Unary(UnaryOp::Not | UnaryOp::Neg, value) => width(value) == own,
            ExprKind::Unary(UnaryOp::Extend(_), value) => width(value).is_some_and(|narrow| narrow <= ty.width()),
            ExprKind::Unary(_, value) => width(value).is_some() && own == Some(1),
            ExprKind::Binary(op, left, right) => {
                let result = if op.is_comparison() { Some(1) } else { width(left) };
                own == result && width(right).is_some() && (op.is_shift() || width(left) == width(right))
            }
            ExprKind::Slice { value, low } => width(value).is_some_and(|whole| low.saturating_add(ty.width()) <= whole),
            ExprKind::Concat(parts) => {
                exprs[parts].iter().try_fold(0u32, |sum, &part| sum.checked_add(width(part)?)) == own
            }
            ExprKind::Select { index, options } => {
                let options = &exprs[options];
                width(index).is_some() && !options.is_empty() && options.iter().all(|&option| width(option) == own)
            }
        }
    }
}
