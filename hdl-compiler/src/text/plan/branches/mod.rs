//! Turns the multiplexers that stand for `when`s into statements again.
//!
//! The multiplexers that only choose among one net's values form a tree, but for the value that the net had before
//! a `when`: each path that leaves the net alone ends in it. That value is stated first, where those paths part.

mod chains;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, SecondaryMap};
use hdl_core::ir::{Arena, Branch, BranchId, Locator};

use self::chains::{Choice, Link};
use super::defaults::state_default_first;
use super::graph::{Graph, NetId, NodeId, Op};
use super::labels::{Test, is_enum};
use super::patterns::Drivers;
use super::statement::{Arm, Block, Case, Statement, prune};

/// Parsers nest on every `else if`. Beyond this depth the rest of a tree is a value, and gets a block of its own.
const MAX_DEPTH: u32 = 160;
/// What a level of indentation counts towards [`MAX_DEPTH`].
const INDENT: u32 = 8;
/// How far up the meeting point of two paths is looked for. The bound keeps the analysis linear.
const MAX_CLIMB: u32 = 64;

#[derive(Clone, Copy, Default)]
struct Place {
    /// The nearest multiplexer that every use lies under.
    dominator: PackedOption<NodeId>,
    /// The multiplexer that last chose it.
    parent: PackedOption<NodeId>,
    /// Whether anything reads it but the arms of one tree.
    exposed: bool,
    shared: bool,
    /// The shared tree whose paths part here.
    earlier: PackedOption<NodeId>,
}

#[derive(Clone, Copy)]
struct Fork {
    condition: NodeId,
    then: NodeId,
    otherwise: NodeId,
    source: Branch,
}

pub struct Trees<'a> {
    graph: &'a Graph,
    sources: &'a Arena<BranchId, Branch>,
    drivers: Drivers,
    places: SecondaryMap<NodeId, Place>,
    /// No multiplexer becomes statements twice.
    taken: EntitySet<NodeId>,
    /// No `case` has one of these as its second link.
    refused: EntitySet<NodeId>,
}

#[derive(Clone, Copy)]
struct Context {
    net: NetId,
    root: NodeId,
    /// The value that the net has already.
    current: Option<NodeId>,
    locator: Locator,
    depth: u32,
}

impl<'a> Trees<'a> {
    /// `roots` are the values that anything outside the graph reads.
    pub fn new(graph: &'a Graph, sources: &'a Arena<BranchId, Branch>, drivers: Drivers, roots: &[NodeId]) -> Self {
        let (taken, refused) = Default::default();
        let mut trees = Self { graph, sources, drivers, places: SecondaryMap::new(), taken, refused };
        trees.places.resize(graph.len());
        roots.iter().for_each(|&root| trees.expose(root));
        for node in graph.ids().rev() {
            let place = trees.places[node];
            if !place.exposed && place.parent.is_none() {
                continue;
            }
            let Some(fork) = trees.fork(node) else {
                graph.for_each_operand(node, |operand| trees.expose(operand));
                continue;
            };
            if let Some(dominator) = place.dominator.expand().filter(|_| place.shared && !place.exposed) {
                let rival = &mut trees.places[dominator].earlier;
                if rival.is_none() {
                    *rival = node.into();
                } else {
                    trees.places[node].exposed = true;
                }
            }
            trees.expose(fork.condition);
            trees.choose(node, fork.then);
            trees.choose(node, fork.otherwise);
        }
        trees
    }

    fn expose(&mut self, node: NodeId) {
        let place = &mut self.places[node];
        place.shared |= place.exposed || place.parent.is_some();
        place.exposed = true;
    }

    fn choose(&mut self, parent: NodeId, arm: NodeId) {
        let before = self.places[arm];
        if before.exposed || !matches!(self.graph[arm].op, Op::Mux { .. }) {
            return self.expose(arm);
        }
        let dominator = if before.parent.is_some() { self.meet(before, parent) } else { Some(parent) };
        let (shared, exposed) = (before.parent.is_some(), dominator.is_none());
        self.places[arm] = Place { dominator: dominator.into(), parent: parent.into(), shared, exposed, ..before };
    }

    /// The dominator of a node once `parent` chooses it too.
    fn meet(&self, place: Place, parent: NodeId) -> Option<NodeId> {
        let up = |node| self.places[node].dominator.expand().filter(|_| !self.places[node].exposed);
        let (mut known, mut new) = (place.dominator.expand()?, parent);
        for _ in 0..MAX_CLIMB {
            if new == known || place.parent == new.into() {
                return Some(known);
            }
            if new < known { new = up(new)? } else { known = up(known)? }
        }
        None
    }

    fn fork(&self, node: NodeId) -> Option<Fork> {
        let Op::Mux { condition, then, otherwise, branch } = self.graph[node].op else { return None };
        Some(Fork { condition, then, otherwise, source: self.sources[branch.expand()?] })
    }

    /// The multiplexer at `node`, if it is part of the tree being built.
    fn inner_fork(&self, node: NodeId, context: Context) -> Option<Fork> {
        let inside = node == context.root || !self.places[node].exposed;
        self.fork(node).filter(|_| inside && !self.taken.contains(node) && context.current != Some(node))
    }

    /// As [`Self::inner_fork`], for an arm: a shared tree is stated only where its paths part.
    fn arm_fork(&self, node: NodeId, context: Context) -> Option<Fork> {
        self.inner_fork(node, context).filter(|_| node == context.root || !self.places[node].shared)
    }

    /// The statements that give a register its `next` value. `held` is the register read.
    pub fn register(&mut self, net: NetId, held: NodeId, next: NodeId, locator: Locator) -> Block {
        if next != held && self.places[next].shared {
            return vec![Statement::Assign { net, value: next, locator }];
        }
        self.block(next, Context { net, root: next, current: Some(held), locator, depth: 0 })
    }

    /// Whether `node` is a tree of more than one multiplexer, and so reads better as statements.
    pub fn is_tree(&self, node: NodeId) -> bool {
        let nested = |arm| self.fork(arm).is_some() && !self.places[arm].exposed && !self.taken.contains(arm);
        self.fork(node).is_some_and(|fork| !self.taken.contains(node) && (nested(fork.then) || nested(fork.otherwise)))
    }

    /// Statements that assign `value` to `net` on every path.
    pub fn combinational(&mut self, net: NetId, value: NodeId, locator: Locator) -> Block {
        let mut block = self.block(value, Context { net, root: value, current: None, locator, depth: 0 });
        state_default_first(&mut block);
        prune(self.graph, &mut block);
        block
    }

    fn block(&mut self, value: NodeId, mut context: Context) -> Block {
        // The `when`s that followed each other in the source, last first.
        let mut sequence = Vec::new();
        let mut next = self.arm_fork(value, context).filter(|_| context.depth < MAX_DEPTH).map(|fork| (value, fork));
        while let Some((node, fork)) = next {
            self.taken.insert(node);
            sequence.push((node, fork));
            next = self.places[node].earlier.expand().and_then(|node| Some((node, self.inner_fork(node, context)?)));
        }
        if sequence.is_empty() && context.current != Some(value) {
            return vec![Statement::Assign { net: context.net, value, locator: context.locator }];
        }
        let statements = sequence.into_iter().rev().map(|(node, fork)| {
            let statement = self.statement(fork, context);
            context.current = Some(node);
            statement
        });
        statements.collect()
    }

    fn arm(&mut self, value: NodeId, locator: Locator, context: Context, cost: u32) -> Block {
        self.block(value, Context { locator: locator.or(context.locator), depth: context.depth + cost, ..context })
    }

    fn statement(&mut self, fork: Fork, context: Context) -> Statement {
        let locator = fork.source.condition.or(context.locator);
        let Some((chain, choices)) = self.case_chain(fork, context) else {
            let then = self.arm(fork.then, fork.source.then, context, INDENT);
            let continues = self.places[fork.otherwise].earlier.is_none();
            let otherwise =
                self.arm(fork.otherwise, fork.source.otherwise, context, if continues { 1 } else { INDENT });
            return Statement::when(fork.condition, then, otherwise, locator);
        };
        self.taken.extend(chain.iter().filter_map(|link| link.node));
        let end = chain[chain.len() - 1].fork;
        let default = (end.otherwise, end.source.otherwise);
        let arms = choices.into_iter().map(|Choice { labels, guarded, last }| {
            let cost = INDENT + if guarded.is_empty() { 0 } else { INDENT + guarded.len() as u32 };
            let (value, source) = last.map_or(default, |last| (chain[last].fork.then, chain[last].fork.source.then));
            let mut body = self.arm(value, source, context, cost);
            for Link { fork, test, .. } in guarded.into_iter().rev().map(|link| &chain[link]) {
                let (guard, then) =
                    (test.guard.expect("it is guarded"), self.arm(fork.then, fork.source.then, context, cost));
                body = vec![Statement::when(guard, then, body, fork.source.condition.or(locator))];
            }
            Arm { labels, body }
        });
        let arms = arms.collect();
        let default = self.arm(default.0, default.1, context, INDENT);
        let Test { selector, ty, .. } = chain[0].test;
        let ty = chain.iter().map(|link| link.test.ty).find(|&ty| is_enum(ty)).unwrap_or(ty);
        Statement::Case(Case { selector, ty, arms, default, locator })
    }
}
