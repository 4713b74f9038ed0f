//! Turns the multiplexers that stand for `when`s into statements again.
//!
//! The multiplexers that only choose among one net's values form a tree, but for the value that the net had before
//! a `when`: each path that leaves the net alone ends in it. That value is stated first, where those paths part.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, SecondaryMap};
use hdl_core::ir::{Arena, Branch, BranchId, Locator};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, NetId, NodeId, Op};
use super::labels::{Test, is_enum, test_of};
use super::patterns::{Drivers, Guard, Label, MAX_PATTERNS, any_cross, any_open};
use super::statement::{Arm, Block, Case, Statement, prune};

/// Parsers nest on every `else if`. Beyond this depth the rest of a tree is a value, and gets a block of its own.
const MAX_DEPTH: u32 = 160;
/// What a level of indentation counts towards [`MAX_DEPTH`].
const INDENT: u32 = 8;
/// The most guarded arms of one `case`.
const MAX_GUARDS: usize = 32;
/// How far up the meeting point of two paths is looked for. The bound keeps the analysis linear.
const MAX_CLIMB: u32 = 64;
/// Of a chain that makes no `case`, only this many links at the end are tried as the start of one, for the same reason.
const MAX_RETRIES: usize = 32;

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

/// A multiplexer of an `else if` chain on one selector.
struct Link {
    node: Option<NodeId>,
    fork: Fork,
    test: Test,
}

/// An arm of a `case`: the guarded links that are tried in turn, and the link without a guard, or else the default.
struct Choice {
    labels: Vec<Label>,
    guarded: Vec<usize>,
    last: Option<usize>,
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

    /// The `else if` chain from `first` for as long as it tests one selector, if that makes two arms or more.
    fn case_chain(&mut self, first: Fork, context: Context) -> Option<(Vec<Link>, Vec<Choice>)> {
        self.arm_fork(first.otherwise, context).filter(|_| !self.refused.contains(first.otherwise))?;
        let mut chain = vec![Link { node: None, fork: first, test: test_of(self.graph, first.condition, None)? }];
        let (mut node, mut guards) = (first.otherwise, 0);
        let (mut count, mut is_open) = (chain[0].test.labels.len(), any_open(&chain[0].test.labels));
        while let Some(fork) = self.arm_fork(node, context).filter(|_| self.places[node].earlier.is_none())
            && let Some(test) = test_of(self.graph, fork.condition, Some(chain[0].test.selector))
            && guards < MAX_GUARDS
        {
            guards += usize::from(test.guard.is_some());
            (count, is_open) = (count + test.labels.len(), is_open || any_open(&test.labels));
            chain.push(Link { node: Some(node), fork, test });
            if is_open && (count > MAX_PATTERNS || self.keep_apart(&mut chain).is_none()) {
                chain.pop();
                break;
            }
            node = fork.otherwise;
        }
        let choices = self.choices(&chain, context).or_else(|| {
            chain.truncate(chain.iter().take_while(|link| link.test.guard.is_none()).count());
            self.choices(&chain, context)
        })?;
        if choices.len() > 1 && chain.iter().any(|link| link.test.has_equality) {
            return Some((chain, choices));
        }
        self.refused.extend(chain.iter().rev().skip(MAX_RETRIES).filter_map(|link| link.node));
        None
    }

    /// Sees to it that no label of the last link crosses an earlier one, if need be by spelling guards as patterns.
    fn keep_apart(&self, chain: &mut [Link]) -> Option<()> {
        let last = chain.len() - 1;
        let crosses = |&other: &usize| any_cross(&chain[other].test.labels, &chain[last].test.labels);
        let rivals = Vec::from_iter((0..last).filter(crosses));
        if rivals.is_empty() {
            return Some(());
        }
        let mut tests = Vec::from_iter(chain.iter().map(|link| link.test.clone()));
        for position in rivals.iter().copied().chain([last]) {
            let test = &mut tests[position];
            let guard =
                |condition| Guard { graph: self.graph, drivers: &self.drivers, selector: test.selector, condition };
            if let Some(labels) = test.guard.and_then(|condition| guard(condition).narrow(&test.labels)) {
                (test.labels, test.guard) = (labels, None);
            }
        }
        let all = Vec::from_iter(tests.iter().flat_map(|test| &test.labels).copied());
        let is_apart = all.len() <= MAX_PATTERNS
            && !rivals.into_iter().chain([last]).any(|position| any_cross(&tests[position].labels, &all));
        is_apart.then(|| chain.iter_mut().zip(tests).for_each(|(link, test)| link.test = test))
    }

    /// Groups the labels by the links that they try. `None` if that would state a multiplexer or a guard twice.
    fn choices(&self, chain: &[Link], context: Context) -> Option<Vec<Choice>> {
        let (mut order, mut tried) = (Vec::new(), FxHashMap::<Label, (Vec<usize>, Option<usize>)>::default());
        for (position, link) in chain.iter().enumerate() {
            for &label in &link.test.labels {
                order.extend((!tried.contains_key(&label)).then_some(label));
                match tried.entry(label).or_default() {
                    (_, Some(_)) => {}
                    (guarded, _) if link.test.guard.is_some() => guarded.push(position),
                    (_, last) => *last = Some(position),
                }
            }
        }
        let (mut choices, mut positions) = (Vec::<Choice>::new(), FxHashMap::default());
        for label in order {
            let links @ (guarded, last) = &tried[&label];
            let position = *positions.entry(links).or_insert(choices.len());
            choices.extend((position == choices.len()).then(|| Choice {
                labels: Vec::new(),
                guarded: guarded.clone(),
                last: *last,
            }));
            choices[position].labels.push(label);
        }
        let default = chain.last()?.fork.otherwise;
        let mut stated = FxHashSet::from_iter([None]);
        let is_stated_once = choices.iter().all(|choice| {
            let value = choice.last.map_or(default, |last| chain[last].fork.then);
            choice.guarded.iter().all(|&link| stated.insert(Some(link)))
                && (stated.insert(choice.last) || self.arm_fork(value, context).is_none())
        });
        is_stated_once.then_some(choices)
    }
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
