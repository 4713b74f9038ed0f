//! Cuts words apart and joins them.

use crate::netlist::graph::{Graph, Node, NodeId};
use crate::netlist::op::Op;

/// Enough to reach any bit of a word that was joined bit by bit.
const MOST_STEPS: usize = 80;

impl Graph {
    pub fn slice(&mut self, mut value: NodeId, mut low: u32, mut width: u32) -> NodeId {
        for _ in 0..MOST_STEPS {
            let Node { op, width: own, immediate, operands: [a, b, _] } = self.nodes[value as usize];
            let split = u32::from(immediate);
            width = width.min(u32::from(own).saturating_sub(low));
            if width == 0 || width == u32::from(own) {
                break;
            }
            let ones = u64::MAX >> (64 - width);
            let part = |word: u64| word >> low & ones;
            let mask = matches!(op, Op::And | Op::Or | Op::Xor).then(|| self.value(b).map(part)).flatten();
            (value, low) = match (op, mask) {
                (Op::Slice, _) => (a, split + low),
                (Op::Join, _) if low >= split => (a, low - split),
                (Op::Join, _) if low + width <= split => (b, low),
                (Op::SignExtend, _) if low + width <= split => (a, low),
                (Op::Or | Op::Xor, Some(0)) => (a, low),
                (Op::And, Some(mask)) if mask == ones => (a, low),
                (Op::And, Some(0)) => return Self::ZERO,
                (Op::Or, Some(mask)) if mask == ones => return self.constant(ones),
                (Op::Xor, Some(1)) if width == 1 => {
                    let bit = self.plain_slice(a, low, 1);
                    return self.not(bit, 1);
                }
                (Op::Shl, _) if a == Self::ONE && width == 1 => return self.equals(b, low.into()),
                (Op::Mux, _) if let Some((condition, arms)) = self.between_constants(value) => {
                    let [then, otherwise] = arms.map(|arm| self.constant(part(arm)));
                    return self.mux(condition, then, otherwise);
                }
                _ => break,
            };
        }
        self.plain_slice(value, low, width)
    }

    pub(super) fn plain_slice(&mut self, value: NodeId, low: u32, width: u32) -> NodeId {
        match width.min(self.width(value).saturating_sub(low)) {
            0 => Self::ZERO,
            width if width == self.width(value) => value,
            width => self.intern(Op::Slice, width, low, [value, Self::ZERO, Self::ZERO]),
        }
    }

    /// `high` above the `split` bits of `low`. Together they fit in a word.
    pub fn join(&mut self, high: NodeId, low: NodeId, split: u32) -> NodeId {
        if high == Self::ZERO || split == 0 {
            return if split == 0 { high } else { low };
        }
        if let Some(whole) = self.fused(high, low, split) {
            return whole;
        }
        let (mut high, mut low, mut split) = (high, low, split);
        if let Node { op: Op::Join, immediate, operands: [middle, lowest, _], .. } = self.nodes[low as usize]
            && let Some(upper) = self.fused(high, middle, split - u32::from(immediate))
        {
            (high, low, split) = (upper, lowest, immediate.into());
        }
        self.intern(Op::Join, self.width(high) + split, split, [high, low, Self::ZERO])
    }

    /// One operation for two neighbours that are cut from one word, or that follow one bit.
    fn fused(&mut self, high: NodeId, low: NodeId, split: u32) -> Option<NodeId> {
        let [upper, lower] = [high, low].map(|it| self.nodes[it as usize]);
        if [upper.op, lower.op] == [Op::Slice; 2]
            && upper.operands == lower.operands
            && u32::from(lower.width) == split
            && upper.immediate == lower.immediate + lower.width
        {
            return Some(self.plain_slice(lower.operands[0], lower.immediate.into(), self.width(high) + split));
        }
        let condition = [high, low].iter().find_map(|&it| self.between_constants(it)).map(|it| it.0);
        let condition = condition.or((high == low && upper.width == 1).then_some(high))?;
        let arms = |node| match self.between_constants(node) {
            Some((own, arms)) if own == condition => Some(arms),
            _ if node == condition => Some([1, 0]),
            _ => self.value(node).map(|value| [value; 2]),
        };
        let (high, low) = (arms(high)?, arms(low)?);
        let [then, otherwise] = [0, 1].map(|arm| self.constant(high[arm] << split | low[arm]));
        Some(self.mux(condition, then, otherwise))
    }

    pub fn sign_extend(&mut self, value: NodeId, from: u32, to: u32) -> NodeId {
        match from {
            _ if from == to || self.width(value) < from => value,
            1 => {
                let ones = self.ones(to);
                self.mux(value, ones, Self::ZERO)
            }
            _ => self.intern(Op::SignExtend, to, from, [value, Self::ZERO, Self::ZERO]),
        }
    }

    pub fn parity(&mut self, value: NodeId) -> NodeId {
        self.intern(Op::Parity, 1, 0, [value, Self::ZERO, Self::ZERO])
    }
}
