//! Decides which values are written in place and which get a net, in one walk from readers to operands.

mod cost;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use hdl_core::ir::{BinaryOp, Constant, Type};
use rustc_hash::FxHashMap;

use super::branches::Trees;
use super::graph::{Graph, NetId, NodeId, Op};
use super::netlist::{Net, NetKind, Process, Trigger};
use super::procedures::{Gatherer, Procedure};
use super::rewrite::MAX_PARTS;
use super::simulation::SimulationOnly;
use super::statement::{Block, Read, Statement, for_each_read};
use super::varying::varying;

/// The deepest expression. Printing recurses this far and no further.
const MAX_DEPTH: u8 = 48;
/// The deepest expression in a port connection.
const MAX_CONNECTION_DEPTH: u8 = 4;
/// Icarus takes quadratic time over the continuous readers of one net. From this many nodes on, what is cut from a
/// deep expression is therefore computed by a statement.
const LARGE_MODULE: usize = 10_000;

#[derive(Clone, Copy, Default)]
struct Demand {
    uses: u8,
    depth: u8,
    needs_name: bool,
    /// A net that the value goes into, to name it after.
    feeds: PackedOption<NetId>,
    /// Whether it goes into other nets too, so that this name would mislead.
    feeds_others: bool,
    /// A net that is given this very value.
    drives: PackedOption<NetId>,
}

/// A net made up for a value.
pub struct Temporary {
    pub net: NetId,
    pub value: NodeId,
    /// The one net that it goes into.
    pub feeds: Option<NetId>,
}

#[derive(Default)]
pub struct Wires {
    /// The net that holds a node. Everything else reads the node by that name.
    pub homes: SecondaryMap<NodeId, PackedOption<NetId>>,
    /// The statements of the nets that are not driven by one expression.
    pub procedures: Vec<Procedure>,
    pub procedure_of: FxHashMap<NetId, usize>,
    /// Those still without a name, operands first.
    pub temporaries: Vec<Temporary>,
    /// The constants that are written anywhere.
    pub constants: Vec<(Type, Constant)>,
}

pub struct Allocator<'a> {
    graph: &'a Graph,
    nets: &'a mut PrimaryMap<NetId, Net>,
    demands: SecondaryMap<NodeId, Demand>,
    /// What goes into a clock or an asynchronous reset. Statements could give it an edge on the way to its value.
    edges: EntitySet<NodeId>,
    varying: EntitySet<NodeId>,
    /// What goes into a port connection.
    connected: Vec<NodeId>,
    gatherer: Gatherer<'a>,
    /// How often each combinational block is known to read each value.
    reads: FxHashMap<(usize, NodeId), u8>,
    wires: Wires,
}

impl<'a> Allocator<'a> {
    pub fn new(graph: &'a Graph, nets: &'a mut PrimaryMap<NetId, Net>) -> Self {
        let (mut demands, mut wires) = (SecondaryMap::new(), Wires::default());
        demands.resize(graph.len());
        wires.homes.resize(graph.len());
        let (gatherer, reads, varying) = (Gatherer::new(graph, nets), FxHashMap::default(), varying(graph, nets));
        Self { graph, nets, gatherer, reads, demands, edges: EntitySet::new(), varying, connected: Vec::new(), wires }
    }

    fn demand(&mut self, node: NodeId, uses: u8, depth: u8, feeds: Option<NetId>) {
        let demand = &mut self.demands[node];
        demand.uses = demand.uses.saturating_add(uses);
        demand.depth = demand.depth.max(depth);
        demand.feeds_others |= demand.uses > uses && demand.feeds.expand() != feeds;
        demand.feeds = demand.feeds.expand().or(feeds).into();
    }

    fn index(&mut self, node: NodeId) {
        // Some tools widen the arithmetic in an index.
        self.demands[node].needs_name |= !self.is_atom(node);
    }

    /// Offers `net` as the name of its driver, should that need one.
    pub fn offer(&mut self, net: NetId) {
        let Some(driver) = self.nets[net].driver.expand() else { return };
        let rank = |net: NetId| match self.nets[net].kind {
            _ if self.nets[net].keep => 2,
            NetKind::Wire => 0,
            NetKind::Output => 1,
            NetKind::Dissolved if self.nets[net].name.is_empty() => 5,
            NetKind::Dissolved => 3,
            _ => 4,
        };
        if self.demands[driver].drives.expand().is_none_or(|other| rank(net) < rank(other)) {
            self.demands[driver].drives = net.into();
        }
        if matches!(self.nets[net].ty, Type::CLOCK | Type::ASYNC_RESET) {
            self.edges.insert(driver);
        }
    }

    /// Notes that the driver of `net` is assigned to it.
    pub fn assignment(&mut self, net: NetId) {
        if let Some(driver) = self.nets[net].driver.expand() {
            self.demand(driver, 1, 0, Some(net));
            if self.nets[net].kind != NetKind::Wire {
                self.gatherer.leaves(driver);
            }
        }
    }

    /// Notes that the driver of `net` is connected to an instance.
    pub fn connection(&mut self, net: NetId) {
        self.assignment(net);
        self.connected.extend(self.nets[net].driver.expand());
    }

    pub fn process(&mut self, process: &Process) {
        let Trigger { clock, reset, asynchronous } = process.trigger;
        [clock]
            .into_iter()
            .chain(reset.filter(|_| asynchronous))
            .for_each(|node| self.edge(self.graph.edge_source(node).0));
        self.block(&process.body);
    }

    /// Lint objects to a net that resets some processes at once and is sampled by others. Effects are quiet during
    /// reset, so where that may be asynchronous, they test a wire.
    pub fn name_conditions(&mut self, process: &Process) {
        for statement in &process.body {
            if let Statement::If(branch) = statement {
                self.demands[branch.condition].needs_name = true;
            }
        }
    }

    fn edge(&mut self, node: NodeId) {
        self.demand(node, 1, 0, None);
        self.demands[node].needs_name |= !matches!(self.graph[node].op, Op::Net(_));
        self.edges.insert(node);
    }

    fn block(&mut self, block: &Block) {
        for_each_read(block, &mut |node, read, assigned| {
            if let Read::Label(ty, label) = read {
                return self.wires.constants.push((ty, label));
            }
            self.demand(node, 1, 0, assigned);
            if read == Read::Index {
                self.index(node);
            }
        });
    }

    /// Notes what a combinational block has come to read. A condition that its nets share is read once.
    fn procedure(&mut self, position: usize, feeds: Option<NetId>) {
        let mut reads = Vec::new();
        for_each_read(&self.gatherer.procedure(position).body, &mut |node, read, assigned| {
            reads.extend((read == Read::Other).then_some((node, assigned)));
        });
        let mut counts = FxHashMap::<NodeId, u8>::default();
        for (node, assigned) in reads {
            let (count, known) = (counts.entry(node).or_default(), self.reads.entry((position, node)).or_default());
            *count = count.saturating_add(1);
            if count > known {
                *known = *count;
                self.demand(node, 1, 0, feeds.or(assigned));
            }
        }
    }

    pub fn finish(mut self, trees: &mut Trees<'_>, unseen: &SimulationOnly) -> Wires {
        for node in std::mem::take(&mut self.connected) {
            self.demands[node].needs_name |= !self.is_small(node, MAX_CONNECTION_DEPTH, &mut 12);
        }
        for node in self.graph.ids().rev() {
            if self.demands[node].uses > 0 {
                self.place(node, trees, unseen);
            }
            self.gatherer.pass(self.nets, node);
        }
        self.wires.procedures = self.gatherer.finish();
        for (position, Procedure { nets, body }) in self.wires.procedures.iter().enumerate() {
            self.wires.procedure_of.extend(nets.iter().map(|&net| (net, position)));
            for_each_read(body, &mut |_, read, _| {
                if let Read::Label(ty, label) = read {
                    self.wires.constants.push((ty, label));
                }
            });
        }
        self.wires.temporaries.reverse();
        self.wires
    }

    fn place(&mut self, node: NodeId, trees: &mut Trees<'_>, unseen: &SimulationOnly) {
        let (graph, demand, is_edge) = (self.graph, self.demands[node], self.edges.contains(node));
        match graph[node].op {
            Op::Net(net) => {
                if let Some(driver) = self.nets[net].driver.expand().filter(|&driver| is_edge && driver < node) {
                    self.edges.insert(driver);
                }
                return;
            }
            Op::Unknown if !demand.needs_name => return,
            Op::Constant(value) => {
                self.wires.constants.push((graph[node].ty, value));
                if !demand.needs_name {
                    return;
                }
            }
            _ => {}
        }
        let too_deep = demand.depth >= MAX_DEPTH && !self.is_atom(node);
        // In a statement, Icarus may never finish one.
        let is_long_division =
            matches!(graph[node].op, Op::Binary(BinaryOp::Div(_) | BinaryOp::Rem(_), ..)) && graph.width(node) > 64;
        let may_be_procedural = !is_edge && !is_long_division && self.varying.contains(node);
        let procedural = may_be_procedural && trees.is_tree(node);
        let named = procedural
            || demand.needs_name
            || self.wire_of(node).is_some()
            || too_deep
            || is_long_division
            || (demand.uses > 1 && !self.is_cheap(node, demand.uses));
        let drives = demand.drives.expand().filter(|&net| !self.nets[net].name.is_empty());
        let feeds = drives.or(demand.feeds.expand());
        let mut is_users = false;
        if named {
            let home = self.house(node, feeds);
            is_users = !self.nets[home].name.is_empty();
            if procedural {
                let block = trees.combinational(home, node, self.nets[home].driven_at);
                // Its only arms that differ may be out of reach, which leaves nothing to wake it.
                if block.iter().any(|statement| self.is_varying_branch(statement)) {
                    let position = self.gatherer.add(home, node, block, !unseen.has_value(node));
                    return self.procedure(position, feeds);
                }
            }
            if may_be_procedural && too_deep && graph.len() >= LARGE_MODULE {
                let define = Statement::Assign { net: home, value: node, locator: self.nets[home].driven_at };
                self.gatherer.add(home, node, vec![define], false);
            }
        }
        let (uses, depth) = if named { (1, 1) } else { (demand.uses, demand.depth + 1) };
        graph.for_each_operand(node, |operand| {
            self.demand(operand, uses, depth, feeds);
            self.demands[operand].feeds_others |= demand.feeds_others && !is_users;
            if is_edge {
                self.edges.insert(operand);
            }
            if matches!(graph[operand].op, Op::Concat(parts) if graph[parts].len() == MAX_PARTS) {
                self.demands[operand].needs_name = true;
            }
        });
        match graph[node].op {
            Op::Slice { value, .. } => self.demands[value].needs_name = true,
            Op::Bit { value, index } => {
                self.demands[value].needs_name = true;
                self.index(index);
            }
            Op::Word { address, .. } => self.index(address),
            _ => {}
        }
    }

    fn is_varying_branch(&self, statement: &Statement) -> bool {
        match statement {
            Statement::If(branch) => self.varying.contains(branch.condition),
            Statement::Case(case) => self.varying.contains(case.selector),
            _ => false,
        }
    }

    /// The user's wire that is given this value.
    fn wire_of(&self, node: NodeId) -> Option<NetId> {
        self.demands[node].drives.expand().filter(|&net| self.nets[net].kind == NetKind::Wire && !self.nets[net].keep)
    }

    fn house(&mut self, node: NodeId, feeds: Option<NetId>) -> NetId {
        let demand = self.demands[node];
        let home = demand.drives.expand().filter(|&net| {
            let net = &self.nets[net];
            match net.kind {
                NetKind::Wire | NetKind::Output => !net.keep || demand.uses == 1,
                NetKind::Dissolved => !net.name.is_empty(),
                _ => false,
            }
        });
        // A constant is written as itself everywhere but at an edge, so it takes no user's net.
        let home = home.filter(|_| self.graph.value(node).is_none()).unwrap_or_else(|| {
            let locator = feeds.map(|net| self.nets[net].driven_at).unwrap_or_default();
            let net = Net::invented("".into(), self.graph[node].ty, NetKind::Wire, locator);
            let net = self.nets.push(Net { driver: node.into(), ..net });
            self.wires.temporaries.push(Temporary { net, value: node, feeds: feeds.filter(|_| !demand.feeds_others) });
            net
        });
        if self.nets[home].kind == NetKind::Dissolved {
            self.nets[home].kind = NetKind::Wire;
        }
        self.wires.homes[node] = home.into();
        home
    }
}
