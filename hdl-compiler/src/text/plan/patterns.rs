//! Labels that leave bits open. The labels of one `case` never overlap, so their order does not matter.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{BinaryOp, Constant, UnaryOp, eval};

use super::graph::{Graph, NetId, NodeId, Op};

/// The most labels of a `case` that leaves bits open. They are compared in pairs.
pub const MAX_PATTERNS: usize = 256;
/// The most bits that a guard may read, and the most nodes it may have, to be spelled as patterns.
const MAX_GUARD_BITS: u32 = 5;
const MAX_GUARD_NODES: u32 = 48;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Label {
    /// Low where it is open.
    pub value: Constant,
    /// The bits that may be anything. A selector wider than this has none.
    pub open: u64,
}

impl Label {
    pub fn exactly(value: Constant) -> Self {
        Self { value, open: 0 }
    }

    /// Whether they differ, and yet some value matches both.
    pub fn crosses(self, other: Self) -> bool {
        let bits = self.value.to_u64().zip(other.value.to_u64());
        self != other && bits.is_some_and(|(ours, theirs)| (ours ^ theirs) & !(self.open | other.open) == 0)
    }
}

pub fn any_open(labels: &[Label]) -> bool {
    labels.iter().any(|label| label.open != 0)
}

pub fn any_cross(ours: &[Label], theirs: &[Label]) -> bool {
    ours.iter().any(|&ours| theirs.iter().any(|&theirs| ours.crosses(theirs)))
}

/// `None` beyond a word.
pub fn ones(width: u32) -> Option<u64> {
    u64::MAX.checked_shr(u64::BITS.checked_sub(width)?)
}

/// The drivers of the wires that only name them.
pub type Drivers = SecondaryMap<NetId, Option<NodeId>>;

/// A guard that may read nothing but a few bits of the selector.
pub struct Guard<'a> {
    pub graph: &'a Graph,
    pub drivers: &'a Drivers,
    pub selector: NodeId,
    pub condition: NodeId,
}

#[derive(Default)]
struct Trial {
    selector: u64,
    bits_read: u64,
    nodes_read: u32,
}

impl Guard<'_> {
    /// The parts of `labels` for which it holds.
    pub fn narrow(&self, labels: &[Label]) -> Option<Vec<Label>> {
        let mut trial = Trial::default();
        self.evaluate(self.condition, &mut trial).filter(|_| trial.bits_read.count_ones() <= MAX_GUARD_BITS)?;
        let mut narrowed = Vec::new();
        for label in labels {
            let value = label.value.to_u64()?;
            for (high, fixed) in self.cubes(value, label.open & trial.bits_read)? {
                narrowed.push(Label { value: Constant::from_u64(value | high), open: label.open & !fixed });
            }
        }
        Some(narrowed)
    }

    /// The settings of the `free` bits for which it holds: which are high, and which matter. No two overlap.
    fn cubes(&self, selector: u64, free: u64) -> Option<Vec<(u64, u64)>> {
        let Some(bit) = free.checked_ilog2().map(|position| 1 << position) else {
            let holds = self.evaluate(self.condition, &mut Trial { selector, ..Trial::default() })? == 1;
            return Some(Vec::from_iter(holds.then_some((0, 0))));
        };
        let (low, high) = (self.cubes(selector, free ^ bit)?, self.cubes(selector | bit, free ^ bit)?);
        let lows = low.iter().map(|&cube| if high.contains(&cube) { cube } else { (cube.0, cube.1 | bit) });
        let highs = high.iter().filter(|cube| !low.contains(cube)).map(|cube| (cube.0 | bit, cube.1 | bit));
        Some(lows.chain(highs).collect())
    }

    fn evaluate(&self, node: NodeId, trial: &mut Trial) -> Option<u64> {
        let graph = self.graph;
        trial.nodes_read += 1;
        let mask = ones(graph.width(node)).filter(|_| trial.nodes_read <= MAX_GUARD_NODES)?;
        if let Some(low) = self.place_in_selector(node) {
            trial.bits_read |= mask << low;
            return Some((trial.selector >> low) & mask);
        }
        match graph[node].op {
            Op::Constant(value) => value.to_u64(),
            Op::Net(net) => self.evaluate(self.drivers[net]?, trial),
            Op::Slice { value, low } => Some((self.evaluate(value, trial)? >> low) & mask),
            Op::Unary(UnaryOp::Not, value) => Some(!self.evaluate(value, trial)? & mask),
            Op::Binary(op, left, right) if op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or) => Some(
                eval::word_binary(op, self.evaluate(left, trial)?, self.evaluate(right, trial)?, graph.width(left)),
            ),
            _ => None,
        }
    }

    fn place_in_selector(&self, node: NodeId) -> Option<u32> {
        let [(whole, low), (same, start)] = [node, self.selector].map(|node| match self.graph[node].op {
            Op::Slice { value, low } => (value, low),
            _ => (node, 0),
        });
        let fits = |low: &u32| low + self.graph.width(node) <= self.graph.width(self.selector).min(u64::BITS);
        low.checked_sub(start).filter(|_| whole == same).filter(fits)
    }
}
