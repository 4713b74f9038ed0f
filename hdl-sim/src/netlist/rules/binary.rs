//! Operations on two words.

use crate::netlist::graph::{Graph, Node, NodeId};
use crate::netlist::op::Op;

impl Graph {
    /// `width` is that of the left operand.
    pub fn binary(&mut self, op: Op, a: NodeId, b: NodeId, width: u32) -> NodeId {
        let commutes = matches!(op, Op::Add | Op::Mul | Op::And | Op::Or | Op::Xor | Op::Eq);
        let swap = commutes && (self.value(a).is_some(), a) > (self.value(b).is_some(), b);
        let (a, b) = if swap { (b, a) } else { (a, b) };
        let covers = |mask: u64| mask.trailing_ones() >= self.width(a);
        let are_bits = self.width(a) == 1 && self.width(b) == 1;
        let width = match (op, self.value(b)) {
            (Op::Add | Op::Sub | Op::Or | Op::Xor | Op::Shl | Op::Shr, Some(0)) => return a,
            (Op::And | Op::Mul | Op::Lt, Some(0)) => return Self::ZERO,
            (Op::And, Some(mask)) if covers(mask) => return a,
            (Op::Or, Some(mask)) if covers(mask) => return b,
            (Op::And | Op::Or, _) if a == b => return a,
            (Op::Eq, Some(value)) => return self.equals(a, value),
            (Op::Xor, Some(mask)) => return self.flip(a, mask),
            (Op::And, _) if are_bits => return self.gate(|this| this.both(this.literal(a), this.literal(b))),
            (Op::Or, _) if are_bits => return self.gate(|this| !this.both(!this.literal(a), !this.literal(b))),
            (Op::And, _) => return self.masked(a, b),
            (Op::Eq | Op::Lt, _) => 1,
            (Op::Or | Op::Xor, _) => self.width(a).max(self.width(b)),
            _ => width,
        };
        self.intern(op, width, 0, [a, b, Self::ZERO])
    }

    pub fn bitwise(&mut self, op: Op, a: NodeId, b: NodeId) -> NodeId {
        self.binary(op, a, b, 64)
    }

    pub fn not(&mut self, a: NodeId, width: u32) -> NodeId {
        self.flip(a, u64::MAX >> (64 - width))
    }

    /// The other operand and the constant, if `node` is `op` with a constant.
    pub(super) fn with_constant(&self, node: NodeId, op: Op) -> Option<(NodeId, u64)> {
        let Node { op: own, operands: [a, b, _], .. } = self.nodes[node as usize];
        if own == op { Some((a, self.value(b)?)) } else { None }
    }

    fn flip(&mut self, value: NodeId, mask: u64) -> NodeId {
        if let Some((inverted, ones)) = self.with_constant(value, Op::Or)
            && let Some((source, inner)) = self.with_constant(inverted, Op::Xor)
            && inner == mask
            && ones & !mask == 0
        {
            let kept = self.constant(!ones & u64::MAX >> (64 - self.width(source)));
            return self.bitwise(Op::And, source, kept);
        }
        let (value, mask) = self.with_constant(value, Op::Xor).map_or((value, mask), |it| (it.0, it.1 ^ mask));
        let mask = self.constant(mask);
        let width = self.width(value).max(self.width(mask));
        if mask == Self::ZERO { value } else { self.intern(Op::Xor, width, 0, [value, mask, Self::ZERO]) }
    }

    fn masked(&mut self, a: NodeId, b: NodeId) -> NodeId {
        for (value, mask) in [(a, b), (b, a)] {
            let covers = |ones: u64| ones.trailing_ones() >= self.width(value) && self.value(value).is_none();
            if let Some((cleared, _)) = self.with_constant(mask, Op::Xor).filter(|it| covers(it.1)) {
                return self.intern(Op::AndNot, self.width(value), 0, [value, cleared, Self::ZERO]);
            }
            if let Some((condition, [ones, 0])) = self.between_constants(mask)
                && covers(ones)
            {
                return self.mux(condition, value, Self::ZERO);
            }
        }
        self.intern(Op::And, self.width(a).min(self.width(b)), 0, [a, b, Self::ZERO])
    }
}
