//! Operations on words. Equal ones share a node, and constants fold. [`super::rules`] builds most of them.

use std::ops::Not;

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

/// A node of one bit, or its inverse.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Literal {
    pub node: NodeId,
    pub inverted: bool,
}

impl Literal {
    pub const FALSE: Self = Self::of(Graph::ZERO);

    pub const fn of(node: NodeId) -> Self {
        Self { node, inverted: false }
    }

    pub fn inverted_if(self, inverted: bool) -> Self {
        Self { inverted: self.inverted != inverted, ..self }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

pub struct Graph {
    pub nodes: Vec<Node>,
    /// The further operands of `Select` and `Wide`.
    pub lists: Vec<Vec<NodeId>>,
    /// The operator and the width of each `Wide`. Its list holds the left operand's words, then the right's.
    pub wides: Vec<(BinaryOp, u32)>,
    known: FxHashMap<Node, NodeId>,
    /// For an enable and an address, the number that the address was first compared with under that enable.
    pub(super) first_lines: FxHashMap<(Literal, NodeId), NodeId>,
}

impl Default for Graph {
    fn default() -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            lists: Vec::new(),
            wides: Vec::new(),
            known: FxHashMap::default(),
            first_lines: FxHashMap::default(),
        };
        assert_eq!([graph.constant(0), graph.constant(1)], [Self::ZERO, Self::ONE]);
        graph
    }
}

impl Graph {
    pub const ZERO: NodeId = 0;
    pub const ONE: NodeId = 1;

    /// Frees what only building needs.
    pub fn seal(&mut self) {
        (self.known, self.first_lines) = Default::default();
    }

    pub(super) fn intern(&mut self, op: Op, width: u32, immediate: u32, operands: [NodeId; 3]) -> NodeId {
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

    pub fn width(&self, id: NodeId) -> u32 {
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

    /// Changes what a node reads. The graph must be sealed, since the node is no longer what it was known as.
    pub fn replace_operands(&mut self, id: NodeId, mut replace: impl FnMut(&mut Self, NodeId) -> NodeId) {
        let Node { op, operands, .. } = self.nodes[id as usize];
        if matches!(op, Op::Select | Op::Wide) {
            let list = self.value(operands[1]).unwrap_or_default() as usize;
            self.lists[list] = std::mem::take(&mut self.lists[list]).into_iter().map(|it| replace(self, it)).collect();
        }
        self.nodes[id as usize].operands = operands.map(|operand| replace(self, operand));
    }

    /// A new node with the same value.
    pub fn copy(&mut self, id: NodeId) -> NodeId {
        self.nodes.push(Node { op: Op::Copy, immediate: 0, operands: [id, 0, 0], ..self.nodes[id as usize] });
        self.nodes.len() as NodeId - 1
    }

    /// The same value in a word that no edge writes.
    pub fn computed(&mut self, id: NodeId) -> NodeId {
        if self.nodes[id as usize].op == Op::State { self.intern(Op::Copy, self.width(id), 0, [id, 0, 0]) } else { id }
    }

    pub(super) fn list(&mut self, nodes: Vec<NodeId>) -> NodeId {
        self.lists.push(nodes);
        self.constant(self.lists.len() as u64 - 1)
    }

    pub fn read(&mut self, memory: u32, address: NodeId, word: u32, width: u32) -> NodeId {
        let (memory, word) = (self.constant(memory.into()), self.constant(word.into()));
        self.intern(Op::Read, width, self.width(address), [address, memory, word])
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
