//! How much it costs a reader to meet a value written out.

use hdl_core::ir::{BinaryOp, UnaryOp};

use super::Allocator;
use crate::text::plan::graph::{NodeId, Op};

/// How often a small operation is repeated before it gets a net.
const MAX_REPEATS: u8 = 3;

impl Allocator<'_> {
    /// Whether it is written with no operator.
    pub(super) fn is_atom(&self, node: NodeId) -> bool {
        matches!(self.graph[node].op, Op::Constant(_) | Op::Unknown | Op::Net(_) | Op::Slice { .. })
            || self.wire_of(node).is_some()
    }

    pub(super) fn is_cheap(&self, node: NodeId, uses: u8) -> bool {
        let is_literal = |node: NodeId| match self.graph[node].op {
            Op::Unary(UnaryOp::Not, value) => self.is_atom(value),
            _ => self.is_atom(node),
        };
        match self.graph[node].op {
            Op::Slice { .. } | Op::Unary(UnaryOp::Not, _) | Op::Repeat(_) => true,
            Op::Binary(BinaryOp::Eq | BinaryOp::Ne, left, right) if self.graph.value(right).is_some() => {
                self.is_atom(left)
            }
            Op::Binary(BinaryOp::And | BinaryOp::Or, left, right) => {
                uses <= MAX_REPEATS && is_literal(left) && is_literal(right)
            }
            Op::Mux { condition, .. } if !matches!(self.graph[condition].op, Op::Mux { .. }) => {
                self.graph.as_condition(node).is_some() && (self.is_atom(condition) || self.is_cheap(condition, uses))
            }
            Op::Concat(parts) => {
                matches!(self.graph[parts], [fill, value] if self.is_fill(fill) && self.is_atom(value))
            }
            _ => false,
        }
    }

    fn is_fill(&self, node: NodeId) -> bool {
        matches!(self.graph[node].op, Op::Constant(_) | Op::Repeat(_))
    }

    /// Whether it fits in `depth` levels and `budget` nodes.
    pub(super) fn is_small(&self, node: NodeId, depth: u8, budget: &mut u8) -> bool {
        *budget = budget.saturating_sub(1);
        let mut fits = *budget > 0 && depth > 0;
        if !self.is_atom(node) {
            self.graph.for_each_operand(node, |operand| fits = fits && self.is_small(operand, depth - 1, budget));
        }
        fits
    }
}
