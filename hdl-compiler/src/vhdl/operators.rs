//! Unary and binary operators, as `numeric_std` has them.

use hdl_core::ir::{BinaryOp, Sign, UnaryOp};

use super::kind::Kind;
use super::literal;
use super::place::{Level, Place};
use super::printer::Printer;
use crate::text::plan::{NodeId, Op};

impl Printer<'_> {
    pub fn negation(&mut self, node: NodeId, place: Place) {
        let op = self.plan.in_place(node);
        match op {
            Some(Op::Unary(UnaryOp::Not, inner)) => self.value(inner, place),
            Some(Op::Binary(BinaryOp::Eq, left, right)) => self.comparison(BinaryOp::Ne, left, right, place),
            Some(Op::Binary(BinaryOp::Ne, left, right)) => self.comparison(BinaryOp::Eq, left, right, place),
            _ if place.kind == Kind::Boolean && self.natural(node, op, place.kind) == Kind::Bit => {
                self.tested(place, " = '0'", |printer, place| printer.value(node, place));
            }
            _ => self.prefixed("not ", Level::Factor, node, place),
        }
    }

    fn prefixed(&mut self, operator: &str, level: Level, value: NodeId, place: Place) {
        self.enclose(level, place, |printer, place| {
            printer.out.push(operator);
            printer.value(value, place.at(Level::Primary));
        });
    }

    pub fn unary(&mut self, op: UnaryOp, value: NodeId, place: Place) {
        let reduction = match op {
            UnaryOp::Not => return self.negation(value, place),
            UnaryOp::Neg if place.kind == Kind::Bit => return self.value(value, place),
            UnaryOp::Neg if place.kind == Kind::Signed => return self.prefixed("-", Level::Delimiters, value, place),
            UnaryOp::Neg => return self.prefixed("0 - ", Level::Sum, value, Place { is_typed: false, ..place }),
            UnaryOp::All => "(and ",
            UnaryOp::Any => "(or ",
            UnaryOp::Parity => "(xor ",
            UnaryOp::Extend(_) => unreachable!("the plan spells an extension as a concatenation"),
        };
        self.out.push(reduction);
        self.value(value, Place::argument(self.own_kind(value), place.nesting).at(Level::Primary));
        self.out.push(")");
    }

    pub fn comparison(&mut self, op: BinaryOp, left: NodeId, right: NodeId, place: Place) {
        let kind = match op {
            BinaryOp::Lt(sign) | BinaryOp::Le(sign) | BinaryOp::Gt(sign) | BinaryOp::Ge(sign) => Kind::number(sign),
            _ => self.own_kind(if self.plan.graph.value(left).is_some() { right } else { left }),
        };
        let operator = if place.kind == Kind::Bit { symbol(op) } else { &symbol(op)[1..] };
        self.infix(operator, Level::Relation, [left, right], Place { kind, is_typed: false, ..place });
    }

    /// `std_logic` has no arithmetic.
    pub fn on_bits(&mut self, op: BinaryOp, left: NodeId, right: NodeId, place: Place) {
        match op {
            BinaryOp::Add | BinaryOp::Sub => self.binary(BinaryOp::Xor, left, right, place),
            BinaryOp::Mul => self.binary(BinaryOp::And, left, right, place),
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => self.binary(op, left, right, place),
            BinaryOp::Div(sign) | BinaryOp::Rem(sign) | BinaryOp::Shr(sign) => {
                self.lone(op, sign, [left, right], place)
            }
            _ => self.lone(op, Sign::Unsigned, [left, right], place),
        }
    }

    /// The only bit of an operation on vectors.
    fn lone(&mut self, op: BinaryOp, sign: Sign, [left, right]: [NodeId; 2], place: Place) {
        self.out.push("(or ");
        self.binary(op, left, right, Place::argument(Kind::number(sign), place.nesting).at(Level::Primary));
        self.out.push(")");
    }

    pub fn binary(&mut self, op: BinaryOp, left: NodeId, right: NodeId, place: Place) {
        let graph = &self.plan.graph;
        let untyped = Place { is_typed: false, ..place };
        match op {
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => {
                self.infix(symbol(op), Level::Logical(op), [left, right], place)
            }
            BinaryOp::Mul if let Some((_, left, right)) = self.factors(left, right) => {
                self.infix("*", Level::Product, [left, right], untyped);
            }
            BinaryOp::Mul => {
                self.out.push("resize(");
                self.infix("*", Level::Product, [left, right], Place::argument(place.kind, place.nesting));
                self.out.push(", ").number(graph.width(left).into()).push(")");
            }
            BinaryOp::Div(_) | BinaryOp::Rem(_) if graph.value(right).is_some() => {
                self.infix(symbol(op), Level::Product, [left, right], untyped);
            }
            BinaryOp::Div(_) | BinaryOp::Rem(_) => {
                self.helper(if matches!(op, BinaryOp::Div(_)) { "safe_div" } else { "safe_rem" }).push("(");
                self.arguments(left, right, false, place);
            }
            BinaryOp::Shl | BinaryOp::Shr(_) => {
                self.out.push(symbol(op)).push("(");
                self.value(left, Place { is_typed: place.is_typed, ..Place::argument(place.kind, place.nesting + 1) });
                self.out.push(",").gap(place.nesting + 1);
                self.natural_number(right, place.nesting + 1);
                self.out.push(")");
            }
            _ => self.infix(symbol(op), Level::Sum, [left, right], place),
        }
    }

    /// The operands are of the kind of `place`, and one of them settles the type of the other.
    fn infix(&mut self, operator: &str, level: Level, [left, right]: [NodeId; 2], place: Place) {
        let graph = &self.plan.graph;
        let leads = graph.value(left).is_none();
        let is_masked = level == Level::Relation && graph.masked(left).is_some();
        let takes_integers = !matches!(level, Level::Logical(_)) && !place.kind.is_scalar() && !is_masked;
        self.enclose(level, place, |printer, place| {
            printer.operand(left, takes_integers, Place { is_typed: place.is_typed || !leads, ..place });
            printer.out.gap(place.nesting).push(operator).push(" ");
            // `a - (b + c)` keeps its parentheses.
            let is_grouped =
                level == Level::Sum && !matches!(printer.plan.in_place(right), Some(Op::Binary(BinaryOp::Mul, ..)));
            let level = if is_grouped { Level::Product } else { level };
            printer.operand(right, takes_integers, Place { level, is_typed: place.is_typed || leads, ..place });
        });
    }

    fn operand(&mut self, node: NodeId, takes_integers: bool, place: Place) {
        let ty = self.plan.graph[node].ty;
        let Some(value) = self.plan.graph.value(node).filter(|&value| self.plan.variant(ty, value).is_none()) else {
            return self.value(node, place);
        };
        match literal::integer(value, place.kind, ty.width()).filter(|_| takes_integers) {
            Some(number) if number < 0 && place.level != Level::Relation => write!(self.out, "({number})"),
            Some(number) => write!(self.out, "{number}"),
            None => self.constant(ty, value, place.at(Level::Logical(BinaryOp::And))),
        }
    }
}

/// A comparison gives a `std_logic` with its `?`, and a `boolean` without.
pub fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Sub => "-",
        BinaryOp::Mul => "*",
        BinaryOp::Div(_) => "/",
        BinaryOp::Rem(_) => "rem",
        BinaryOp::And => "and",
        BinaryOp::Or => "or",
        BinaryOp::Xor => "xor",
        BinaryOp::Shl => "shift_left",
        BinaryOp::Shr(_) => "shift_right",
        BinaryOp::Eq => "?=",
        BinaryOp::Ne => "?/=",
        BinaryOp::Lt(_) => "?<",
        BinaryOp::Le(_) => "?<=",
        BinaryOp::Gt(_) => "?>",
        BinaryOp::Ge(_) => "?>=",
    }
}
