//! A module as nets, their drivers and clocked processes, before anything is decided about temporaries.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hdl_core::ir::{
    Arena, Branch, BranchId, Constant, EffectId, ExprId, ExprKind, GroupId, Locator, Module, Name, Signal, SignalId,
    SignalKind, Statement as Step, Type,
};

use super::graph::{Graph, NetId, NodeId, Op};
use super::statement::{Block, If, Statement};
use crate::identifiers::Identifier;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NetKind {
    Input,
    Output,
    InOut,
    Wire,
    Register,
    /// Driven by an instance or a memory, or shared with one.
    Supplied,
    /// Not declared: its driver is written in its place. It lends its name if that driver needs one.
    Dissolved,
    /// Another net under a second name.
    Alias(NetId),
}

pub struct Net {
    /// The name wanted, and in the end the name it has. Empty where there is none yet.
    pub name: Identifier,
    /// Whether a user chose the name.
    pub given: bool,
    pub ty: Type,
    pub kind: NetKind,
    /// Whether it must not stand in for its driver, since it may be forced.
    pub keep: bool,
    pub doc: Option<Name>,
    pub attributes: Option<Name>,
    /// Whether only effects read it.
    pub is_simulation_only: bool,
    pub group: Option<GroupId>,
    /// Its default, if it is an input that is written as a parameter.
    pub parameter: Option<Constant>,
    pub declared_at: Locator,
    /// Its value, or the next value of a register.
    pub driver: PackedOption<NodeId>,
    pub driven_at: Locator,
}

impl Net {
    pub(super) fn invented(name: Identifier, ty: Type, kind: NetKind, locator: Locator) -> Self {
        let (declared_at, driven_at) = (locator, locator);
        Self {
            name,
            given: false,
            ty,
            kind,
            keep: false,
            doc: None,
            attributes: None,
            is_simulation_only: false,
            group: None,
            parameter: None,
            declared_at,
            driver: None.into(),
            driven_at,
        }
    }
}

/// What sets a process off.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Trigger {
    pub clock: NodeId,
    pub reset: Option<NodeId>,
    pub asynchronous: bool,
}

/// With a reset, the body is one `if` on it, and its first branch only assigns.
pub struct Process {
    pub trigger: Trigger,
    pub body: Block,
}

impl Process {
    pub(super) fn clocked(clock: NodeId, body: Block) -> Self {
        Self { trigger: Trigger { clock, reset: None, asynchronous: false }, body }
    }

    /// The reset and its test, if it does not wait for the clock.
    pub fn asynchronous_reset(&self) -> Option<(NodeId, &If)> {
        match (self.trigger.reset, &self.body[..]) {
            (Some(reset), [Statement::If(branch)]) if self.trigger.asynchronous => Some((reset, branch)),
            _ => None,
        }
    }
}

pub struct Netlist {
    pub graph: Graph,
    pub nets: PrimaryMap<NetId, Net>,
    pub sources: Arena<BranchId, Branch>,
    pub effects: Vec<EffectId>,
    nodes: SecondaryMap<ExprId, PackedOption<NodeId>>,
}

pub fn net_of(signal: SignalId) -> NetId {
    NetId::new(signal.index())
}

impl Netlist {
    pub fn new(module: &Module) -> Self {
        let mut netlist = Self {
            graph: Graph::with_capacity(module.exprs.len()),
            nets: module.signals.values().map(|signal| declare(module, signal)).collect(),
            sources: module.branches.clone(),
            effects: Vec::new(),
            nodes: SecondaryMap::with_capacity(module.exprs.len()),
        };
        let mut drivers = SecondaryMap::<SignalId, PackedOption<ExprId>>::with_capacity(module.signals.len());
        for &step in &module.body {
            match step {
                Step::Connect { sink, value, locator } => {
                    if let ExprKind::Signal(signal) = module.exprs[sink].kind {
                        drivers[signal] = value.into();
                        let net = &mut netlist.nets[net_of(signal)];
                        net.driven_at = locator.or(net.declared_at);
                    }
                }
                Step::Effect(effect) => netlist.effects.push(effect),
                _ => {}
            }
        }
        netlist.translate(module, &drivers);
        for (signal, driver) in drivers.iter() {
            netlist.nets[net_of(signal)].driver = driver.map(|driver| netlist.node(driver)).into();
        }
        netlist
    }

    fn translate(&mut self, module: &Module, drivers: &SecondaryMap<SignalId, PackedOption<ExprId>>) {
        let table = self.sources.push(Branch::default());
        let mut list = Vec::new();
        for (id, expr) in module.exprs.iter() {
            let (graph, nodes, ty) = (&mut self.graph, &self.nodes, expr.ty);
            let node = |operand| nodes[operand].expect("a read comes after the driver");
            if let ExprKind::Concat(operands) | ExprKind::Select { options: operands, .. } = expr.kind {
                list.clear();
                list.extend(module.exprs[operands].iter().map(|&operand| node(operand)));
            }
            let translated = match expr.kind {
                ExprKind::Constant(value) => graph.constant(value, ty),
                ExprKind::Signal(signal) => match (self.nets[net_of(signal)].kind, drivers[signal].expand()) {
                    // Before its driver, this is the sink of a connection and not a read.
                    (kind, Some(driver)) if driver >= id && kind != NetKind::Register => continue,
                    (NetKind::Dissolved, Some(driver)) => node(driver),
                    _ => graph.add(Op::Net(net_of(signal)), module.signals[signal].ty),
                },
                ExprKind::Unary(op, value) => graph.unary(op, node(value), ty),
                ExprKind::Binary(op, left, right) => graph.binary(op, node(left), node(right), ty),
                ExprKind::Slice { value, low } => graph.slice(node(value), low, ty.width()),
                ExprKind::Concat(_) => graph.concat(&list),
                ExprKind::Mux { condition, then, otherwise, branch } => {
                    graph.mux(node(condition), node(then), node(otherwise), branch, ty)
                }
                ExprKind::Select { index, .. } => graph.select(node(index), &list, table, ty),
                ExprKind::Member(..) | ExprKind::Element { .. } | ExprKind::Aggregate(_) => {
                    unreachable!("the low form has no aggregates")
                }
            };
            self.nodes[id] = translated.into();
        }
    }

    pub fn node(&self, expr: ExprId) -> NodeId {
        self.nodes[expr].expect("a read comes after the driver")
    }

    pub fn read(&mut self, net: NetId) -> NodeId {
        self.graph.add(Op::Net(net), self.nets[net].ty)
    }

    /// What a sink is given.
    pub fn driver(&self, signal: SignalId) -> NodeId {
        self.nets[net_of(signal)].driver.expect("each sink has a connection")
    }

    /// What a node is a copy of, through any wires that cannot be forced.
    pub fn origin(&self, mut node: NodeId) -> NodeId {
        while let Op::Net(net) = self.graph[node].op
            && let Net { kind: NetKind::Wire | NetKind::Output, keep: false, driver, .. } = self.nets[net]
            && let Some(driver) = driver.expand().filter(|&driver| driver < node)
        {
            node = driver;
        }
        node
    }

    /// The body of the process of a clock, which is added if there is none. Two processes on copies of one clock
    /// would run in no fixed order.
    pub fn body_for<'a>(&self, clock: NodeId, processes: &'a mut Vec<Process>) -> &'a mut Block {
        let found = processes.iter().position(|process| self.origin(process.trigger.clock) == self.origin(clock));
        let position = found.unwrap_or(processes.len());
        processes.extend(found.is_none().then(|| Process::clocked(clock, Block::new())));
        &mut processes[position].body
    }

    /// `body`, under a condition that may be fixed.
    pub fn guarded(&self, condition: NodeId, body: Block, locator: Locator) -> Block {
        match self.graph.value(condition) {
            _ if body.is_empty() => body,
            Some(Constant::ZERO) => Block::new(),
            Some(_) => body,
            None => vec![Statement::when(condition, body, Block::new(), locator)],
        }
    }
}

fn declare(module: &Module, signal: &Signal) -> Net {
    let own = signal.name.map_or("", Name::as_str);
    let name = match signal.kind {
        SignalKind::InstanceInput(id) | SignalKind::InstanceOutput(id) => {
            [module.instances[id].name.as_str(), own].join("_").into()
        }
        SignalKind::MemoryInput(id) | SignalKind::MemoryOutput(id) => {
            [module.memories[id].name.as_str(), own].join("_").into()
        }
        _ => own.into(),
    };
    let keep = signal.keep || signal.attributes.is_some();
    let (kind, given) = match signal.kind {
        SignalKind::Input | SignalKind::Output if signal.ty.is_analog() => (NetKind::InOut, true),
        SignalKind::Input => (NetKind::Input, true),
        SignalKind::Output => (NetKind::Output, true),
        SignalKind::Register(_) => (NetKind::Register, signal.name.is_some()),
        SignalKind::Wire if signal.ty.is_analog() => (NetKind::Supplied, signal.name.is_some()),
        SignalKind::Wire if signal.name.is_some() => (NetKind::Wire, true),
        SignalKind::InstanceOutput(_) | SignalKind::MemoryOutput(_) => (NetKind::Supplied, false),
        _ if signal.ty.is_analog() => (NetKind::Supplied, false),
        _ if keep => (NetKind::Wire, false),
        _ => (NetKind::Dissolved, false),
    };
    let doc = signal.doc.filter(|_| given);
    let group = signal.member.filter(|_| given).map(|member| member.group);
    Net {
        given,
        keep,
        doc,
        group,
        parameter: signal.parameter(),
        attributes: signal.attributes,
        ..Net::invented(name, signal.ty, kind, signal.locator)
    }
}
