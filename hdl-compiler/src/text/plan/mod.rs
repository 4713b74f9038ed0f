//! What a module's text will say, in no particular language.

mod aliases;
mod branches;
mod defaults;
mod effects;
mod graph;
mod hierarchy;
mod labels;
mod memory;
mod merge;
mod names;
mod netlist;
mod patterns;
mod procedures;
mod registers;
mod rewrite;
mod simulation;
mod statement;
mod tidy;
mod varying;
mod wires;

use cranelift_entity::{EntityRef, PrimaryMap};
use hdl_core::ir::{Circuit, Constant, Instance, MemoryId, Module, ModuleId, SignalId, Type};

use self::branches::Trees;
pub use self::effects::Assertion;
use self::effects::Effects;
pub use self::graph::{Graph, NetId, NodeId, Op};
pub use self::hierarchy::{Hierarchy, Outline};
use self::memory::Accesses;
use self::names::Namer;
pub use self::names::Names;
use self::netlist::Netlist;
pub use self::netlist::{Net, NetKind, Process, net_of};
pub use self::patterns::Label;
pub use self::procedures::Procedure;
use self::registers::Register;
use self::simulation::SimulationOnly;
pub use self::statement::{Block, Case, Fragment, If, Statement, for_each_read};
use self::wires::{Allocator, Wires};

pub struct Plan<'a> {
    pub circuit: &'a Circuit,
    pub hierarchy: &'a Hierarchy,
    pub module: &'a Module,
    pub outline: &'a Outline,
    pub graph: Graph,
    pub nets: PrimaryMap<NetId, Net>,
    pub names: Names,
    /// The wires, each after those it reads.
    pub definitions: Vec<NetId>,
    pub registers: Vec<Process>,
    /// Those of the registers that only effects read.
    pub monitors: Vec<Process>,
    pub memories: PrimaryMap<MemoryId, Accesses>,
    pub effects: Effects,
    /// Bidirectional ports that are one net.
    pub shorts: Vec<(NetId, NetId)>,
    wires: Wires,
}

impl<'a> Plan<'a> {
    pub fn new(circuit: &'a Circuit, hierarchy: &'a Hierarchy, id: ModuleId) -> Self {
        Self::build(circuit, hierarchy, id, false)
    }

    /// For a language that states checks, where others spell them out as prints and stops.
    pub fn with_assertions(circuit: &'a Circuit, hierarchy: &'a Hierarchy, id: ModuleId) -> Self {
        Self::build(circuit, hierarchy, id, true)
    }

    fn build(circuit: &'a Circuit, hierarchy: &'a Hierarchy, id: ModuleId, has_assertions: bool) -> Self {
        let (module, outline) = (&circuit.modules[id], &hierarchy[id]);
        let mut netlist = Netlist::new(module);
        let registers = registers::registers(&mut netlist, module);
        let memories: PrimaryMap<MemoryId, _> =
            module.memories.iter().map(|(id, memory)| memory::accesses(&mut netlist, id, memory)).collect();
        let effects = effects::effects(&mut netlist, module, has_assertions);
        let Netlist { graph, mut nets, sources, .. } = netlist;
        aliases::drive_directly(&graph, &mut nets);
        let shorts = aliases::attach(module, &mut nets);

        let accesses = Vec::from_iter(memories.values().flat_map(|memory| &memory.processes));
        let assertions = effects.assertions.iter().map(|assertion| &assertion.reads);
        let actions = Vec::from_iter(effects.actions.iter().chain(&effects.covers).chain(assertions));
        let others = [&accesses[..], &actions].concat();
        let pins = module.instances.values().flat_map(|instance| defaults(circuit, instance).zip(&instance.ports));
        let pins = pins.filter(|(default, _)| default.is_none()).map(|(_, &pin)| net_of(pin));
        let pins = Vec::from_iter(pins.filter(|&pin| nets[pin].kind == NetKind::Dissolved));
        let mut drivers = patterns::Drivers::new();
        for (id, net) in nets.iter().filter(|(_, net)| net.kind == NetKind::Wire && !net.keep) {
            drivers[id] = net.driver.expand();
        }
        let mut trees = Trees::new(&graph, &sources, drivers, &roots(&nets, &pins, &registers, &others));
        let unseen = SimulationOnly::new(&graph, &nets, &registers, &pins, [&accesses, &actions]);
        registers.iter().for_each(|it| nets[it.net].is_simulation_only = unseen.has_register(it.net));
        let (monitors, registers): (Vec<_>, _) = registers.into_iter().partition(|it| nets[it.net].is_simulation_only);
        let [registers, monitors] =
            [registers, monitors].map(|it| registers::processes(&graph, &nets, &it, &mut trees));

        let has_asynchronous_reset = registers.iter().chain(&monitors).any(|process| process.trigger.asynchronous)
            || nets.values().any(|net| net.ty == Type::ASYNC_RESET);
        let all = nets.keys();
        let wired = Vec::from_iter(nets.values().map(|net| net.kind == NetKind::Wire));
        let assigned = Vec::from_iter(nets.keys().filter(|&net| is_assigned(&nets[net])));
        let mut allocator = Allocator::new(&graph, &mut nets);
        all.for_each(|net| allocator.offer(net));
        assigned.into_iter().for_each(|net| allocator.assignment(net));
        pins.into_iter().for_each(|pin| allocator.connection(pin));
        registers.iter().chain(&monitors).chain(others).for_each(|process| allocator.process(process));
        if has_asynchronous_reset {
            actions.iter().for_each(|process| allocator.name_conditions(process));
        }
        let wires = allocator.finish(&mut trees, &unseen);

        let namer = Namer { module, outline, graph: &graph, wires: &wires, nets: &mut nets };
        let names = namer.name_all(hierarchy.rules, &shorts);
        let mut definitions = Vec::from_iter(nets.keys().filter(|&net| nets[net].kind == NetKind::Wire));
        for &net in &definitions {
            nets[net].is_simulation_only = unseen.has_wire(net, &nets[net], wired.get(net.index()) != Some(&true));
        }
        let is_copy = |net| nets[net].driver.expand().is_none_or(|driver| wires.homes[driver] != Some(net).into());
        let is_any_shared = wires.procedures.iter().any(|procedure| procedure.nets.len() > 1);
        let ranks = is_any_shared.then(|| procedures::ranks(&graph, &nets, &wires.procedures));
        definitions.sort_by_key(|&net| {
            let driver = nets[net].driver.expand();
            let rank = driver.map(|driver| ranks.as_ref().map_or(driver.as_u32(), |ranks| ranks[driver]));
            (rank, is_copy(net), driver)
        });
        Self {
            circuit,
            hierarchy,
            module,
            outline,
            graph,
            nets,
            names,
            definitions,
            registers,
            monitors,
            memories,
            effects,
            shorts,
            wires,
        }
    }

    pub fn name(&self, net: NetId) -> &str {
        match self.nets[net].kind {
            NetKind::Alias(other) => &self.nets[other].name,
            _ => &self.nets[net].name,
        }
    }

    /// The ports that are parameters, with their defaults.
    pub fn parameters(&self) -> impl Iterator<Item = (NetId, Constant)> {
        self.module.ports.iter().map(|&port| net_of(port)).filter_map(|net| Some((net, self.nets[net].parameter?)))
    }

    /// The parameter that a node reads, if that is all it does.
    pub fn parameter(&self, node: NodeId) -> Option<NetId> {
        self.home(node).filter(|&net| self.nets[net].parameter.is_some())
    }

    /// The other ports.
    pub fn ports(&self) -> Vec<SignalId> {
        self.module.ports.iter().copied().filter(|&port| self.nets[net_of(port)].parameter.is_none()).collect()
    }

    /// The name of each port of an instance that is no parameter, and the signal on this side of it.
    pub fn pins(&self, instance: &Instance) -> Vec<(&'a str, SignalId)> {
        self.all_pins(instance).filter(|it| it.0.is_none()).map(|(_, name, pin)| (name, pin)).collect()
    }

    /// The parameters that an instance sets. Each value is a constant or a parameter of this module.
    pub fn overrides(&self, instance: &Instance) -> Vec<(&'a str, Type, NodeId)> {
        let is_external = self.circuit.modules[instance.module].external.is_some();
        let set = self.all_pins(instance).filter_map(|(default, name, pin)| {
            let (default, value) = (default?, self.nets[net_of(pin)].driver.expand()?);
            // An external module's own default is unknown.
            (is_external || self.graph.value(value) != Some(default)).then_some((
                name,
                self.nets[net_of(pin)].ty,
                value,
            ))
        });
        set.collect()
    }

    fn all_pins(&self, instance: &Instance) -> impl Iterator<Item = (Option<Constant>, &'a str, SignalId)> {
        let named = defaults(self.circuit, instance).zip(&self.hierarchy[instance.module].ports);
        named.zip(&instance.ports).map(|((default, name), &pin)| (default, &**name, pin))
    }

    /// The net that holds a node, if the node is not written in place.
    pub fn home(&self, node: NodeId) -> Option<NetId> {
        match self.graph[node].op {
            Op::Net(net) => Some(net),
            _ => self.wires.homes[node].expand(),
        }
    }

    /// The operation of a node that is written out where it is read.
    pub fn in_place(&self, node: NodeId) -> Option<Op> {
        let op = self.graph[node].op;
        (matches!(op, Op::Constant(_)) || self.home(node).is_none()).then_some(op)
    }

    /// The name of a constant that is a variant of an enum.
    pub fn variant(&self, ty: Type, value: Constant) -> Option<&str> {
        self.names.variant_of.get(&(ty, value)).map(|&variant| &*self.names.variants[variant].name)
    }

    /// The statements that drive a net, if one expression does not.
    pub fn procedure(&self, net: NetId) -> Option<&Procedure> {
        self.wires.procedure_of.get(&net).map(|&position| &self.wires.procedures[position])
    }

    /// The net that a block is written after: the last of its wires to be defined, or else one of its outputs.
    pub fn anchor(&self, procedure: &Procedure) -> NetId {
        procedure.nets.iter().copied().find(|&net| self.nets[net].kind == NetKind::Wire).unwrap_or(procedure.nets[0])
    }
}

/// For each port of an instance, its default if it is a parameter.
fn defaults(circuit: &Circuit, instance: &Instance) -> impl Iterator<Item = Option<Constant>> {
    let child = &circuit.modules[instance.module];
    child.ports.iter().map(|&port| child.signals[port].parameter())
}

/// Whether it follows its driver all the time.
fn is_assigned(net: &Net) -> bool {
    !matches!(net.kind, NetKind::Dissolved | NetKind::Register)
}

/// Every value that something outside the graph reads, once for each reader.
fn roots(nets: &PrimaryMap<NetId, Net>, pins: &[NetId], registers: &[Register], others: &[&Process]) -> Vec<NodeId> {
    let driven = nets.values().filter(|net| is_assigned(net)).chain(pins.iter().map(|&pin| &nets[pin]));
    let mut roots = Vec::from_iter(driven.filter_map(|net| net.driver.expand()));
    for register in registers {
        roots.extend([register.next, register.trigger.clock]);
        roots.extend(register.trigger.reset.into_iter().chain(register.reset_value));
    }
    for process in others {
        roots.push(process.trigger.clock);
        statement::for_each_read(&process.body, &mut |node, _, _| roots.push(node));
    }
    roots
}
