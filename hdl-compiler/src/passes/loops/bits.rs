//! What one bit of an expression depends on.

use hdl_core::ir::{BinaryOp, Constant, ExprId, ExprKind, Exprs, Sign, UnaryOp};

use super::graph::Node;
use crate::passes::build::PartFinder;

/// One bit of a node, or with `None` all of them.
pub(super) type Source = (Node, Option<u32>);

/// How the bits of an expression come about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    /// Each is a copy of one other bit, or zero.
    Copied,
    /// Each depends on the same bit of the operands, and on the whole of a condition or an index.
    Parallel,
    /// Each counts as depending on every bit of every operand.
    Mixed,
}

pub(super) fn flow(exprs: &Exprs, id: ExprId) -> Flow {
    match exprs[id].kind {
        ExprKind::Signal(_) | ExprKind::Slice { .. } | ExprKind::Concat(_) => Flow::Copied,
        ExprKind::Unary(UnaryOp::Extend(_), _) => Flow::Copied,
        ExprKind::Binary(op, _, amount) if op.is_shift() && exprs.constant(amount).is_some() => Flow::Copied,
        ExprKind::Unary(UnaryOp::Not, _) | ExprKind::Mux { .. } | ExprKind::Select { .. } => Flow::Parallel,
        ExprKind::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Xor, ..) => Flow::Parallel,
        _ => Flow::Mixed,
    }
}

/// The bit that `bit` of a [`Flow::Copied`] expression copies; `None` if it is zero.
pub(super) fn copied_bit(exprs: &Exprs, finder: &mut PartFinder, id: ExprId, bit: u32) -> Option<(Node, u32)> {
    let extended = |value, bit: u32, sign| {
        let top = exprs.width(value) - 1;
        (bit <= top || sign == Sign::Signed).then(|| (Node::Expr(value), bit.min(top)))
    };
    let distance = |amount| exprs.constant(amount).and_then(Constant::to_u64).map_or(u32::MAX, saturate);
    match exprs[id].kind {
        ExprKind::Signal(signal) => Some((Node::Signal(signal), bit)),
        ExprKind::Slice { value, low } => Some((Node::Expr(value), low + bit)),
        ExprKind::Concat(parts) => {
            let (position, bit) = finder.find(exprs, parts, bit);
            Some((Node::Expr(exprs[parts][position]), bit))
        }
        ExprKind::Unary(UnaryOp::Extend(sign), value) => extended(value, bit, sign),
        ExprKind::Binary(BinaryOp::Shr(sign), value, amount) => {
            extended(value, bit.saturating_add(distance(amount)), sign)
        }
        ExprKind::Binary(BinaryOp::Shl, value, amount) => Some((Node::Expr(value), bit.checked_sub(distance(amount))?)),
        other => unreachable!("{other:?} does not copy bits"),
    }
}

fn saturate(value: u64) -> u32 {
    value.try_into().unwrap_or(u32::MAX)
}

pub(super) fn for_each_source(
    exprs: &Exprs,
    finder: &mut PartFinder,
    id: ExprId,
    bit: u32,
    mut visit: impl FnMut(Source),
) {
    match flow(exprs, id) {
        Flow::Copied => copied_bit(exprs, finder, id, bit).into_iter().for_each(|(node, bit)| visit((node, Some(bit)))),
        Flow::Parallel => {
            let mut is_control = matches!(exprs[id].kind, ExprKind::Mux { .. } | ExprKind::Select { .. });
            exprs.for_each_operand(id, |operand| {
                visit((Node::Expr(operand), (!std::mem::take(&mut is_control)).then_some(bit)));
            });
        }
        Flow::Mixed => exprs.for_each_operand(id, |operand| visit((Node::Expr(operand), None))),
    }
}
