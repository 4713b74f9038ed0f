//! What depends on what within a cycle, word by word.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{ExprId, ExprKind, InstanceId, MemoryId, Module, SignalId, SignalKind};

use crate::passes::walk::{self, Connections};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Node {
    Signal(SignalId),
    Expr(ExprId),
}

impl Node {
    pub(super) fn width(self, module: &Module) -> u32 {
        match self {
            Self::Signal(signal) => module.signals[signal].ty.width(),
            Self::Expr(expr) => module.exprs.width(expr),
        }
    }
}

/// Where the signals of a module get their values.
pub(super) struct Wiring {
    pub connections: Connections,
    /// For a port of the module, an instance or a memory: its place among its owner's ports.
    pub positions: SecondaryMap<SignalId, u32>,
}

impl Wiring {
    pub(super) fn of(module: &Module) -> Self {
        let mut positions = walk::port_positions(module);
        for (port, position) in module.memories.values().flat_map(|memory| memory.ports.iter().zip(0..)) {
            port.signals().for_each(|signal| positions[signal] = position);
        }
        Self { connections: walk::connections(module), positions }
    }

    /// What a sink follows without waiting for a clock.
    pub(super) fn driver(&self, module: &Module, signal: SignalId) -> Option<ExprId> {
        self.connections[signal].filter(|_| !walk::is_register(module, signal)).map(|connection| connection.value)
    }

    /// What the data read from a memory follows without waiting for a clock.
    pub(super) fn read_controls(
        &self,
        module: &Module,
        memory: MemoryId,
        data: SignalId,
    ) -> impl Iterator<Item = SignalId> {
        let memory = &module.memories[memory];
        let port = memory.ports[self.positions[data] as usize];
        let controls = [port.address, port.enable].into_iter().chain(port.write.and_then(|write| write.mode));
        controls.filter(|_| !memory.synchronous)
    }
}

/// Which inputs the outputs of a module follow.
///
/// Each list holds points. A point is the position of an input, or after those of all the ports a junction's.
#[derive(Clone, Default)]
pub(super) struct Paths {
    pub ports: Vec<Vec<u32>>,
    /// Each comes after the junctions that it follows.
    pub junctions: Vec<Vec<u32>>,
}

/// Vertices are the signals, then the expressions, then the junctions in the [`Paths`] of the instances.
pub(super) struct Graph {
    signal_count: u32,
    first_junction: u32,
    first_edges: Vec<u32>,
    edges: Vec<u32>,
}

/// The strongly connected components of what the signals depend on.
pub(super) struct Components {
    /// Component by component, each after those it depends on.
    pub order: Vec<u32>,
    /// For each vertex, where its component starts in `order`.
    pub start_of: Vec<u32>,
    /// The runs of `order` that have a cycle.
    cyclic: Vec<Range<usize>>,
}

const UNSEEN: u32 = u32::MAX;

impl Graph {
    /// Without `paths_of`, what comes out of an instance or a memory depends on nothing.
    pub(super) fn new<'a>(
        module: &Module,
        wiring: &Wiring,
        paths_of: Option<&dyn Fn(InstanceId) -> &'a Paths>,
    ) -> Self {
        let signal_count = module.signals.len() as u32;
        let mut first_edges = Vec::with_capacity(module.signals.len() + module.exprs.len() + 1);
        let mut edges = Vec::with_capacity(2 * module.exprs.len());
        let first_junction = signal_count + module.exprs.len() as u32;
        let (mut junctions_start, mut next) = (SecondaryMap::<InstanceId, u32>::new(), first_junction);
        let instances = || paths_of.into_iter().flat_map(|of| module.instances.keys().map(move |id| (id, of(id))));
        for (instance, paths) in instances() {
            junctions_start[instance] = next;
            next += paths.junctions.len() as u32;
        }
        let vertex = |instance: InstanceId, point: u32| {
            let ports = &module.instances[instance].ports;
            match point.checked_sub(ports.len() as u32) {
                None => ports[point as usize].as_u32(),
                Some(junction) => junctions_start[instance] + junction,
            }
        };
        for (id, signal) in &module.signals {
            first_edges.push(edges.len() as u32);
            match (signal.kind, paths_of) {
                (SignalKind::InstanceOutput(instance), Some(paths_of)) => {
                    let sources = &paths_of(instance).ports[wiring.positions[id] as usize];
                    edges.extend(sources.iter().map(|&source| vertex(instance, source)));
                }
                (SignalKind::MemoryOutput(memory), Some(_)) => {
                    edges.extend(wiring.read_controls(module, memory, id).map(SignalId::as_u32));
                }
                _ => edges.extend(wiring.driver(module, id).map(|value| signal_count + value.as_u32())),
            }
        }
        for (id, expr) in module.exprs.iter() {
            first_edges.push(edges.len() as u32);
            match expr.kind {
                ExprKind::Signal(signal) => edges.push(signal.as_u32()),
                _ => module.exprs.for_each_operand(id, |operand| edges.push(signal_count + operand.as_u32())),
            }
        }
        for (instance, paths) in instances() {
            for sources in &paths.junctions {
                first_edges.push(edges.len() as u32);
                edges.extend(sources.iter().map(|&source| vertex(instance, source)));
            }
        }
        first_edges.push(edges.len() as u32);
        Self { signal_count, first_junction, first_edges, edges }
    }

    pub(super) fn sources(&self, vertex: u32) -> &[u32] {
        &self.edges[self.first_edges[vertex as usize] as usize..self.first_edges[vertex as usize + 1] as usize]
    }

    /// Tarjan's algorithm, with a stack of its own.
    pub(super) fn components(&self) -> Components {
        let count = self.first_edges.len() - 1;
        let mut found =
            Components { order: Vec::with_capacity(count), start_of: vec![UNSEEN; count], cyclic: Vec::new() };
        // A vertex is numbered by its place in `open`, and `lowest` is the least such number it reaches.
        let (mut open, mut lowest) = (Vec::new(), vec![UNSEEN; count]);
        let mut path = Vec::new();
        for root in 0..self.signal_count {
            let mut next = Some(root).filter(|&root| lowest[root as usize] == UNSEEN);
            loop {
                if let Some(vertex) = next.take() {
                    lowest[vertex as usize] = open.len() as u32;
                    path.push((vertex, open.len(), self.sources(vertex)));
                    open.push(vertex);
                }
                let Some((vertex, number, sources)) = path.last_mut() else { break };
                match sources.split_first() {
                    Some((&source, _)) if lowest[source as usize] == UNSEEN => next = Some(source),
                    Some((&source, rest)) => {
                        *sources = rest;
                        if found.start_of[source as usize] == UNSEEN {
                            lowest[*vertex as usize] = lowest[*vertex as usize].min(lowest[source as usize]);
                        }
                    }
                    None => {
                        if lowest[*vertex as usize] as usize == *number {
                            found.add(&open[*number..]);
                            open.truncate(*number);
                        }
                        path.pop();
                    }
                }
            }
        }
        found
    }

    /// The nodes of each component that has a cycle, sorted.
    pub(super) fn cycles(&self, components: &Components) -> Vec<Vec<Node>> {
        let node = |&vertex: &u32| match vertex.checked_sub(self.signal_count) {
            None => Node::Signal(SignalId::from_u32(vertex)),
            Some(expr) => Node::Expr(ExprId::from_u32(expr)),
        };
        let is_node = |&&vertex: &&u32| vertex < self.first_junction;
        let runs = components
            .cyclic
            .iter()
            .map(|run| components.order[run.clone()].iter().filter(is_node).map(node).collect());
        let mut cycles: Vec<Vec<Node>> = runs.collect();
        cycles.iter_mut().for_each(|nodes| nodes.sort_unstable());
        cycles.sort_unstable();
        cycles
    }
}

impl Components {
    /// No vertex depends on itself directly, so a component of one has no cycle.
    fn add(&mut self, vertices: &[u32]) {
        let start = self.order.len();
        vertices.iter().for_each(|&vertex| self.start_of[vertex as usize] = start as u32);
        self.order.extend(vertices);
        if vertices.len() > 1 {
            self.cyclic.push(start..self.order.len());
        }
    }
}
