//! Takes apart the variables that would depend on themselves, though none of their leaves does.
//!
//! Verilator orders logic by whole variables. It warns of such a loop, and has to run it until it settles.

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use hdl_core::ir::{Circuit, ModuleId, SignalKind};
use rustc_hash::FxHashSet;

use super::components::Components;
use super::variables::{Layout, Variable};
use super::{Layouts, Plans};
use crate::text::plan::{NetId, NetKind, NodeId, Op, Plan, for_each_read, net_of};

/// A variable, by its position in the layout of a module.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Port(ModuleId, usize),
    Local(ModuleId, usize),
}

/// What a parent needs to know of a module.
#[derive(Clone, Default)]
struct Summary {
    /// Each output with each input that it follows within a cycle, by position.
    paths: Vec<(usize, usize)>,
    /// The wires and the ports of instances that follow an input.
    passed: Vec<Item>,
}

type Summaries = SecondaryMap<ModuleId, Summary>;

pub fn open(circuit: &Circuit, plans: &Plans<'_>, layouts: &mut Layouts) {
    if !layouts.values().flat_map(|layout| layout.ports.iter().chain(&layout.locals)).any(Variable::is_aggregate) {
        return;
    }
    let (mut summaries, mut settled) = (Summaries::new(), EntitySet::<ModuleId>::new());
    loop {
        let (mut doomed, mut changed) = (FxHashSet::default(), EntitySet::<ModuleId>::new());
        for (id, module) in &circuit.modules {
            let children = || module.instances.values().map(|instance| instance.module);
            if children().any(|child| changed.contains(child) || !settled.contains(child)) {
                settled.remove(id);
            }
            if settled.contains(id) || !children().all(|child| settled.contains(child)) {
                continue;
            }
            if let Some(plan) = &plans[id] {
                let below =
                    Dependencies::new(plan, id, None, layouts, &summaries).culprits(circuit, layouts, &summaries);
                if !below.is_empty() {
                    doomed.extend(below);
                    continue;
                }
                summaries[id] = open_locally(plan, id, layouts, &summaries);
            }
            settled.insert(id);
            changed.insert(id);
        }
        if doomed.is_empty() {
            return;
        }
        for id in FxHashSet::from_iter(doomed.iter().map(|&(Item::Port(id, _) | Item::Local(id, _))| id)) {
            divide(id, &mut layouts[id], &doomed);
            settled.remove(id);
        }
    }
}

/// Changes nothing that another module sees.
fn open_locally(plan: &Plan<'_>, id: ModuleId, layouts: &mut Layouts, summaries: &Summaries) -> Summary {
    loop {
        let found = Dependencies::new(plan, id, Some(&layouts[id]), layouts, summaries);
        let components = &found.components;
        let is_output = |net: NetId| plan.nets[net].kind == NetKind::Output;
        let closes = |reader: usize, net: NetId| components.of[reader] == components.of[found.holders[net.index()]];
        let shared =
            found.reads.iter().filter(|&&(_, net)| is_output(net) && found.holders[net.index()] != net.index());
        let doubled = Vec::from_iter(shared.filter(|&&(reader, net)| closes(reader, net)).map(|read| read.1));
        let doomed = FxHashSet::from_iter(found.on_cycles().filter(|item| matches!(item, Item::Local(..))));
        if !doubled.is_empty() {
            doubled.into_iter().for_each(|net| _ = layouts[id].doubled.insert(net));
        } else if !doomed.is_empty() {
            divide(id, &mut layouts[id], &doomed);
        } else {
            return if id == plan.circuit.top { Summary::default() } else { found.summary() };
        }
    }
}

fn divide(id: ModuleId, layout: &mut Layout, doomed: &FxHashSet<Item>) {
    for (variables, item) in [(&mut layout.ports, Item::Port as fn(_, _) -> _), (&mut layout.locals, Item::Local)] {
        for (position, variable) in std::mem::take(variables).into_iter().enumerate() {
            if doomed.contains(&item(id, position)) { variable.divide(variables) } else { variables.push(variable) }
        }
    }
    layout.drop_single_locals();
    layout
        .ports
        .iter()
        .filter(|port| !port.is_aggregate())
        .for_each(|port| _ = layout.doubled.remove(port.tree.first()));
}

/// What follows what within a cycle. The vertices are the value of each net, each node, and then the variables.
#[derive(Default)]
struct Dependencies {
    edges: Vec<(usize, usize)>,
    vertices: usize,
    /// The vertex that a reader of each net depends on.
    holders: Vec<usize>,
    /// Each vertex that reads a net.
    reads: Vec<(usize, NetId)>,
    /// The vertex of each wire, and of each port of an instance.
    items: Vec<(usize, Item)>,
    /// The vertex and position of each of the module's own ports.
    inputs: Vec<(usize, usize)>,
    outputs: Vec<(usize, usize)>,
    components: Components,
}

impl Dependencies {
    /// Without `own`, each net of the module itself stands alone.
    fn new(plan: &Plan<'_>, id: ModuleId, own: Option<&Layout>, layouts: &Layouts, summaries: &Summaries) -> Self {
        let (vertices, holders) = (plan.nets.len() + plan.graph.len(), (0..plan.nets.len()).collect());
        let mut this = Self { vertices, holders, ..Self::default() };
        own.into_iter().for_each(|layout| this.add_variables(plan, id, layout));
        let apart = this.add_instances(plan, layouts, summaries);
        this.add_logic(plan);
        for (reader, net) in &mut this.reads {
            if let NetKind::Alias(copy) = plan.nets[*net].kind
                && !apart.contains(*net)
            {
                *net = copy;
            }
            this.edges.push((*reader, this.holders[net.index()]));
        }
        this.edges.sort_unstable();
        this.components = Components::new(this.vertices, &this.edges);
        this
    }

    fn vertex(&mut self) -> usize {
        self.vertices += 1;
        self.vertices - 1
    }

    fn add_variables(&mut self, plan: &Plan<'_>, id: ModuleId, layout: &Layout) {
        let ports = layout.ports.iter().enumerate().map(|(position, port)| (position, port, true));
        let locals = layout.locals.iter().enumerate().map(|(position, local)| (position, local, false));
        for (position, variable, is_port) in ports.chain(locals) {
            let (vertex, kind) = (self.vertex(), plan.nets[variable.tree.first()].kind);
            for leaf in variable.tree.leaves() {
                self.edges.push(if kind == NetKind::Input { (leaf.index(), vertex) } else { (vertex, leaf.index()) });
                if kind != NetKind::Input && variable.is_aggregate() && !layout.doubled.contains(leaf) {
                    self.holders[leaf.index()] = vertex;
                }
            }
            match kind {
                NetKind::Input => self.inputs.push((vertex, position)),
                _ if is_port => self.outputs.push((vertex, position)),
                _ => self.items.push((vertex, Item::Local(id, position))),
            }
        }
    }

    /// Returns the outputs that are sure to be read from a variable of their own, though another net copies them.
    fn add_instances(&mut self, plan: &Plan<'_>, layouts: &Layouts, summaries: &Summaries) -> EntitySet<NetId> {
        let mut apart = EntitySet::new();
        for instance in plan.module.instances.values() {
            let (first, mut pins) = (self.vertices, SecondaryMap::<NetId, usize>::new());
            let ports = &plan.circuit.modules[instance.module].ports;
            ports.iter().enumerate().for_each(|(position, &port)| pins[net_of(port)] = position);
            for (position, port) in layouts[instance.module].ports.iter().enumerate() {
                let vertex = self.vertex();
                let pins = Vec::from_iter(port.tree.leaves().into_iter().map(|leaf| instance.ports[pins[leaf]]));
                let is_copied = pins.iter().all(|&pin| matches!(plan.nets[net_of(pin)].kind, NetKind::Alias(_)));
                for pin in pins {
                    let (is_input, pin) =
                        (matches!(plan.module.signals[pin].kind, SignalKind::InstanceInput(_)), net_of(pin));
                    self.edges.push(if is_input { (vertex, pin.index()) } else { (pin.index(), vertex) });
                    if !is_copied {
                        apart.insert(pin);
                    }
                }
                self.items.push((vertex, Item::Port(instance.module, position)));
            }
            self.edges.extend(
                summaries[instance.module].paths.iter().map(|&(output, input)| (first + output, first + input)),
            );
        }
        apart
    }

    fn add_logic(&mut self, plan: &Plan<'_>) {
        let vertex = |node: NodeId| plan.nets.len() + node.index();
        let read = |this: &mut Self, reader: usize, node: NodeId| match plan.home(node) {
            Some(net) => this.reads.push((reader, net)),
            None => this.edges.push((reader, vertex(node))),
        };
        for node in plan.graph.ids() {
            plan.graph.for_each_operand(node, |operand| read(self, vertex(node), operand));
        }
        for (id, net) in plan.nets.iter().filter(|(_, net)| net.kind != NetKind::Register && !net.ty.is_analog()) {
            if let NetKind::Alias(copy) = net.kind {
                self.edges.push((copy.index(), id.index()));
            }
            match (plan.procedure(id), net.driver.expand()) {
                (Some(block), _) if block.nets[0] != id => self.edges.push((id.index(), block.nets[0].index())),
                (Some(block), _) => {
                    for_each_read(&block.body, &mut |node, _, _| match plan.graph[node].op {
                        Op::Net(_) => read(self, id.index(), node),
                        _ if plan.home(node) == Some(id) => self.edges.push((id.index(), vertex(node))),
                        _ => read(self, id.index(), node),
                    });
                }
                (None, Some(driver)) if plan.home(driver) == Some(id) => self.edges.push((id.index(), vertex(driver))),
                (None, Some(driver)) => read(self, id.index(), driver),
                (None, None) => {}
            }
        }
    }

    fn on_cycles(&self) -> impl Iterator<Item = Item> {
        self.items.iter().filter(|item| self.components.is_on_cycle(item.0)).map(|item| item.1)
    }

    /// The variables to blame for the loops through instances: their ports, or else the nearest that lie within them.
    fn culprits(&self, circuit: &Circuit, layouts: &Layouts, summaries: &Summaries) -> Vec<Item> {
        let may_divide = |item: &Item| match *item {
            Item::Port(id, position) => !circuit.modules[id].public && layouts[id].ports[position].is_aggregate(),
            Item::Local(..) => true,
        };
        let (mut suspects, mut seen) = (Vec::from_iter(self.on_cycles()), EntitySet::new());
        while !suspects.is_empty() && !suspects.iter().any(may_divide) {
            let modules = suspects.into_iter().map(|(Item::Port(id, _) | Item::Local(id, _))| id);
            suspects = modules.filter(|&id| seen.insert(id)).flat_map(|id| summaries[id].passed.clone()).collect();
        }
        suspects.retain(may_divide);
        suspects
    }

    fn summary(&self) -> Summary {
        let (of, mut summary) = (&self.components.of, Summary::default());
        let mut edges = Vec::from_iter(self.edges.iter().map(|&(from, to)| (of[from], of[to])));
        edges.sort_unstable();
        let mut follows_any = vec![false; self.components.is_cyclic.len()];
        for inputs in self.inputs.chunks(u64::BITS as usize) {
            let mut followed = vec![0u64; follows_any.len()];
            inputs.iter().enumerate().for_each(|(bit, input)| followed[of[input.0]] |= 1 << bit);
            edges.iter().for_each(|&(from, to)| followed[from] |= followed[to]);
            for &(vertex, output) in self.outputs.iter().filter(|output| followed[of[output.0]] != 0) {
                let inputs = inputs.iter().enumerate().filter(|(bit, _)| (followed[of[vertex]] >> bit) & 1 == 1);
                summary.paths.extend(inputs.map(|(_, input)| (output, input.1)));
            }
            follows_any.iter_mut().zip(followed).for_each(|(any, bits)| *any |= bits != 0);
        }
        summary.passed.extend(self.items.iter().filter(|item| follows_any[of[item.0]]).map(|item| item.1));
        summary
    }
}
