//! Turns the multiplexers that stand for `when`s into statements again.
//!
//! The multiplexers that only choose among one net's values form a tree, but for the value that the net had before
//! a `when`: each path that leaves the net alone ends in it. That value is stated first, where those paths part.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use hdl_core::ir::{BinaryOp, Branch, BranchId, Constant, Locator};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, NetId, NodeId, Op};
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

/// A multiplexer, and the constants that its condition compares a selector with.
type Labelled = (Fork, Vec<NodeId>);

pub struct Trees<'a> {
    graph: &'a Graph,
    sources: &'a PrimaryMap<BranchId, Branch>,
    places: SecondaryMap<NodeId, Place>,
    /// No multiplexer becomes statements twice.
    taken: EntitySet<NodeId>,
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
    pub fn new(graph: &'a Graph, sources: &'a PrimaryMap<BranchId, Branch>, roots: &[NodeId]) -> Self {
        let mut trees = Self { graph, sources, places: SecondaryMap::new(), taken: EntitySet::new() };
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
        prune(&mut block);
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

    fn statement(&mut self, fork: Fork, context: Context) -> Statement {
        let arm = |trees: &mut Self, value, locator: Locator, cost| {
            trees.block(value, Context { locator: locator.or(context.locator), depth: context.depth + cost, ..context })
        };
        let locator = fork.source.condition.or(context.locator);
        let Some((selector, chain)) = self.case_chain(fork, context) else {
            let then = arm(self, fork.then, fork.source.then, INDENT);
            let continues = self.places[fork.otherwise].earlier.is_none();
            let otherwise = arm(self, fork.otherwise, fork.source.otherwise, if continues { 1 } else { INDENT });
            return Statement::when(fork.condition, then, otherwise, locator);
        };
        let last = chain[chain.len() - 1].0;
        let arms = chain
            .into_iter()
            .map(|(fork, labels)| Arm { labels, body: arm(self, fork.then, fork.source.then, INDENT) })
            .collect();
        let default = arm(self, last.otherwise, last.source.otherwise, INDENT);
        Statement::Case(Case { selector, arms, default, locator })
    }

    /// The `else if` chain from `first` for as long as it compares one selector with new constants, if that is twice or more.
    fn case_chain(&mut self, first: Fork, context: Context) -> Option<(NodeId, Vec<Labelled>)> {
        self.arm_fork(first.otherwise, context)?;
        let mut seen = FxHashSet::default();
        let (selector, labels) = labels_of(self.graph, first.condition, None, &mut seen)?;
        let mut chain = vec![(first, labels)];
        let mut node = first.otherwise;
        while let Some(fork) = self.arm_fork(node, context).filter(|_| self.places[node].earlier.is_none())
            && let Some((_, labels)) = labels_of(self.graph, fork.condition, Some(selector), &mut seen)
        {
            self.taken.insert(node);
            chain.push((fork, labels));
            node = fork.otherwise;
        }
        (chain.len() > 1).then_some((selector, chain))
    }
}

/// Reads `s == a || s == b` as the selector `s` and its constants, if none of them has been `seen`.
fn labels_of(
    graph: &Graph,
    condition: NodeId,
    mut selector: Option<NodeId>,
    seen: &mut FxHashSet<Constant>,
) -> Option<(NodeId, Vec<NodeId>)> {
    const MAX_TERMS: usize = 512;
    let (mut pending, mut labels) = (vec![condition], Vec::new());
    while let Some(term) = pending.pop() {
        match graph[term].op {
            _ if pending.len() + labels.len() > MAX_TERMS => return None,
            Op::Binary(BinaryOp::Or, left, right) => pending.extend([right, left]),
            Op::Binary(BinaryOp::Eq, left, right) => {
                let (compared, label) = if graph.value(left).is_some() { (right, left) } else { (left, right) };
                if *selector.get_or_insert(compared) != compared || !seen.insert(graph.value(label)?) {
                    return None;
                }
                labels.push(label);
            }
            _ => return None,
        }
    }
    Some((selector?, labels))
}

/// Where several `else`s of the first statement give one value, assigns it before that statement instead.
/// That statement assigns the net on every path, so it does not matter what came before.
fn state_default_first(block: &mut Block) {
    let mut counts = FxHashMap::default();
    count_fallbacks(&mut block[0], &mut counts);
    let Some((&value, &(2.., net, locator))) = counts.iter().max_by_key(|&(&value, &(count, ..))| (count, value))
    else {
        return;
    };
    block[0].for_each_block(|inner| remove_assignments(inner, value));
    block.insert(0, Statement::Assign { net, value, locator });
}

/// Both walks enter only the first statement of a block: the later ones overwrite it, and must keep doing so.
fn count_fallbacks(statement: &mut Statement, counts: &mut FxHashMap<NodeId, (u32, NetId, Locator)>) {
    let fallback = match &*statement {
        Statement::If(branch) => branch.otherwise.first(),
        Statement::Case(case) => case.default.first(),
        _ => None,
    };
    if let Some(&Statement::Assign { net, value, locator }) = fallback {
        counts.entry(value).or_insert((0, net, locator)).0 += 1;
    }
    statement.for_each_block(|inner| inner.iter_mut().take(1).for_each(|first| count_fallbacks(first, counts)));
}

fn remove_assignments(block: &mut Block, default: NodeId) {
    match block.first_mut() {
        Some(&mut Statement::Assign { value, .. }) if value == default => drop(block.remove(0)),
        Some(first) => first.for_each_block(|inner| remove_assignments(inner, default)),
        None => {}
    }
}
