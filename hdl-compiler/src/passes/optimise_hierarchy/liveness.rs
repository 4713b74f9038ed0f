//! Finds the ports and instances that something depends on: a public port, an effect, an external or a pinned part.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hdl_core::ir::{
    Circuit, ExprId, ExprKind, InstanceId, MemoryId, Module, ModuleId, SignalId, SignalKind, Statement,
};

use super::uses::Uses;
use crate::passes::walk::{self, Connections};

/// What is needed of one module.
#[derive(Default)]
pub(super) struct Live {
    pub instances: SecondaryMap<InstanceId, bool>,
    /// By position. An output that only its own module reads is a live signal, but not a live port.
    pub ports: Vec<bool>,
    pub signals: SecondaryMap<SignalId, bool>,
    exprs: SecondaryMap<ExprId, bool>,
    memories: SecondaryMap<MemoryId, bool>,
    connections: Connections,
}

#[derive(Clone, Copy)]
enum Part {
    Expr(ExprId),
    Signal(SignalId),
    Port(SignalId),
    Instance(InstanceId),
    Memory(MemoryId),
}

pub(super) fn find(circuit: &Circuit, uses: &Uses) -> PrimaryMap<ModuleId, Live> {
    let new = |module: &Module| Live {
        ports: vec![false; module.ports.len()],
        connections: walk::connections(module),
        ..Live::default()
    };
    let mut marker = Marker { circuit, uses, live: circuit.modules.values().map(new).collect(), pending: Vec::new() };
    // Whether an instance of the module is needed even if nothing reads it.
    let mut acts = SecondaryMap::<ModuleId, bool>::new();
    for (id, module) in &circuit.modules {
        let roots = roots(module, &acts);
        acts[id] = !roots.is_empty() || module.external.is_some() || !module.annotations.is_empty();
        let ports = module.ports.iter().filter(|_| uses.is_sealed[id]).map(|&port| Part::Port(port));
        marker.pending.extend(roots.into_iter().chain(ports).map(|part| (id, part)));
        while let Some((id, part)) = marker.pending.pop() {
            marker.mark(id, part);
        }
    }
    marker.live
}

fn roots(module: &Module, acts: &SecondaryMap<ModuleId, bool>) -> Vec<Part> {
    let mut roots = Vec::new();
    for statement in &module.body {
        match *statement {
            Statement::Effect(effect) => roots.extend(module.effects[effect].operands().map(Part::Expr)),
            Statement::Attach { nets, .. } => roots.extend(module.exprs[nets].iter().copied().map(Part::Expr)),
            _ => {}
        }
    }
    for (id, signal) in module.signals.iter().filter(|(_, signal)| signal.is_pinned()) {
        roots.push(if matches!(signal.kind, SignalKind::Input | SignalKind::Output) {
            Part::Port(id)
        } else {
            Part::Signal(id)
        });
    }
    let instances = module.instances.iter().filter(|(_, instance)| instance.is_pinned() || acts[instance.module]);
    roots.extend(instances.map(|(id, _)| Part::Instance(id)));
    roots.extend(module.memories.iter().filter(|(_, memory)| memory.is_pinned()).map(|(id, _)| Part::Memory(id)));
    roots
}

struct Marker<'a> {
    circuit: &'a Circuit,
    uses: &'a Uses,
    live: PrimaryMap<ModuleId, Live>,
    pending: Vec<(ModuleId, Part)>,
}

impl Marker<'_> {
    fn mark(&mut self, id: ModuleId, part: Part) {
        let (circuit, uses, module, own) = (self.circuit, self.uses, &self.circuit.modules[id], &mut self.live[id]);
        let flag = match part {
            Part::Expr(expr) => &mut own.exprs[expr],
            Part::Signal(signal) => &mut own.signals[signal],
            Part::Port(port) => &mut own.ports[uses.positions[id][port] as usize],
            Part::Instance(instance) => &mut own.instances[instance],
            Part::Memory(memory) => &mut own.memories[memory],
        };
        if std::mem::replace(flag, true) {
            return;
        }
        let mut need = |part| self.pending.push((id, part));
        match part {
            Part::Expr(expr) => match module.exprs[expr].kind {
                ExprKind::Signal(signal) => need(Part::Signal(signal)),
                _ => module.exprs.for_each_operand(expr, |operand| need(Part::Expr(operand))),
            },
            Part::Signal(signal) => self.signal(id, signal),
            Part::Memory(memory) => {
                module.memories[memory].ports.iter().flat_map(|port| port.signals()).map(Part::Signal).for_each(need)
            }
            // A port that stays is there at each instance that stays.
            Part::Port(port) => {
                need(Part::Signal(port));
                let outer = uses
                    .outer(circuit, id, port)
                    .filter(|&(parent, instance, _)| self.live[parent].instances[instance]);
                self.pending.extend(outer.map(|(parent, _, port)| (parent, Part::Signal(port))));
            }
            Part::Instance(instance) => {
                let instance = &module.instances[instance];
                let ports =
                    instance.ports.iter().zip(&self.live[instance.module].ports).filter(|&(_, &is_live)| is_live);
                ports.for_each(|(&port, _)| need(Part::Signal(port)));
            }
        }
    }

    fn signal(&mut self, id: ModuleId, signal_id: SignalId) {
        let module = &self.circuit.modules[id];
        let (signal, mut need) = (&module.signals[signal_id], |part| self.pending.push((id, part)));
        self.live[id].connections[signal_id].iter().for_each(|connection| need(Part::Expr(connection.value)));
        match signal.kind {
            SignalKind::Input => need(Part::Port(signal_id)),
            SignalKind::Output if signal.ty.is_analog() => need(Part::Port(signal_id)),
            SignalKind::Output | SignalKind::Wire | SignalKind::Node(_) => {}
            SignalKind::Register(register) => module.registers[register].operands().map(Part::Expr).for_each(need),
            SignalKind::MemoryInput(memory) | SignalKind::MemoryOutput(memory) => need(Part::Memory(memory)),
            // The parent reads what it drives itself, for which a wire will do.
            SignalKind::InstanceInput(_) if !signal.is_pinned() && !signal.ty.is_analog() => {}
            SignalKind::InstanceInput(instance) | SignalKind::InstanceOutput(instance) => {
                need(Part::Instance(instance));
                let (child, port) = self.uses.inner(self.circuit, id, instance, signal_id);
                self.pending.push((child, Part::Port(port)));
            }
        }
    }
}
