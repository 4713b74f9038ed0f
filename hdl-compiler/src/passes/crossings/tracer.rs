//! Follows a value back through logic and ports, to the clock domains that it comes from.

use std::collections::hash_map::Entry;

use cranelift_entity::PrimaryMap;
use hdl_core::ir::{Circuit, ExprId, ExprKind, InstanceId, Module, ModuleId, SignalId, SignalKind, Type, UnaryOp};
use rustc_hash::FxHashMap;

use crate::passes::walk::{self, Connections};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Expr(ExprId),
    Signal(SignalId),
}

/// An item of one instance. The top is 0.
pub(super) type Place = (usize, Item);

/// Something that changes with a clock.
#[derive(Clone, Copy)]
pub(super) struct Launch {
    /// Where that clock starts.
    pub domain: Place,
    pub source: Place,
}

/// Of different domains. Two are enough, since one of them is foreign to whatever takes the value.
type Launches = Vec<Launch>;

struct Instance {
    module: ModuleId,
    parent: Option<(usize, InstanceId)>,
    first_child: usize,
}

/// What a place has its value from.
#[derive(Default)]
struct Sources {
    /// It follows these at once.
    logic: Vec<Place>,
    /// It changes at the edges of these.
    clocks: Vec<Place>,
}

pub(super) struct Tracer<'a> {
    circuit: &'a Circuit,
    instances: Vec<Instance>,
    connections: PrimaryMap<ModuleId, Connections>,
    /// `None` while a place's sources are being traced.
    traced: FxHashMap<Place, Option<Launches>>,
}

impl<'a> Tracer<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let mut instances = vec![Instance { module: circuit.top, parent: None, first_child: 0 }];
        let mut next = 0;
        while next < instances.len() {
            instances[next].first_child = instances.len();
            let children = circuit.modules[instances[next].module].instances.iter();
            instances.extend(children.map(|(id, it)| Instance {
                module: it.module,
                parent: Some((next, id)),
                first_child: 0,
            }));
            next += 1;
        }
        let connections = circuit.modules.values().map(walk::connections).collect();
        Self { circuit, instances, connections, traced: FxHashMap::default() }
    }

    pub fn instance_count(&self) -> usize {
        self.instances.len()
    }

    pub fn module(&self, instance: usize) -> &'a Module {
        &self.circuit.modules[self.instances[instance].module]
    }

    pub fn driver(&self, instance: usize, signal: SignalId) -> Option<ExprId> {
        Some(self.connections[self.instances[instance].module][signal]?.value)
    }

    /// `fifo.`, or nothing for the top.
    pub fn path(&self, mut instance: usize) -> String {
        let mut path = String::new();
        while let Some((parent, id)) = self.instances[instance].parent {
            (path, instance) = (format!("{}.{path}", self.module(parent).instances[id].name), parent);
        }
        path
    }

    /// The place that this one is only another name for.
    fn alias(&self, (instance, item): Place) -> Option<Place> {
        let module = self.module(instance);
        let signal = match item {
            Item::Signal(signal) => signal,
            Item::Expr(expr) => match module.exprs[expr].kind {
                ExprKind::Signal(signal) => return Some((instance, Item::Signal(signal))),
                _ => return None,
            },
        };
        let position = |ports: &[SignalId]| ports.iter().position(|&port| port == signal);
        match module.signals[signal].kind {
            SignalKind::Register(_) => None,
            SignalKind::Input => {
                let (parent, id) = self.instances[instance].parent?;
                Some((parent, Item::Signal(self.module(parent).instances[id].ports[position(&module.ports)?])))
            }
            SignalKind::InstanceOutput(id) => {
                let child = self.instances[instance].first_child + id.as_u32() as usize;
                Some((child, Item::Signal(self.module(child).ports[position(&module.instances[id].ports)?])))
            }
            _ => Some((instance, Item::Expr(self.driver(instance, signal)?))),
        }
    }

    fn sources(&self, place @ (instance, item): Place) -> Sources {
        let (module, mut sources) = (self.module(instance), Sources::default());
        match (item, self.alias(place)) {
            (Item::Signal(signal), _) if module.signals[signal].is_crossing => {}
            (_, Some(alias)) => sources.logic.push(alias),
            (Item::Expr(expr), None) => match module.exprs[expr].kind {
                ExprKind::Mux { condition, then, otherwise, .. }
                    if let Some(fixed) = module.exprs.constant(condition) =>
                {
                    sources.logic.push((instance, Item::Expr(if fixed.bit(0) { then } else { otherwise })));
                }
                _ => module.exprs.for_each_operand(expr, |operand| sources.logic.push((instance, Item::Expr(operand)))),
            },
            (Item::Signal(signal), None) => match module.signals[signal].kind {
                SignalKind::Register(id) => sources.clocks.push((instance, Item::Expr(module.registers[id].clock))),
                SignalKind::MemoryOutput(id) => {
                    let memory = &module.memories[id];
                    for port in &memory.ports {
                        let is_own = port.read == Some(signal);
                        // A synchronous read is how a memory with two clocks is meant to be crossed.
                        let is_launch = if memory.synchronous { is_own } else { port.write.is_some() };
                        sources.clocks.extend(is_launch.then_some((instance, Item::Signal(port.clock))));
                        sources
                            .logic
                            .extend((is_own && !memory.synchronous).then_some((instance, Item::Signal(port.address))));
                    }
                }
                _ => {}
            },
        }
        sources
    }

    pub fn launches(&mut self, start: Place) -> Launches {
        let mut pending = vec![start];
        while let Some(&place) = pending.last() {
            let (Sources { logic, clocks }, height) = (self.sources(place), pending.len());
            if let Entry::Vacant(unseen) = self.traced.entry(place) {
                unseen.insert(None);
                pending.extend(logic.iter().chain(&clocks).filter(|source| !self.traced.contains_key(source)));
            }
            if pending.len() == height && pending.pop().is_some() && self.traced[&place].is_none() {
                let followed = logic.iter().flat_map(|source| self.traced[source].iter().flatten().copied());
                let clocked = clocks.iter().map(|&clock| Launch { domain: self.traced_domain(clock), source: place });
                let own = self.starts_clock(place).then_some(Launch { domain: place, source: place });
                let mut launches = Launches::new();
                for launch in followed.chain(clocked).chain(own) {
                    if launches.len() < 2 && launches.iter().all(|known| known.domain != launch.domain) {
                        launches.push(launch);
                    }
                }
                self.traced.insert(place, Some(launches));
            }
        }
        self.traced[&start].clone().unwrap_or_default()
    }

    fn starts_clock(&self, place @ (instance, item): Place) -> bool {
        let Item::Signal(signal) = item else { return false };
        let signal = self.module(instance).signals[signal];
        signal.ty == Type::CLOCK
            && matches!(signal.kind, SignalKind::Input | SignalKind::Output)
            && self.alias(place).is_none()
    }

    pub fn domain(&mut self, clock: Place) -> Place {
        self.launches(clock);
        self.traced_domain(clock)
    }

    /// A clock that comes from no domain, or from several, starts one of its own.
    fn traced_domain(&self, mut clock: Place) -> Place {
        if let Some([only]) = self.traced[&clock].as_deref() {
            return only.domain;
        }
        loop {
            let inverted = match clock {
                (instance, Item::Expr(expr)) => match self.module(instance).exprs[expr].kind {
                    ExprKind::Unary(UnaryOp::Not, value) => Some((instance, Item::Expr(value))),
                    _ => None,
                },
                _ => None,
            };
            let Some(source) = inverted.or_else(|| self.alias(clock)) else { return clock };
            clock = source;
        }
    }
}
