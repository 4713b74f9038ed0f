//! Multiplexers. The condition of each is one bit.

use crate::netlist::graph::{Graph, Literal, Node, NodeId};
use crate::netlist::op::Op;

impl Graph {
    /// `then` if `condition` is not 0.
    pub fn mux(&mut self, condition: NodeId, then: NodeId, otherwise: NodeId) -> NodeId {
        let condition = match self.width(condition) {
            1 => self.literal(condition),
            _ => {
                let is_zero = self.equals(condition, 0);
                !self.literal(is_zero)
            }
        };
        if condition.node == Self::ZERO {
            return self.choice(condition, then, otherwise);
        }
        let [then, otherwise] = [(then, condition), (otherwise, !condition)].map(|(arm, taken)| self.given(arm, taken));
        let merged = self.merged(condition, then, otherwise).or_else(|| self.merged(!condition, otherwise, then));
        let (condition, then, otherwise) = merged.unwrap_or((condition, then, otherwise));
        if self.width(then) > 1 || self.width(otherwise) > 1 {
            return self.choice(condition, then, otherwise);
        }
        for (taken, constant, other) in [(condition, then, otherwise), (!condition, otherwise, then)] {
            if let Some(is_high) = self.value(constant).map(|value| value == 1) {
                let other = self.literal(other).inverted_if(is_high);
                return self.gate(|this| this.both(!taken, other).inverted_if(is_high));
            }
        }
        self.choice(condition, then, otherwise)
    }

    pub(super) fn choice(&mut self, condition: Literal, then: NodeId, otherwise: NodeId) -> NodeId {
        let (then, otherwise) = if condition.inverted { (otherwise, then) } else { (then, otherwise) };
        if then == otherwise || condition.node == Self::ZERO {
            return otherwise;
        }
        self.intern(Op::Mux, self.width(then).max(self.width(otherwise)), 0, [condition.node, then, otherwise])
    }

    /// The condition and the two arms, if `node` chooses between constants.
    pub(super) fn between_constants(&self, node: NodeId) -> Option<(NodeId, [u64; 2])> {
        let Node { op, operands: [condition, then, otherwise], .. } = self.nodes[node as usize];
        if op == Op::Mux { Some((condition, [self.value(then)?, self.value(otherwise)?])) } else { None }
    }

    /// What an arm is while it is taken.
    fn given(&self, arm: NodeId, taken: Literal) -> NodeId {
        match self.nodes[arm as usize] {
            Node { op: Op::Mux, operands, .. } if operands[0] == taken.node => {
                operands[1 + usize::from(taken.inverted)]
            }
            _ if arm == taken.node && taken.inverted => Self::ZERO,
            _ if arm == taken.node => Self::ONE,
            _ => arm,
        }
    }

    /// Two that choose among only two values become one. The fields of a bundle then share the work on the conditions.
    fn merged(&mut self, outer: Literal, inner: NodeId, common: NodeId) -> Option<(Literal, NodeId, NodeId)> {
        let Node { op: Op::Mux, operands: [condition, then, otherwise], .. } = self.nodes[inner as usize] else {
            return None;
        };
        let (inner, other) = match common {
            _ if common == otherwise => (Literal::of(condition), then),
            _ if common == then => (!Literal::of(condition), otherwise),
            _ => return None,
        };
        Some((self.both(outer, inner), other, common))
    }

    pub fn select(&mut self, index: NodeId, options: Vec<NodeId>) -> NodeId {
        match (self.value(index), &options[..]) {
            (Some(index), _) => *options.get(index.try_into().unwrap_or(usize::MAX)).unwrap_or(&options[0]),
            (None, &[first, second, ..]) if self.width(index) == 1 => self.mux(index, second, first),
            (None, _) if options.iter().all(|&option| option == options[0]) => options[0],
            (None, _) => {
                let width = options.iter().map(|&option| self.width(option)).max().unwrap_or(1);
                let list = self.list(options);
                self.intern(Op::Select, width, self.width(index), [index, list, Self::ZERO])
            }
        }
    }
}
