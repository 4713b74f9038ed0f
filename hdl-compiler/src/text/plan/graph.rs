//! Expressions as text languages have them: no extension and no table, but repetition and indexing.

use std::ops::Index;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, entity_impl};
use hdl_core::ir::{BinaryOp, BranchId, Constant, MemoryId, Type, TypeKind, UnaryOp};

use crate::interner::Interner;

/// An expression of a [`Graph`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);
entity_impl!(NodeId);

/// Something that can be declared. A module's signals come first, under their own numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NetId(u32);
entity_impl!(NetId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    pub ty: Type,
}

/// As in the IR, no operator changes the width of an operand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    Constant(Constant),
    /// `x`: synthesis may make it anything.
    Unknown,
    Net(NetId),
    /// Never an extension.
    Unary(UnaryOp, NodeId),
    Binary(BinaryOp, NodeId, NodeId),
    /// Less than the whole of a value that is no constant.
    Slice {
        value: NodeId,
        low: u32,
    },
    /// One bit of a value that has a bit for every index.
    Bit {
        value: NodeId,
        index: NodeId,
    },
    Word {
        memory: MemoryId,
        address: NodeId,
    },
    Concat(Parts),
    /// Copies that fill the width.
    Repeat(NodeId),
    Mux {
        condition: NodeId,
        then: NodeId,
        otherwise: NodeId,
        branch: PackedOption<BranchId>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Parts {
    start: u32,
    length: u32,
}

/// Nodes, each after its operands. Equal nodes are one node, but for concatenations.
pub struct Graph {
    nodes: PrimaryMap<NodeId, Node>,
    parts: Vec<NodeId>,
    known: Interner<Node, NodeId>,
}

impl Graph {
    /// What a process waits on for `node` to rise, and whether it waits for that to fall.
    pub fn edge_source(&self, node: NodeId) -> (NodeId, bool) {
        if let Op::Unary(UnaryOp::Not, value) = self[node].op { (value, true) } else { (node, false) }
    }

    pub fn with_capacity(count: usize) -> Self {
        let known = Interner::with_capacity(count);
        Self { nodes: PrimaryMap::with_capacity(count), parts: Vec::new(), known }
    }

    pub(super) fn add(&mut self, op: Op, ty: Type) -> NodeId {
        let newest = match op {
            Op::Unary(_, value) | Op::Slice { value, .. } => Some(value),
            Op::Binary(_, left, right) => Some(left.max(right)),
            Op::Mux { condition, then, otherwise, .. } => Some(condition.max(then).max(otherwise)),
            _ => None,
        };
        let (node, next) = (Node { op, ty }, self.nodes.next_key());
        let found = self.known.find(node, newest, next, |id| self.nodes[id]);
        if found == next { self.nodes.push(node) } else { found }
    }

    pub(super) fn add_concat(&mut self, parts: &[NodeId]) -> NodeId {
        let ty = Type::uint(parts.iter().map(|&part| self.width(part)).sum());
        let op = Op::Concat(Parts { start: self.parts.len() as u32, length: parts.len() as u32 });
        self.parts.extend(parts);
        self.nodes.push(Node { op, ty })
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        self.nodes.keys()
    }

    pub fn width(&self, id: NodeId) -> u32 {
        self[id].ty.width()
    }

    pub fn value(&self, id: NodeId) -> Option<Constant> {
        match self[id].op {
            Op::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// Reads `value & mask`.
    pub fn masked(&self, id: NodeId) -> Option<(NodeId, Constant)> {
        let Op::Binary(BinaryOp::And, left, right) = self[id].op else { return None };
        self.value(right).map(|mask| (left, mask)).or(self.value(left).map(|mask| (right, mask)))
    }

    /// Reads a choice between 1 and 0 as its condition, and whether that is negated.
    pub fn as_condition(&self, id: NodeId) -> Option<(NodeId, bool)> {
        let Op::Mux { condition, then, otherwise, .. } = self[id].op else { return None };
        let bit =
            |arm| self.value(arm).filter(|_| self.width(arm) == 1 && !matches!(self[arm].ty.kind(), TypeKind::Enum(_)));
        (bit(then)? != bit(otherwise)?).then(|| (condition, bit(then) == Some(Constant::ZERO)))
    }

    pub fn for_each_operand(&self, id: NodeId, mut visit: impl FnMut(NodeId)) {
        match self[id].op {
            Op::Constant(_) | Op::Unknown | Op::Net(_) => {}
            Op::Unary(_, value) | Op::Slice { value, .. } | Op::Word { address: value, .. } | Op::Repeat(value) => {
                visit(value)
            }
            Op::Binary(_, left, right) | Op::Bit { value: left, index: right } => {
                visit(left);
                visit(right);
            }
            Op::Concat(parts) => self[parts].iter().copied().for_each(visit),
            Op::Mux { condition, then, otherwise, .. } => [condition, then, otherwise].into_iter().for_each(visit),
        }
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Index<Parts> for Graph {
    type Output = [NodeId];

    fn index(&self, parts: Parts) -> &[NodeId] {
        &self.parts[parts.start as usize..][..parts.length as usize]
    }
}
