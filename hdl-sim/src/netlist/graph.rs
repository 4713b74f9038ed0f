//! Builds operations on words. Equal ones share a node, and constants fold, which matters once ports are gone.

use hdl_core::ir::BinaryOp;
use rustc_hash::FxHashMap;

use super::op::{Op, compute};

/// Operands have lower numbers than their users.
pub type NodeId = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    /// No bit above this many is set. At least 1.
    pub width: u8,
    pub immediate: u8,
    /// Those that it does not need are [`Graph::ZERO`].
    pub operands: [NodeId; 3],
}

pub struct Graph {
    pub nodes: Vec<Node>,
    /// The further operands of `Select` and `Wide`.
    pub lists: Vec<Vec<NodeId>>,
    /// The operator and the width of each `Wide`. Its list holds the left operand's words, then the right's.
    pub wides: Vec<(BinaryOp, u32)>,
    known: FxHashMap<Node, NodeId>,
}

impl Default for Graph {
    fn default() -> Self {
        let mut graph = Self { nodes: Vec::new(), lists: Vec::new(), wides: Vec::new(), known: FxHashMap::default() };
        assert_eq!([graph.constant(0), graph.constant(1)], [Self::ZERO, Self::ONE]);
        graph
    }
}

impl Graph {
    pub const ZERO: NodeId = 0;
    pub const ONE: NodeId = 1;

    /// Frees what only building needs.
    pub fn seal(&mut self) {
        self.known = FxHashMap::default();
    }

    fn intern(&mut self, op: Op, width: u32, immediate: u32, operands: [NodeId; 3]) -> NodeId {
        let node = Node { op, width: width.clamp(1, 64) as u8, immediate: immediate as u8, operands };
        if op.is_pure()
            && let [Some(a), Some(b), Some(c)] = operands.map(|operand| self.value(operand))
        {
            return self.constant(compute(op, node.width, node.immediate, a, b, c));
        }
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() as NodeId - 1
        })
    }

    pub fn constant(&mut self, value: u64) -> NodeId {
        self.intern(Op::Constant, 64 - value.leading_zeros(), 0, [value as u32, (value >> 32) as u32, 0])
    }

    pub fn ones(&mut self, width: u32) -> NodeId {
        self.constant(u64::MAX >> (64 - width))
    }

    pub fn state(&mut self, slot: u32, width: u32) -> NodeId {
        self.intern(Op::State, width, 0, [slot, 0, 0])
    }

    pub fn value(&self, id: NodeId) -> Option<u64> {
        let Node { op, operands: [low, high, _], .. } = self.nodes[id as usize];
        (op == Op::Constant).then_some(u64::from(high) << 32 | u64::from(low))
    }

    fn width(&self, id: NodeId) -> u32 {
        self.nodes[id as usize].width.into()
    }

    /// Visits the nodes that a node reads.
    pub fn for_each_operand(&self, id: NodeId, mut visit: impl FnMut(NodeId)) {
        let Node { op, operands, .. } = self.nodes[id as usize];
        if matches!(op, Op::Select | Op::Wide) {
            self.lists[self.value(operands[1]).unwrap_or_default() as usize].iter().for_each(|&it| visit(it));
        }
        if !matches!(op, Op::State | Op::Constant) {
            operands.into_iter().for_each(visit);
        }
    }

    /// The same value in a word that no edge writes.
    pub fn computed(&mut self, id: NodeId) -> NodeId {
        if self.nodes[id as usize].op == Op::State { self.intern(Op::Copy, self.width(id), 0, [id, 0, 0]) } else { id }
    }

    /// `width` is that of the left operand.
    pub fn binary(&mut self, op: Op, a: NodeId, b: NodeId, width: u32) -> NodeId {
        let commutes = matches!(op, Op::Add | Op::Mul | Op::And | Op::Or | Op::Xor | Op::Eq | Op::Ne);
        let swap = commutes && (self.value(a).is_some(), a) > (self.value(b).is_some(), b);
        let (a, b) = if swap { (b, a) } else { (a, b) };
        let covers = |mask: u64| mask.trailing_ones() >= self.width(a);
        let width = match (op, self.value(b)) {
            (Op::Add | Op::Sub | Op::Or | Op::Xor | Op::Shl | Op::Shr, Some(0)) => return a,
            (Op::And | Op::Mul | Op::Lt, Some(0)) => return Self::ZERO,
            (Op::And, Some(mask)) if covers(mask) => return a,
            (Op::Or, Some(mask)) if covers(mask) => return b,
            (Op::And | Op::Or, _) if a == b => return a,
            (Op::Ne, Some(0)) | (Op::Eq, Some(1)) if self.width(a) == 1 => return a,
            (Op::Xor, Some(_)) if self.nodes[a as usize].op == Op::Xor && self.nodes[a as usize].operands[1] == b => {
                return self.nodes[a as usize].operands[0];
            }
            (Op::Eq | Op::Ne | Op::Lt | Op::Le, _) => 1,
            (Op::And, _) => self.width(a).min(self.width(b)),
            (Op::Or | Op::Xor, _) => self.width(a).max(self.width(b)),
            _ => width,
        };
        self.intern(op, width, 0, [a, b, Self::ZERO])
    }

    pub fn bitwise(&mut self, op: Op, a: NodeId, b: NodeId) -> NodeId {
        self.binary(op, a, b, 64)
    }

    pub fn not(&mut self, a: NodeId, width: u32) -> NodeId {
        let ones = self.ones(width);
        self.bitwise(Op::Xor, a, ones)
    }

    pub fn mux(&mut self, condition: NodeId, then: NodeId, otherwise: NodeId) -> NodeId {
        let test = self.nodes[condition as usize];
        match self.value(condition) {
            Some(0) => otherwise,
            Some(_) => then,
            None if then == otherwise => then,
            None if test.width == 1 && (then, otherwise) == (Self::ONE, Self::ZERO) => condition,
            None if test.width == 1 && test.op == Op::Xor && test.operands[1] == Self::ONE => {
                self.mux(test.operands[0], otherwise, then)
            }
            None => self.intern(Op::Mux, self.width(then).max(self.width(otherwise)), 0, [condition, then, otherwise]),
        }
    }

    pub fn slice(&mut self, value: NodeId, low: u32, width: u32) -> NodeId {
        let Node { op, width: own, immediate, operands: [a, b, _] } = self.nodes[value as usize];
        let (width, split) = (width.min(u32::from(own).saturating_sub(low)), u32::from(immediate));
        match op {
            _ if width == 0 => Self::ZERO,
            _ if width == u32::from(own) => value,
            Op::Slice => self.slice(a, split + low, width),
            Op::Join if low >= split => self.slice(a, low - split, width),
            Op::Join if low + width <= split => self.slice(b, low, width),
            _ => self.intern(Op::Slice, width, low, [value, Self::ZERO, Self::ZERO]),
        }
    }

    /// `high` above the `split` bits of `low`. Together they fit in a word.
    pub fn join(&mut self, high: NodeId, low: NodeId, split: u32) -> NodeId {
        match (high, split) {
            (Self::ZERO, _) => low,
            (_, 0) => high,
            _ => self.intern(Op::Join, self.width(high) + split, split, [high, low, Self::ZERO]),
        }
    }

    pub fn sign_extend(&mut self, value: NodeId, from: u32, to: u32) -> NodeId {
        if from == to || self.width(value) < from {
            return value;
        }
        self.intern(Op::SignExtend, to, from, [value, Self::ZERO, Self::ZERO])
    }

    pub fn parity(&mut self, value: NodeId) -> NodeId {
        self.intern(Op::Parity, 1, 0, [value, Self::ZERO, Self::ZERO])
    }

    fn list(&mut self, nodes: Vec<NodeId>) -> NodeId {
        self.lists.push(nodes);
        self.constant(self.lists.len() as u64 - 1)
    }

    pub fn select(&mut self, index: NodeId, options: Vec<NodeId>) -> NodeId {
        match (self.value(index), &options[..]) {
            (Some(index), _) => *options.get(index.try_into().unwrap_or(usize::MAX)).unwrap_or(&options[0]),
            (None, &[first, second, ..]) if self.width(index) == 1 => self.mux(index, second, first),
            (None, _) if options.iter().all(|&option| option == options[0]) => options[0],
            (None, _) => {
                let width = options.iter().map(|&option| self.width(option)).max().unwrap_or(1);
                let list = self.list(options);
                self.intern(Op::Select, width, 0, [index, list, Self::ZERO])
            }
        }
    }

    pub fn read(&mut self, memory: u32, address: NodeId, word: u32, width: u32) -> NodeId {
        let (memory, word) = (self.constant(memory.into()), self.constant(word.into()));
        self.intern(Op::Read, width, 0, [address, memory, word])
    }

    /// The words of the result.
    pub fn wide(&mut self, op: BinaryOp, width: u32, operands: Vec<NodeId>) -> Vec<NodeId> {
        self.wides.push((op, width));
        let (number, list) = (self.constant(self.wides.len() as u64 - 1), self.list(operands));
        let run = self.intern(Op::Wide, 64, 0, [number, list, Self::ZERO]);
        let parts = word_widths(width).enumerate().map(|(word, width)| {
            let word = self.constant(word as u64);
            self.intern(Op::Part, width, 0, [run, number, word])
        });
        parts.collect()
    }
}

/// The width of each word of a value, from the lowest up.
pub fn word_widths(width: u32) -> impl Iterator<Item = u32> {
    (0..width.div_ceil(64)).map(move |word| (width - word * 64).min(64))
}
