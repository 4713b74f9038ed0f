//! How many low bits of each expression are used. Building only those narrows arithmetic without ever copying it.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{BinaryOp, ExprId, ExprKind, ExprList, Exprs, Module, UnaryOp};

use crate::passes::walk;

/// Whether no bit of the result depends on a higher bit of an operand, a shift's amount aside.
pub(super) fn works_upward(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Add | Sub | Mul | And | Or | Xor | Shl)
}

/// The parts that hold the lowest `width` bits of a concatenation, from bit 0 up, and how many bits each gives.
pub(super) fn low_parts(exprs: &Exprs, parts: ExprList, width: u32) -> impl Iterator<Item = (ExprId, u32)> {
    exprs[parts].iter().rev().scan(width, |missing, &part| {
        let given = exprs.width(part).min(*missing);
        *missing -= given;
        (given > 0).then_some((part, given))
    })
}

pub(super) fn demanded_widths(module: &Module) -> SecondaryMap<ExprId, u32> {
    let exprs = &module.exprs;
    let mut widths = SecondaryMap::new();
    widths.resize(exprs.len());
    walk::for_each_root(module, |root| widths[root] = exprs.width(root));
    for (id, expr) in exprs.iter().rev() {
        let width = widths[id];
        let mut demand = |operand, bits: u32| widths[operand] = bits.min(exprs.width(operand)).max(widths[operand]);
        match expr.kind {
            _ if width == 0 => {}
            ExprKind::Unary(UnaryOp::Not | UnaryOp::Neg | UnaryOp::Extend(_), value) => demand(value, width),
            ExprKind::Binary(op, left, right) if works_upward(op) => {
                demand(left, width);
                demand(right, if op.is_shift() { u32::MAX } else { width });
            }
            ExprKind::Slice { value, low } => demand(value, low + width),
            ExprKind::Concat(parts) => low_parts(exprs, parts, width).for_each(|(part, bits)| demand(part, bits)),
            ExprKind::Mux { .. } => exprs.for_each_operand(id, |operand| demand(operand, width)),
            ExprKind::Select { index, options } => {
                demand(index, u32::MAX);
                exprs[options].iter().for_each(|&option| demand(option, width));
            }
            _ => exprs.for_each_operand(id, |operand| demand(operand, u32::MAX)),
        }
    }
    widths
}
