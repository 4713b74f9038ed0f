//! Expressions whose value no context can change.
//!
//! Verilog widens an operand to the widest thing around it, and makes it unsigned if anything around it is.
//! Here every operand is already as wide as what is around it, and every net and result is unsigned: a signed
//! operator has `$signed` on its operands and `$unsigned` on its result, and neither lets the context through.

use hdl_core::ir::{BinaryOp, Constant, Sign, Type, UnaryOp, eval};

use super::operators::{Within, binary_symbol, is_bitwise, needs_parentheses, unary_symbol};
use super::printer::Printer;
use crate::text::plan::{NetId, NodeId, Op};

/// Verilator limits the count of a repetition.
const MAX_COPIES: u32 = 4096;

impl Printer<'_> {
    pub fn value(&mut self, node: NodeId) {
        self.operand(node, Within::Delimiters, 0);
    }

    pub fn assigned(&mut self, node: NodeId) {
        self.operand(node, Within::Assignment, 0);
    }

    /// The right side of an assignment to `net`, which may be the home of `node`.
    pub fn driver(&mut self, net: NetId, node: NodeId) {
        if self.plan.home(node) == Some(net) {
            self.operation(node, Within::Assignment, 0)
        } else {
            self.assigned(node)
        }
    }

    /// A node that the plan has given a name.
    pub fn name(&mut self, node: NodeId) {
        self.net(self.plan.home(node).expect("what is sliced, indexed or waited on has a net"));
    }

    pub fn choice_condition(&mut self, node: NodeId) {
        self.operand(node, Within::Choice, 2);
    }

    /// Conditions, each perhaps negated, with `join` between them.
    pub fn terms(&mut self, terms: &[(NodeId, bool)], join: BinaryOp) {
        let within = if terms.len() == 1 { Within::Delimiters } else { Within::Left(join) };
        for (position, &(condition, negated)) in terms.iter().enumerate() {
            if position > 0 {
                self.out.gap(0).push(binary_symbol(join, 1).0).push(" ");
            }
            self.condition(condition, negated, within, 0);
        }
    }

    fn condition(&mut self, node: NodeId, negated: bool, within: Within, nesting: u32) {
        match self.plan.in_place(node) {
            _ if !negated => self.operand(node, within, nesting),
            Some(Op::Unary(UnaryOp::Not, inner)) => self.operand(inner, within, nesting),
            Some(Op::Binary(BinaryOp::Eq, left, right)) => self.binary(BinaryOp::Ne, left, right, within, nesting),
            Some(Op::Binary(BinaryOp::Ne, left, right)) => self.binary(BinaryOp::Eq, left, right, within, nesting),
            _ => self.enclose(within == Within::Unary, nesting, |printer, nesting| {
                printer.out.push("!");
                printer.operand(node, Within::Unary, nesting);
            }),
        }
    }

    pub fn signed(&mut self, node: NodeId, nesting: u32) {
        let width = self.plan.graph.width(node);
        match self.plan.graph.value(node) {
            Some(value) if !value.bit(width - 1) => self.literal(value, width, true, false),
            Some(value) if let Some(magnitude) = magnitude(value, width) => {
                self.out.push("-");
                self.literal(magnitude, width, true, false);
            }
            _ => {
                self.out.push("$signed(");
                self.operand(node, Within::Delimiters, nesting + 1);
                self.out.push(")");
            }
        }
    }

    fn operand(&mut self, node: NodeId, within: Within, nesting: u32) {
        match self.plan.in_place(node) {
            Some(_) => self.operation(node, within, nesting),
            None => self.name(node),
        }
    }

    fn operation(&mut self, node: NodeId, within: Within, nesting: u32) {
        let graph = &self.plan.graph;
        match graph[node].op {
            Op::Constant(value) => self.constant(graph[node].ty, value, within),
            Op::Unknown => _ = self.out.push(&format!("{}'bx", graph.width(node))),
            Op::Net(net) => _ = self.net(net),
            Op::Unary(UnaryOp::Not, value) if graph.width(value) == 1 => self.condition(value, true, within, nesting),
            Op::Mux { .. } if let Some((condition, negated)) = graph.as_condition(node) => {
                self.condition(condition, negated, within, nesting);
            }
            Op::Unary(op, value) => {
                // Next to a binary operator, a reduction would look like part of it, and two signs like a decrement.
                let enclosed = within == Within::Unary
                    || (op != UnaryOp::Not && matches!(within, Within::Left(_) | Within::Right(_)));
                self.enclose(enclosed, nesting, |printer, nesting| {
                    printer.out.push(unary_symbol(op));
                    printer.operand(value, Within::Unary, nesting);
                });
            }
            Op::Binary(op, left, right) => self.binary(op, left, right, within, nesting),
            Op::Slice { value, low } => {
                self.name(value);
                self.bits(low, graph.width(node));
            }
            Op::Bit { value, index } => {
                self.name(value);
                self.index(index);
            }
            Op::Word { memory, address } => {
                self.out.push(&self.plan.names.memories[memory]);
                self.index(address);
            }
            Op::Concat(_) => {
                let mut runs = Vec::new();
                self.gather_runs(node, &mut runs);
                if let Some(path) = self.system.and_then(|system| self.packed(system, &runs)) {
                    self.out.push(path);
                    return;
                }
                self.out.push("{");
                self.parts(runs, nesting + 1);
                self.out.push("}");
            }
            Op::Repeat(value) => self.copies(value, graph.width(node) / graph.width(value), nesting),
            Op::Mux { condition, then, otherwise, .. } => {
                self.enclose(
                    !matches!(within, Within::Assignment | Within::Delimiters),
                    nesting,
                    |printer, nesting| {
                        printer.operand(condition, Within::Choice, nesting + 2);
                        printer.out.gap(nesting + 1).push("? ");
                        printer.operand(then, Within::Choice, nesting + 2);
                        printer.out.gap(nesting).push(": ");
                        let continues = matches!(printer.plan.in_place(otherwise), Some(Op::Mux { .. }))
                            && graph.as_condition(otherwise).is_none();
                        printer.operand(otherwise, Within::Delimiters, nesting + if continues { 0 } else { 2 });
                    },
                );
            }
        }
    }

    pub fn index(&mut self, index: NodeId) {
        self.out.push("[");
        self.value(index);
        self.out.push("]");
    }

    fn enclose(&mut self, enclosed: bool, nesting: u32, write: impl FnOnce(&mut Self, u32)) {
        self.out.push(if enclosed { "(" } else { "" });
        write(self, nesting + u32::from(enclosed));
        self.out.push(if enclosed { ")" } else { "" });
    }

    fn copies(&mut self, value: NodeId, count: u32, nesting: u32) {
        self.out.push("{").number(count.into()).push("{");
        self.operand(value, Within::Delimiters, nesting + 1);
        self.out.push("}}");
    }

    fn parts(&mut self, runs: Vec<(NodeId, u32)>, nesting: u32) {
        for (position, (part, count)) in runs.into_iter().enumerate() {
            if position > 0 {
                self.out.push(",").gap(nesting);
            }
            match count {
                1 => self.operand(part, Within::Delimiters, nesting + 1),
                _ => self.copies(part, count, nesting + 1),
            }
        }
    }

    /// The parts of a concatenation and of those inside it, and how many copies of each follow one another.
    fn gather_runs(&self, concat: NodeId, runs: &mut Vec<(NodeId, u32)>) {
        let graph = &self.plan.graph;
        let Op::Concat(parts) = graph[concat].op else { return };
        for &part in &graph[parts] {
            let (value, count) = match self.plan.in_place(part) {
                Some(Op::Concat(_)) => {
                    self.gather_runs(part, runs);
                    continue;
                }
                Some(Op::Repeat(value)) => (value, graph.width(part) / graph.width(value)),
                _ => (part, 1),
            };
            match runs.last_mut() {
                Some((last, copies)) if *last == value && *copies + count <= MAX_COPIES => *copies += count,
                _ => runs.push((value, count)),
            }
        }
    }

    pub fn label(&mut self, ty: Type, value: Constant) {
        self.constant(ty, value, Within::Delimiters);
    }

    fn is_variant(&self, node: NodeId) -> bool {
        let graph = &self.plan.graph;
        graph.value(node).is_some_and(|value| self.variant(graph[node].ty, value).is_some())
    }

    fn constant(&mut self, ty: Type, value: Constant, within: Within) {
        let is_pattern = matches!(within, Within::Left(op) | Within::Right(op) if is_bitwise(op));
        if let Some(variant) = self.variant(ty, value) {
            self.out.push(variant);
        } else if let Some(magnitude) = magnitude(value, ty.width()).filter(|_| ty.is_signed() && !is_pattern) {
            self.enclose(matches!(within, Within::Unary | Within::Right(BinaryOp::Sub)), 0, |printer, _| {
                printer.out.push("-");
                printer.literal(magnitude, ty.width(), false, false);
            });
        } else {
            self.literal(value, ty.width(), false, is_pattern);
        }
    }

    fn binary(&mut self, op: BinaryOp, left: NodeId, right: NodeId, within: Within, nesting: u32) {
        let graph = &self.plan.graph;
        let (symbol, sign) = binary_symbol(op, graph.width(left));
        let isolated = sign == Sign::Signed && !op.is_comparison() && within != Within::Assignment;
        self.out.push(if isolated { "$unsigned" } else { "" });
        let enclosed = isolated || needs_parentheses(op, within);
        // A chain of one operator breaks evenly, and before anything inside its terms does.
        let nesting = nesting
            + u32::from(!enclosed && matches!(within, Within::Left(outer) | Within::Right(outer) if outer != op));
        self.enclose(enclosed, nesting, |printer, nesting| {
            match sign {
                Sign::Signed => printer.signed(left, nesting),
                Sign::Unsigned => printer.operand(left, Within::Left(op), nesting),
            }
            printer.out.gap(nesting).push(symbol).push(" ");
            match graph.value(right).and_then(Constant::to_u64) {
                Some(amount) if op.is_shift() => _ = printer.out.number(amount),
                Some(bits)
                    if matches!(op, BinaryOp::Eq | BinaryOp::Ne)
                        && graph.masked(left).is_some()
                        && !printer.is_variant(right) =>
                {
                    write!(printer.out, "{}'h{bits:x}", graph.width(right));
                }
                _ if sign == Sign::Signed && !op.is_shift() => printer.signed(right, nesting),
                _ => printer.operand(right, Within::Right(op), nesting),
            }
        });
    }
}

/// The size of a negative number whose negation fits.
fn magnitude(value: Constant, width: u32) -> Option<Constant> {
    let negated = value.bit(width - 1).then(|| eval::unary(UnaryOp::Neg, value, width, width));
    negated.filter(|negated| !negated.bit(width - 1))
}
