//! The IR's operators in those of the terms.

use hdl_core::ir::{BinaryOp, Constant, ExprId, ExprKind, Sign, UnaryOp};
use hdl_core::report::Result;
use hdl_sim::flat::{InstanceIndex, Place};

use super::Encoder;
use crate::terms::{Node, Term, Terms};

impl Encoder<'_> {
    pub(super) fn build_expr(&mut self, instance: InstanceIndex, id: ExprId) -> Result<Term> {
        let (module, mut ids) = (self.hierarchy.module(instance), Vec::new());
        module.exprs.for_each_operand(id, |operand| ids.push(operand));
        let operands = ids.into_iter().map(|operand| self.expr(instance, operand)).collect::<Result<Vec<_>>>()?;
        let (terms, width) = (self.terms(), module.exprs.width(id));
        Ok(match module.exprs[id].kind {
            ExprKind::Signal(signal) => self.signal(instance, signal)?,
            ExprKind::Constant(value) => terms.constant(value, width),
            ExprKind::Unary(op, _) => unary(terms, op, operands[0], width),
            ExprKind::Binary(op @ (BinaryOp::Div(_) | BinaryOp::Rem(_)), ..) => {
                let result = terms.binary(op, operands[0], operands[1]);
                let is_by_zero = terms.compare(BinaryOp::Eq, operands[1], Constant::ZERO);
                let what = format!("a division by zero in `{}`", self.hierarchy.path(instance));
                self.unless_open(result, is_by_zero, None, (what, module.locator))
            }
            ExprKind::Binary(op, ..) if op.is_shift() => shift(terms, op, operands[0], operands[1]),
            ExprKind::Binary(op, ..) => terms.binary(op, operands[0], operands[1]),
            ExprKind::Slice { low, .. } => terms.slice(operands[0], low, width),
            ExprKind::Concat(_) => terms.concat(&operands),
            ExprKind::Mux { .. } => terms.choice(operands[0], operands[1], operands[2]),
            ExprKind::Select { .. } => select(terms, operands[0], &operands[1..]),
            ExprKind::Member(..) | ExprKind::Element { .. } | ExprKind::Aggregate(_) => {
                unreachable!("the low form has no aggregates")
            }
        })
    }

    /// If `term` is the division that was just built, `wire` is where a replay forces it.
    pub(super) fn claim_division(&mut self, wire: Place, term: Term) {
        let open = if let Node::Choice(_, open, _) = self.system.terms.node(term) { open } else { term };
        if let Some(division) = self.system.origins.open_values.last_mut().filter(|it| it.value == open) {
            division.place.get_or_insert(wire);
        }
    }
}

fn unary(terms: &mut Terms, op: UnaryOp, value: Term, width: u32) -> Term {
    match op {
        UnaryOp::Not => terms.not(value),
        UnaryOp::Neg => {
            let zero = terms.number(0, width);
            terms.binary(BinaryOp::Sub, zero, value)
        }
        UnaryOp::All => terms.compare(BinaryOp::Eq, value, Constant::ones(terms.width(value))),
        UnaryOp::Any => terms.compare(BinaryOp::Ne, value, Constant::ZERO),
        UnaryOp::Parity => parity(terms, value),
        UnaryOp::Extend(sign) => terms.extend(sign, value, width),
    }
}

fn parity(terms: &mut Terms, mut value: Term) -> Term {
    while terms.width(value) > 1 {
        let half = terms.width(value).div_ceil(2);
        let even = terms.extend(Sign::Unsigned, value, 2 * half);
        let [low, high] = [0, half].map(|low| terms.slice(even, low, half));
        value = terms.binary(BinaryOp::Xor, low, high);
    }
    value
}

fn shift(terms: &mut Terms, op: BinaryOp, value: Term, amount: Term) -> Term {
    let (width, sign) = (terms.width(value), if let BinaryOp::Shr(sign) = op { sign } else { Sign::Unsigned });
    let common = width.max(terms.width(amount));
    let (value, amount) = (terms.extend(sign, value, common), terms.extend(Sign::Unsigned, amount, common));
    let shifted = terms.binary(op, value, amount);
    terms.slice(shifted, 0, width)
}

/// A tree with a level for each bit of the index. Where there is no option, it has the first.
pub(super) fn select(terms: &mut Terms, index: Term, options: &[Term]) -> Term {
    let (mut level, mut used, width) = (options.to_vec(), 0, terms.width(index));
    while level.len() > 1 && used < width {
        let bit = terms.slice(index, used, 1);
        level = level.chunks(2).map(|pair| terms.choice(bit, *pair.get(1).unwrap_or(&options[0]), pair[0])).collect();
        used += 1;
    }
    if used == width {
        return level[0];
    }
    let rest = terms.slice(index, used, width - used);
    let is_in_range = terms.compare(BinaryOp::Eq, rest, Constant::ZERO);
    terms.choice(is_in_range, level[0], options[0])
}
