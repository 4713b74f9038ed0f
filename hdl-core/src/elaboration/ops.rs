//! Operators on values that have widths, and the right ones. Constants fold, so they work outside elaboration too.

use super::context;
use super::frame::Frame;
use super::raw::Raw;
use super::site::Site;
use crate::ir::{BinaryOp, Constant, ExprId, ExprKind, Locator, MAX_WIDTH, Sign, Type, UnaryOp, eval};

/// `fold` gives the result if all operands are constants, and `build` makes the expression if not.
fn apply(
    ty: Type,
    operands: &[Raw],
    site: Site,
    fold: impl FnOnce(&[Constant]) -> Constant,
    build: impl FnOnce(&mut Frame, Vec<ExprId>) -> ExprId,
) -> Raw {
    if operands.iter().any(|operand| operand.is_poison()) {
        return Raw::poison(ty);
    }
    if let Some(values) = operands.iter().map(|operand| operand.bits()).collect::<Option<Vec<_>>>() {
        return Raw::constant(ty, fold(&values));
    }
    context::with(site, |design| {
        let Some(operands) = operands.iter().map(|&operand| design.operand(operand, site)).collect() else {
            return Raw::poison(ty);
        };
        let expr = build(design.frame(), operands);
        design.frame().raw(expr, ty)
    })
}

/// A number type, unless it would be too wide.
pub(crate) fn number_type(sign: Sign, width: u128, site: Site) -> Option<Type> {
    let Some(width) = u32::try_from(width).ok().filter(|&width| width <= MAX_WIDTH) else {
        context::error(
            site,
            format!("{width} bits are too wide for a signal"),
            format!("the limit is {MAX_WIDTH} bits"),
        );
        return None;
    };
    Some(if sign == Sign::Signed { Type::sint(width) } else { Type::uint(width) })
}

/// `ty` is the result's type.
pub(crate) fn unary(op: UnaryOp, value: Raw, ty: Type, site: Site) -> Raw {
    let fold = |values: &[Constant]| eval::unary(op, values[0], value.width(), ty.width());
    apply(ty, &[value], site, fold, |frame, operands| frame.expr(ExprKind::Unary(op, operands[0]), ty))
}

/// Reads the operands with the sign of the left one, whichever `op` names.
pub(crate) fn binary(op: BinaryOp, left: Raw, right: Raw, site: Site) -> Raw {
    let op = match op {
        BinaryOp::Div(_) => BinaryOp::Div(left.sign()),
        BinaryOp::Rem(_) => BinaryOp::Rem(left.sign()),
        BinaryOp::Shr(_) => BinaryOp::Shr(left.sign()),
        BinaryOp::Lt(_) => BinaryOp::Lt(left.sign()),
        BinaryOp::Le(_) => BinaryOp::Le(left.sign()),
        BinaryOp::Gt(_) => BinaryOp::Gt(left.sign()),
        BinaryOp::Ge(_) => BinaryOp::Ge(left.sign()),
        signless => signless,
    };
    let ty = if op.is_comparison() { Type::BOOL } else { left.ty };
    let fold = |values: &[Constant]| eval::binary(op, values[0], values[1], left.width());
    apply(ty, &[left, right], site, fold, |frame, it| frame.expr(ExprKind::Binary(op, it[0], it[1]), ty))
}

pub(crate) fn not(bit: Raw, site: Site) -> Raw {
    unary(UnaryOp::Not, bit, Type::BOOL, site)
}

/// Whether all of `bits` are high (`And`), or any (`Or`).
pub(crate) fn reduce(op: BinaryOp, bits: impl IntoIterator<Item = Raw>, site: Site) -> Raw {
    let identity = Raw::bool(op == BinaryOp::And);
    let bits = bits.into_iter().filter(|&bit| bit != identity);
    bits.reduce(|left, right| binary(op, left, right, site)).unwrap_or(identity)
}

/// As many bits as `ty` has, from bit `low` up.
pub(crate) fn slice(value: Raw, low: u32, ty: Type, site: Site) -> Raw {
    if ty.width() == 0 {
        return Raw::constant(ty, Constant::ZERO);
    }
    let fold = |values: &[Constant]| eval::slice(values[0], low, ty.width());
    apply(ty, &[value], site, fold, |frame, operands| frame.slice(operands[0], low, ty.width()))
}

/// Extends by the value's own sign, or truncates.
pub(crate) fn resize(value: Raw, ty: Type, site: Site) -> Raw {
    if ty.width() <= value.width() {
        slice(value, 0, ty, site)
    } else {
        unary(UnaryOp::Extend(value.sign()), value, ty, site)
    }
}

/// The first is the most significant.
pub(crate) fn concat(mut parts: Vec<Raw>, site: Site) -> Raw {
    parts.retain(|part| part.width() > 0 || part.is_poison());
    let Some(ty) = number_type(Sign::Unsigned, parts.iter().map(|part| u128::from(part.width())).sum(), site) else {
        return Raw::poison(Type::uint(0));
    };
    if let [only] = parts[..] {
        return only.retyped(ty);
    }
    let fold = |values: &[Constant]| eval::concat(values.iter().zip(&parts).map(|(&bits, part)| (bits, part.width())));
    apply(ty, &parts, site, fold, |frame, operands| {
        let operands = frame.list(operands);
        frame.expr(ExprKind::Concat(operands), ty)
    })
}

/// `branch` is the place of the `if` or of the arm.
pub(crate) fn mux(condition: Raw, then: Raw, otherwise: Raw, branch: Locator, site: Site) -> Raw {
    // The side that is never chosen must not close a combinational loop.
    if let Some(bit) = condition.bits() {
        return if bit == Constant::ONE { then } else { otherwise };
    }
    let fold = |_: &[Constant]| unreachable!("a constant condition has returned");
    apply(then.ty, &[condition, then, otherwise], site, fold, |frame, it| {
        let branch = frame.branch(branch).into();
        frame.expr(ExprKind::Mux { condition: it[0], then: it[1], otherwise: it[2], branch }, then.ty)
    })
}

/// There is at least one option. A constant index stays unfolded: out of range, a write must not reach option 0.
pub(crate) fn select(index: Raw, options: &[Raw], site: Site) -> Raw {
    let ty = options[0].ty;
    let fold = |values: &[Constant]| values[1 + eval::selected(values[0], options.len())];
    apply(ty, &[&[index], options].concat(), site, fold, |frame, mut operands| {
        let index = operands.remove(0);
        let options = frame.list(operands);
        frame.expr(ExprKind::Select { index, options }, ty)
    })
}
