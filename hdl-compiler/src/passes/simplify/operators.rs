//! Rules for arithmetic, logic, shifts and reductions.

use hdl_core::ir::{BinaryOp, Constant, ExprId, ExprKind, Sign, Type, UnaryOp, eval};

use super::builder::Builder;

impl Builder {
    pub(super) fn not(&mut self, value: ExprId) -> ExprId {
        self.unary(UnaryOp::Not, value, Type::uint(self.width(value)))
    }

    pub(super) fn unary(&mut self, op: UnaryOp, value: ExprId, ty: Type) -> ExprId {
        use UnaryOp::*;
        let width = self.width(value);
        match (op, self.exprs[value].kind) {
            (Extend(sign), _) => self.extend(sign, value, ty),
            (_, ExprKind::Constant(bits)) => self.constant(eval::unary(op, bits, width, ty.width()), ty),
            (Neg | All | Any | Parity, _) if width == 1 => value,
            (Not, ExprKind::Unary(Not, inner)) | (Neg, ExprKind::Unary(Neg, inner)) => inner,
            (All, ExprKind::Unary(Extend(Sign::Unsigned), _)) => self.zero(ty),
            (All | Any, ExprKind::Unary(Extend(_), inner))
            | (Parity, ExprKind::Unary(Extend(Sign::Unsigned), inner)) => self.unary(op, inner, ty),
            _ => self.add(ExprKind::Unary(op, value), ty),
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId, ty: Type) -> ExprId {
        if let (Some(a), Some(b)) = (self.exprs.constant(left), self.exprs.constant(right)) {
            return self.constant(eval::binary(op, a, b, self.width(left)), ty);
        }
        let simpler = match op {
            _ if op.is_comparison() => self.comparison(op, left, right),
            _ if op.is_shift() => self.shift(op, left, right, ty),
            BinaryOp::Sub | BinaryOp::Div(_) | BinaryOp::Rem(_) => self.ordered(op, left, right, ty),
            _ => self.commutative(op, left, right, ty).or_else(|| self.commutative(op, right, left, ty)),
        };
        simpler.unwrap_or_else(|| self.add(ExprKind::Binary(op, left, right), ty))
    }

    fn is_one(&self, id: ExprId) -> bool {
        self.exprs.constant(id) == Some(Constant::ONE)
    }

    fn commutative(&mut self, op: BinaryOp, value: ExprId, other: ExprId, ty: Type) -> Option<ExprId> {
        use BinaryOp::*;
        let is_inverse = self.inverted(other) == Some(value);
        Some(match op {
            Add | Or | Xor if self.is_zero(other) => value,
            Mul | And if self.is_zero(other) => other,
            Mul if self.is_one(other) => value,
            And if self.is_ones(other) => value,
            Or if self.is_ones(other) => other,
            Xor if self.is_ones(other) => self.unary(UnaryOp::Not, value, ty),
            And | Or if value == other => value,
            And if self.inverted(other).is_some_and(|test| self.rules_out(value, test)) => value,
            Xor if value == other => self.zero(ty),
            And if is_inverse => self.zero(ty),
            Or | Xor if is_inverse => self.constant(Constant::ones(ty.width()), ty),
            _ => return None,
        })
    }

    fn ordered(&mut self, op: BinaryOp, left: ExprId, right: ExprId, ty: Type) -> Option<ExprId> {
        use BinaryOp::*;
        Some(match op {
            Sub if self.is_zero(right) => left,
            Sub if self.is_zero(left) => self.unary(UnaryOp::Neg, right, ty),
            Sub | Rem(_) if left == right => self.zero(ty),
            Div(_) | Rem(_) if self.is_zero(left) || self.is_zero(right) => self.zero(ty),
            Div(_) if self.is_one(right) => left,
            Rem(_) if self.is_one(right) => self.zero(ty),
            _ => return None,
        })
    }

    /// Afterwards a constant amount lies between 1 and the width, exclusive.
    fn shift(&mut self, op: BinaryOp, value: ExprId, amount: ExprId, ty: Type) -> Option<ExprId> {
        if self.is_zero(value) || self.is_zero(amount) {
            return Some(value);
        }
        let Some(distance) = self.exprs.constant(amount) else {
            let narrow = self.unpadded(amount);
            return (narrow != amount).then(|| self.add(ExprKind::Binary(op, value, narrow), ty));
        };
        if distance.to_u64().is_some_and(|distance| distance < ty.width().into()) {
            return None;
        }
        if op != BinaryOp::Shr(Sign::Signed) {
            return Some(self.zero(ty));
        }
        let sign = self.slice(value, ty.width() - 1, Type::BOOL);
        Some(self.extend(Sign::Signed, sign, ty))
    }
}
