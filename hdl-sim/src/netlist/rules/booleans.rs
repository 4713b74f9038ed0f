//! Logic on single bits. An inversion moves on towards the users, where a gate or a multiplexer takes it in for free.

use crate::netlist::graph::{Graph, Literal, NodeId};
use crate::netlist::op::Op;

impl Graph {
    pub(super) fn literal(&self, bit: NodeId) -> Literal {
        match self.with_constant(bit, Op::Xor) {
            Some((node, 1)) => !Literal::of(node),
            _ if bit == Self::ONE => !Literal::FALSE,
            _ => Literal::of(bit),
        }
    }

    /// The node of the literal that `build` gives.
    pub(super) fn gate(&mut self, build: impl FnOnce(&mut Self) -> Literal) -> NodeId {
        let Literal { node, inverted } = build(self);
        if inverted { self.intern(Op::Xor, 1, 0, [node, Self::ONE, Self::ZERO]) } else { node }
    }

    pub(super) fn both(&mut self, a: Literal, b: Literal) -> Literal {
        let (a, b) = if a.node > b.node { (a, b) } else { (b, a) };
        if b.node == Self::ZERO {
            return if b.inverted { a } else { b };
        }
        if a.node == b.node {
            return if a == b { a } else { Literal::FALSE };
        }
        if let Some(simpler) = self.both_patterns(a, b).or_else(|| self.decode(a, b)).or_else(|| self.decode(b, a)) {
            return simpler;
        }
        let mut plain = |op, a: Literal, b: Literal| Literal::of(self.intern(op, 1, 0, [a.node, b.node, Self::ZERO]));
        match (a.inverted, b.inverted) {
            (false, false) => plain(Op::And, a, b),
            (false, true) => plain(Op::AndNot, a, b),
            (true, false) => plain(Op::AndNot, b, a),
            (true, true) => !plain(Op::Or, a, b),
        }
    }

    /// The lines of a decoder share one gate, on the address. None of them wakes up while that is shut.
    fn decode(&mut self, enable: Literal, line: Literal) -> Option<Literal> {
        let (address, _) = self.with_constant(line.node, Op::Eq).filter(|_| !line.inverted)?;
        let (width, number) = (self.width(address), self.nodes[line.node as usize].operands[1]);
        if width > MOST_ADDRESS_BITS || *self.first_lines.entry((enable, address)).or_insert(number) == number {
            return None;
        }
        let nowhere = self.constant(1 << width);
        let gated = self.choice(enable, address, nowhere);
        Some(Literal::of(self.intern(Op::Eq, 1, 0, [gated, number, Self::ZERO])))
    }
}

const MOST_ADDRESS_BITS: u32 = 16;
