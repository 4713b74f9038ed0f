//! Expressions, for any builder of a `module`. What includes this file names its own `Builder`.

use hdl_core::ir::*;
use num_bigint::BigInt;

impl super::Builder {
    pub fn expr(&mut self, kind: ExprKind, ty: Type) -> ExprId {
        self.module.exprs.push(kind, ty)
    }

    pub fn ty(&self, id: ExprId) -> Type {
        self.module.exprs[id].ty
    }

    pub fn constant(&mut self, value: impl Into<BigInt>, ty: Type) -> ExprId {
        self.expr(ExprKind::Constant(Constant::wrapping(&value.into(), ty.width())), ty)
    }

    pub fn unary(&mut self, op: UnaryOp, value: ExprId) -> ExprId {
        let ty = if matches!(op, UnaryOp::Not | UnaryOp::Neg) { self.ty(value) } else { Type::BOOL };
        self.expr(ExprKind::Unary(op, value), ty)
    }

    pub fn extend(&mut self, sign: Sign, value: ExprId, width: u32) -> ExprId {
        self.expr(ExprKind::Unary(UnaryOp::Extend(sign), value), Type::uint(width))
    }

    pub fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ExprId {
        self.expr(ExprKind::Binary(op, left, right), if op.is_comparison() { Type::BOOL } else { self.ty(left) })
    }

    /// `op` with a constant of the same type on its right.
    pub fn with(&mut self, op: BinaryOp, left: ExprId, right: impl Into<BigInt>) -> ExprId {
        let right = self.constant(right, self.ty(left));
        self.binary(op, left, right)
    }

    pub fn slice(&mut self, value: ExprId, low: u32, width: u32) -> ExprId {
        self.expr(ExprKind::Slice { value, low }, Type::uint(width))
    }

    pub fn concat(&mut self, parts: &[ExprId]) -> ExprId {
        let width = parts.iter().map(|&part| self.ty(part).width()).sum();
        let parts = self.module.exprs.list(parts.iter().copied());
        self.expr(ExprKind::Concat(parts), Type::uint(width))
    }

    pub fn mux(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> ExprId {
        self.expr(ExprKind::Mux { condition, then, otherwise, branch: None }, self.ty(then))
    }

    pub fn select(&mut self, index: ExprId, options: &[ExprId]) -> ExprId {
        let list = self.module.exprs.list(options.iter().copied());
        self.expr(ExprKind::Select { index, options: list }, self.ty(options[0]))
    }
}
