//! Gathers the nets that one `if` or `case` chooses into one combinational block.
//!
//! To a simulator, all that a block assigns depends on all that it reads. That must close no loop, for a block that
//! states a default first would wake itself for ever. Two rules see to it, in one walk from readers to operands:
//!
//! - Inside the module, a block is higher than every block that it feeds.
//! - What lies outside is unknown, so nothing that leaves the module comes to depend on one more net that enters it.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

use super::graph::{Graph, NetId, NodeId, Op};
use super::labels::test_of;
use super::merge::{joins, merge};
use super::netlist::{Net, NetKind};
use super::statement::{Block, Statement, prune};
use super::tidy::tidy;

type Nets = PrimaryMap<NetId, Net>;

/// The most nets of one block, and how many blocks are tried for a net. The bounds keep gathering linear.
const MAX_NETS: usize = 24;
const MAX_TRIES: usize = 8;

/// A set of the nets that enter the module, from its ports, instances and memories.
type Entries = u64;
/// Stands for all the entries that find no bit of their own.
const OTHER_ENTRIES: Entries = 1 << (Entries::BITS - 1);

/// A combinational block.
pub struct Procedure {
    /// The nets that it assigns on every path, the last to be defined first.
    pub nets: Vec<NetId>,
    pub body: Block,
}

/// What the readers of a value ask of it.
#[derive(Clone, Copy, Default)]
struct Bounds {
    height: u32,
    /// The entries that it must not come to depend on.
    barred: Entries,
}

struct Gathering {
    procedure: Procedure,
    bounds: Bounds,
    entries: Entries,
}

pub struct Gatherer<'a> {
    graph: &'a Graph,
    entries: SecondaryMap<NodeId, Entries>,
    bounds: SecondaryMap<NodeId, Bounds>,
    gatherings: Vec<Gathering>,
    by_subject: FxHashMap<NodeId, Vec<usize>>,
}

impl<'a> Gatherer<'a> {
    pub fn new(graph: &'a Graph, nets: &Nets) -> Self {
        let (mut entries, mut next) = (SecondaryMap::<NodeId, Entries>::with_capacity(graph.len()), 1);
        for node in graph.ids() {
            let mut found = 0;
            for_each_source(graph, nets, node, |source| found |= entries[source]);
            if matches!(graph[node].op, Op::Net(net) if nets[net].kind != NetKind::Register)
                && driver_of(graph, nets, node).is_none()
            {
                found = next;
                next = OTHER_ENTRIES.min(next.saturating_mul(2));
            }
            entries[node] = found;
        }
        let bounds = SecondaryMap::with_capacity(graph.len());
        Self { graph, entries, bounds, gatherings: Vec::new(), by_subject: FxHashMap::default() }
    }

    /// Notes that something outside the graph may follow `node` within a cycle.
    pub fn leaves(&mut self, node: NodeId) {
        self.bounds[node].barred |= !self.entries[node] | OTHER_ENTRIES;
    }

    /// Must be called for every node, last to first, after it was [added](Self::add) if it is.
    pub fn pass(&mut self, nets: &Nets, node: NodeId) {
        let Bounds { height, barred } = self.bounds[node];
        for_each_source(self.graph, nets, node, |source| {
            let bounds = &mut self.bounds[source];
            *bounds = Bounds { height: bounds.height.max(height), barred: bounds.barred | barred };
        });
    }

    /// Takes the statements that give `net` the value of `node`. Returns the position of the block they are now in.
    pub fn add(&mut self, net: NetId, node: NodeId, mut body: Block, may_share: bool) -> usize {
        let (graph, entries, mut bounds) = (self.graph, self.entries[node], self.bounds[node]);
        let first = first_branch(&body);
        let subject = body.get(first).and_then(|branch| subject(graph, branch)).filter(|_| may_share);
        let known = subject.and_then(|subject| self.by_subject.get(&subject)).map_or(&[][..], Vec::as_slice);
        let host = known.iter().rev().take(MAX_TRIES).copied().find(|&position| {
            let Gathering { procedure: Procedure { nets, body: theirs }, bounds: room, entries: read } =
                &self.gatherings[position];
            nets.len() < MAX_NETS
                && bounds.height <= room.height
                && bounds.barred & !room.barred == 0
                && (entries | read) & room.barred == 0
                && joins(graph, &theirs[first_branch(theirs)], &body[first])
        });
        let position = host.unwrap_or(self.gatherings.len());
        if let Some(host) = self.gatherings.get_mut(position) {
            let Procedure { nets, body: shared } = &mut host.procedure;
            let mut branches = shared.split_off(first_branch(shared));
            merge(graph, &mut branches, body.split_off(first));
            shared.extend(body.into_iter().chain(branches));
            nets.push(net);
            bounds = host.bounds;
        } else {
            // A block that depends on no entry stays so, and may then take in any net that does not either.
            bounds.barred |= if entries == 0 { Entries::MAX } else { 0 };
            self.gatherings.push(Gathering { procedure: Procedure { nets: vec![net], body }, bounds, entries });
            subject.into_iter().for_each(|subject| self.by_subject.entry(subject).or_default().push(position));
        }
        self.bounds[node] = Bounds { height: bounds.height + 1, ..bounds };
        position
    }

    pub fn procedure(&self, position: usize) -> &Procedure {
        &self.gatherings[position].procedure
    }

    pub fn finish(self) -> Vec<Procedure> {
        let procedures = self.gatherings.into_iter().map(|Gathering { mut procedure, .. }| {
            if procedure.nets.len() > 1 {
                prune(self.graph, &mut procedure.body);
                sort_assignments(&mut procedure.body);
            }
            tidy(&mut procedure.body);
            procedure
        });
        procedures.collect()
    }
}

/// The position after the defaults.
fn first_branch(body: &Block) -> usize {
    body.iter().take_while(|statement| matches!(statement, Statement::Assign { .. })).count()
}

/// What a branch tests.
fn subject(graph: &Graph, branch: &Statement) -> Option<NodeId> {
    match branch {
        Statement::Case(case) => Some(case.selector),
        Statement::If(it) => Some(test_of(graph, it.condition, None).map_or(it.condition, |test| test.selector)),
        _ => None,
    }
}

/// Puts neighbouring assignments in the order that their nets were declared in.
fn sort_assignments(block: &mut Block) {
    let net = |statement: &Statement| if let Statement::Assign { net, .. } = *statement { Some(net) } else { None };
    block.chunk_by_mut(|a, b| net(a).is_some() && net(b).is_some()).for_each(|run| run.sort_by_key(net));
    block.iter_mut().for_each(|statement| statement.for_each_block(sort_assignments));
}

/// The driver of the wire or output that `node` reads.
fn driver_of(graph: &Graph, nets: &Nets, node: NodeId) -> Option<NodeId> {
    let Op::Net(net) = graph[node].op else { return None };
    let follows = matches!(nets[net].kind, NetKind::Wire | NetKind::Output);
    nets[net].driver.expand().filter(|&driver| follows && driver < node)
}

fn for_each_source(graph: &Graph, nets: &Nets, node: NodeId, mut visit: impl FnMut(NodeId)) {
    match driver_of(graph, nets, node) {
        Some(driver) => visit(driver),
        None => graph.for_each_operand(node, visit),
    }
}

/// A rank for each node, above those of all that it reads. The nodes of one block share theirs.
pub fn ranks(graph: &Graph, nets: &Nets, procedures: &[Procedure]) -> SecondaryMap<NodeId, u32> {
    let values =
        |procedure: &Procedure| Vec::from_iter(procedure.nets.iter().filter_map(|&it| nets[it].driver.expand()));
    let shared = Vec::from_iter(procedures.iter().filter(|it| it.nets.len() > 1).map(values));
    let fellows = FxHashMap::from_iter(shared.iter().flat_map(|nodes| nodes.iter().map(move |&node| (node, nodes))));
    let (mut ranks, mut count, mut pending) = (SecondaryMap::with_capacity(graph.len()), 0, Vec::new());
    for node in graph.ids() {
        pending.push((node, false));
        while let Some((node, is_ready)) = pending.pop() {
            if ranks[node] > 0 {
                continue;
            }
            let nodes = fellows.get(&node).map_or(std::slice::from_ref(&node), |nodes| nodes);
            if is_ready {
                count += 1;
                nodes.iter().for_each(|&node| ranks[node] = count);
                continue;
            }
            pending.push((node, true));
            let start = pending.len();
            for &node in nodes {
                for_each_source(graph, nets, node, |it| pending.extend((ranks[it] == 0).then_some((it, false))));
            }
            pending[start..].sort_unstable_by(|a, b| b.cmp(a));
        }
    }
    ranks
}
