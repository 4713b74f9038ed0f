//! Procedural statements. Their nesting is bounded where they are built, so walking them may recurse.

use std::ops::Range;

use hdl_core::ir::{BinaryOp, Constant, Locator, MemoryId, Radix, Type};

use super::graph::{Graph, NetId, NodeId};
use super::patterns::Label;

pub type Block = Vec<Statement>;

#[derive(Clone)]
pub enum Statement {
    Assign {
        net: NetId,
        value: NodeId,
        locator: Locator,
    },
    /// Writes a word of a memory, or some of its bits.
    Store {
        memory: MemoryId,
        address: NodeId,
        bits: Option<Range<u32>>,
        value: NodeId,
        locator: Locator,
    },
    If(If),
    Case(Case),
    Print {
        text: Vec<Fragment>,
        locator: Locator,
    },
    Stop {
        code: i32,
        locator: Locator,
    },
}

#[derive(Clone)]
pub struct If {
    pub condition: NodeId,
    /// Whether `then` runs while the condition is low.
    pub negated: bool,
    /// Further conditions, each perhaps negated. Only tidying adds any, after which nothing is merged or negated.
    pub terms: Vec<(NodeId, bool)>,
    /// `And` or `Or`, between all the conditions.
    pub join: BinaryOp,
    pub then: Block,
    pub otherwise: Block,
    pub locator: Locator,
}

impl If {
    pub fn all_terms(&self) -> impl Iterator<Item = (NodeId, bool)> {
        [(self.condition, self.negated)].into_iter().chain(self.terms.iter().copied())
    }

    pub fn negate(&mut self) {
        self.negated = !self.negated;
        std::mem::swap(&mut self.then, &mut self.otherwise);
    }
}

#[derive(Clone)]
pub struct Case {
    pub selector: NodeId,
    /// That of the labels.
    pub ty: Type,
    pub arms: Vec<Arm>,
    pub default: Block,
    pub locator: Locator,
}

#[derive(Clone)]
pub struct Arm {
    /// No value matches two labels of one `case`.
    pub labels: Vec<Label>,
    pub body: Block,
}

#[derive(Clone)]
pub enum Fragment {
    Text(&'static str),
    /// `columns` as in the IR, but at most `Some(0)` outside base 10.
    Value {
        value: NodeId,
        radix: Radix,
        columns: Option<u32>,
    },
    InstancePath,
    Time,
}

/// How a statement reads a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Read {
    Index,
    /// It is only compared with this.
    Label(Type, Constant),
    Other,
}

impl Statement {
    pub fn when(condition: NodeId, then: Block, otherwise: Block, locator: Locator) -> Self {
        Self::If(If { condition, negated: false, terms: Vec::new(), join: BinaryOp::And, then, otherwise, locator })
    }

    pub fn for_each_block(&mut self, mut visit: impl FnMut(&mut Block)) {
        match self {
            Self::If(branch) => [&mut branch.then, &mut branch.otherwise].into_iter().for_each(visit),
            Self::Case(case) => {
                case.arms.iter_mut().for_each(|arm| visit(&mut arm.body));
                visit(&mut case.default);
            }
            _ => {}
        }
    }
}

/// Visits every value that `block` reads. Returns the first net it assigns, which is what its conditions are said to feed.
pub fn for_each_read(block: &Block, visit: &mut impl FnMut(NodeId, Read, Option<NetId>)) -> Option<NetId> {
    let mut first = None;
    for statement in block {
        let mut assigned = None;
        match statement {
            &Statement::Assign { net, value, .. } => {
                assigned = Some(net);
                visit(value, Read::Other, assigned);
            }
            &Statement::Store { address, value, .. } => {
                visit(address, Read::Index, None);
                visit(value, Read::Other, None);
            }
            Statement::If(branch) => {
                assigned = for_each_read(&branch.then, visit).or(for_each_read(&branch.otherwise, visit));
                branch.all_terms().for_each(|(condition, _)| visit(condition, Read::Other, assigned));
            }
            Statement::Case(case) => {
                for arm in &case.arms {
                    for label in arm.labels.iter().filter(|label| label.open == 0) {
                        visit(case.selector, Read::Label(case.ty, label.value), None);
                    }
                    assigned = assigned.or(for_each_read(&arm.body, visit));
                }
                assigned = assigned.or(for_each_read(&case.default, visit));
                visit(case.selector, Read::Other, assigned);
            }
            Statement::Print { text, .. } => {
                for fragment in text {
                    if let &Fragment::Value { value, .. } = fragment {
                        visit(value, Read::Other, None);
                    }
                }
            }
            Statement::Stop { .. } => {}
        }
        first = first.or(assigned);
    }
    first
}

/// Removes the branches in which nothing happens.
pub fn prune(graph: &Graph, block: &mut Block) {
    block.retain_mut(|statement| {
        statement.for_each_block(|inner| prune(graph, inner));
        // A default that no value reaches can leave a `case` that does nothing, on which Yosys crashes.
        if let Statement::Case(case) = statement
            && !case.default.is_empty()
            && 1u128.checked_shl(graph.width(case.selector))
                == Some(case.arms.iter().flat_map(|arm| &arm.labels).map(|label| 1 << label.open.count_ones()).sum())
            && let Some(last) = case.arms.pop()
        {
            case.default = last.body;
        }
        match statement {
            Statement::If(branch) => {
                if branch.then.is_empty() {
                    branch.negate();
                }
                !branch.then.is_empty()
            }
            Statement::Case(case) if case.default.is_empty() => {
                case.arms.retain(|arm| !arm.body.is_empty());
                !case.arms.is_empty()
            }
            _ => true,
        }
    });
}
