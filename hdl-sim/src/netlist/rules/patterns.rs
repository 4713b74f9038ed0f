//! Tests of some bits of a word against constants. Any number of them on one word become a mask and a comparison.

use crate::netlist::graph::{Graph, Literal, Node, NodeId};
use crate::netlist::op::Op;

const MOST_STEPS: usize = 8;

/// It holds if `source & mask == value`.
#[derive(Clone, Copy)]
struct Pattern {
    source: NodeId,
    mask: u64,
    value: u64,
}

impl Pattern {
    fn decided(holds: bool) -> Self {
        Self { source: Graph::ZERO, mask: 0, value: u64::from(!holds) }
    }

    /// The rest of it, given that the bits of `known` are as in `bits`.
    fn given(self, known: u64, bits: u64) -> Self {
        let rest = Self { mask: self.mask & !known, value: self.value & !known, ..self };
        if (bits & self.mask ^ self.value) & known == 0 { rest } else { Self::decided(false) }
    }

    fn on(self, source: NodeId) -> Self {
        if self.source == Graph::ZERO { self } else { Self { source, ..self } }
    }

    /// What it asks of the two parts of a join.
    fn halves(self, [high, low]: [NodeId; 2], split: u8) -> [Self; 2] {
        let (Self { mask, value, .. }, below) = (self, (1 << split) - 1);
        [
            Self { source: high, mask: mask >> split, value: value >> split },
            Self { source: low, mask: mask & below, value: value & below },
        ]
    }
}

impl Graph {
    pub(super) fn equals(&mut self, source: NodeId, value: u64) -> NodeId {
        self.gate(|this| this.test_parts(Pattern { source, mask: u64::MAX, value }))
    }

    /// To ask whether all bits are set, or none, the parts of a word need not be joined.
    fn test_parts(&mut self, pattern: Pattern) -> Literal {
        let pattern = self.traced(pattern);
        let Node { op, width, immediate, operands: [high, low, _] } = self.nodes[pattern.source as usize];
        let is_whole = pattern.mask.count_ones() == u32::from(width);
        if op != Op::Join || !is_whole || (pattern.value != 0 && pattern.value != pattern.mask) {
            return self.test(pattern);
        }
        let [high, low] = pattern.halves([high, low], immediate).map(|half| self.test_parts(half));
        self.both(high, low)
    }

    pub(super) fn both_patterns(&mut self, a: Literal, b: Literal) -> Option<Literal> {
        let (a, b) = (self.pattern(a)?, self.pattern(b)?);
        (a.source == b.source && a.mask != 0 && b.mask != 0).then(|| match (a.value ^ b.value) & a.mask & b.mask {
            0 => self.test(Pattern { source: a.source, mask: a.mask | b.mask, value: a.value | b.value }),
            _ => Literal::FALSE,
        })
    }

    fn pattern(&self, Literal { node, inverted }: Literal) -> Option<Pattern> {
        let (source, value) = match self.with_constant(node, Op::Eq) {
            Some(comparison) if !inverted => comparison,
            None if self.nodes[node as usize].op == Op::Slice => (node, u64::from(!inverted)),
            _ => return None,
        };
        Some(self.traced(Pattern { source, mask: u64::MAX, value }))
    }

    /// The same test, on the word that its bits come from.
    fn traced(&self, mut pattern: Pattern) -> Pattern {
        for _ in 0..MOST_STEPS {
            pattern = self.within_width(pattern);
            let Some(earlier) = self.step_back(pattern) else { return pattern };
            pattern = earlier;
        }
        self.within_width(pattern)
    }

    fn within_width(&self, pattern: Pattern) -> Pattern {
        let pattern = match self.value(pattern.source) {
            Some(value) => pattern.given(u64::MAX, value),
            None => pattern.given(!(u64::MAX >> (64 - self.width(pattern.source))), 0),
        };
        if pattern.mask == 0 { Pattern::decided(pattern.value == 0) } else { pattern }
    }

    fn step_back(&self, pattern: Pattern) -> Option<Pattern> {
        let Pattern { source, mask, value } = pattern;
        let Node { op, immediate, operands: [a, b, _], .. } = self.nodes[source as usize];
        Some(match op {
            Op::Slice => Pattern { source: a, mask: mask << immediate, value: value << immediate },
            Op::Xor => Pattern { source: a, mask, value: value ^ self.value(b)? & mask },
            Op::And => pattern.given(!self.value(b)?, 0).on(a),
            Op::Or => pattern.given(self.value(b)?, u64::MAX).on(a),
            Op::Join => match pattern.halves([a, b], immediate).map(|half| self.within_width(half)) {
                [Pattern { mask: 0, value: 0, .. }, other] | [other, Pattern { mask: 0, value: 0, .. }] => other,
                [Pattern { mask: 0, .. }, _] | [_, Pattern { mask: 0, .. }] => Pattern::decided(false),
                _ => return None,
            },
            Op::Mux => match self.between_constants(source)?.1.map(|arm| arm & mask == value) {
                [then, otherwise] if then == otherwise => Pattern::decided(then),
                [then, _] => Pattern { source: a, mask: 1, value: then.into() },
            },
            _ => return None,
        })
    }

    fn test(&mut self, Pattern { source, mask, value }: Pattern) -> Literal {
        if mask == 0 {
            return Literal::FALSE.inverted_if(value == 0);
        }
        let is_field = (mask >> mask.trailing_zeros()).wrapping_add(1) & mask >> mask.trailing_zeros() == 0;
        // A small constant is part of an instruction, and a large one is not.
        let low = if is_field || mask >> 31 != 0 { mask.trailing_zeros() } else { 0 };
        let span = if is_field { mask.count_ones() } else { self.width(source) - low };
        let mut bits = self.plain_slice(source, low, span);
        if mask.is_power_of_two() {
            return self.literal(bits).inverted_if(value == 0);
        }
        if !is_field {
            let mask = self.constant(mask >> low);
            bits = self.intern(Op::And, self.width(mask), 0, [bits, mask, Self::ZERO]);
        }
        let value = self.constant(value >> low);
        Literal::of(self.intern(Op::Eq, 1, 0, [bits, value, Self::ZERO]))
    }
}
