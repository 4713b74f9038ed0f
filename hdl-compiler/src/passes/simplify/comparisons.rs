//! Rules for comparisons. One whose outcome is fixed must go, since lint tools warn of it.

use hdl_core::ir::{BinaryOp, Constant, ExprId, ExprKind, Sign, Type, UnaryOp, eval};

use super::builder::{Builder, resized};

/// How many `&&`s are looked through for an equality.
const DEEPEST_CONJUNCTION: u32 = 3;

/// The sign that an ordering reads its operands with; `None` for `==` and `!=`.
fn ordering_sign(op: BinaryOp) -> Option<Sign> {
    match op {
        BinaryOp::Lt(sign) | BinaryOp::Le(sign) | BinaryOp::Gt(sign) | BinaryOp::Ge(sign) => Some(sign),
        _ => None,
    }
}

/// The comparison that gives the same answer before its operands are extended, where their range stays in one piece.
fn before_extension(op: BinaryOp, extension: Sign) -> Option<BinaryOp> {
    use BinaryOp::*;
    Some(match op {
        _ if extension == Sign::Signed && ordering_sign(op) == Some(Sign::Unsigned) => return None,
        Lt(_) => Lt(extension),
        Le(_) => Le(extension),
        Gt(_) => Gt(extension),
        Ge(_) => Ge(extension),
        _ => op,
    })
}

/// The least and the greatest value.
fn extremes(sign: Sign, width: u32) -> [Constant; 2] {
    match sign {
        Sign::Unsigned => [Constant::ZERO, Constant::ones(width)],
        Sign::Signed => {
            let greatest = Constant::ones(width - 1);
            [eval::unary(UnaryOp::Not, greatest, width, width), greatest]
        }
    }
}

impl Builder {
    fn truth(&mut self, value: Constant) -> ExprId {
        self.constant(value, Type::BOOL)
    }

    /// Whether `condition` holds only while what `test` compares with a constant equals another constant.
    pub(super) fn rules_out(&self, condition: ExprId, test: ExprId) -> bool {
        self.equality(test).is_some_and(|equality| self.contradicts(condition, equality, DEEPEST_CONJUNCTION))
    }

    fn contradicts(&self, condition: ExprId, equality: (ExprId, Constant), levels: u32) -> bool {
        match self.exprs[condition].kind {
            ExprKind::Binary(BinaryOp::And, left, right) if levels > 0 => {
                [left, right].into_iter().any(|term| self.contradicts(term, equality, levels - 1))
            }
            _ => self.equality(condition).is_some_and(|(value, bits)| value == equality.0 && bits != equality.1),
        }
    }

    fn equality(&self, id: ExprId) -> Option<(ExprId, Constant)> {
        let ExprKind::Binary(BinaryOp::Eq, value, constant) = self.exprs[id].kind else { return None };
        Some((value, self.exprs.constant(constant)?))
    }

    /// At most one operand is a constant.
    pub(super) fn comparison(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Option<ExprId> {
        if left == right {
            return Some(self.truth(eval::binary(op, Constant::ZERO, Constant::ZERO, 1)));
        }
        match (self.exprs.constant(left), self.exprs.constant(right)) {
            (_, Some(bound)) => self.against_constant(op, left, (right, bound), false),
            (Some(bound), _) => self.against_constant(op, right, (left, bound), true),
            (None, None) => {
                let ((sign, left), (other_sign, right)) = (self.extended(left)?, self.extended(right)?);
                let op = before_extension(op, sign).filter(|_| sign == other_sign)?;
                let ty = resized(self.exprs[left].ty, self.width(left).max(self.width(right)));
                let (left, right) = (self.extend(sign, left, ty), self.extend(sign, right, ty));
                Some(self.binary(op, left, right, Type::BOOL))
            }
        }
    }

    fn against_constant(
        &mut self,
        op: BinaryOp,
        value: ExprId,
        (constant, bound): (ExprId, Constant),
        is_constant_first: bool,
    ) -> Option<ExprId> {
        let width = self.width(value);
        let outcome = |value| match is_constant_first {
            true => eval::binary(op, bound, value, width),
            false => eval::binary(op, value, bound, width),
        };
        if let Some(sign) = ordering_sign(op) {
            let [at_least, at_greatest] = extremes(sign, width).map(outcome);
            if at_least == at_greatest {
                return Some(self.truth(at_least));
            }
        }
        if self.is_variant(constant) {
            return None;
        }
        if width == 1 {
            return Some(if outcome(Constant::ONE) == Constant::ONE { value } else { self.not(value) });
        }
        let (sign, inner) = self.extended(value)?;
        let (narrow_op, inner_width) = (before_extension(op, sign)?, self.width(inner));
        if eval::unary(UnaryOp::Extend(sign), eval::slice(bound, 0, inner_width), inner_width, width) != bound {
            // The bound lies outside the operand's range, so any value of the operand gives the answer.
            return Some(self.truth(outcome(Constant::ZERO)));
        }
        let narrow = self.truncate(constant, inner_width);
        let (left, right) = if is_constant_first { (narrow, inner) } else { (inner, narrow) };
        Some(self.binary(narrow_op, left, right, Type::BOOL))
    }
}
