//! A ground signal for each leaf, and the ports of the module, its instances and its memories.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{
    Attached, ExprKind, Group, Member, MemoryId, Module, ModuleId, Name, Register, Signal, SignalId, SignalKind,
};

use super::{Leaves, leaf_names};
use crate::passes::namespace::{Namespace, is_in_namespace, owner_names};
use crate::passes::walk::signal_of;

/// Whether reads of it stand for its expression.
pub(super) fn is_dissolved_node(signal: &Signal) -> bool {
    matches!(signal.kind, SignalKind::Node(_)) && signal.name.is_none() && !signal.is_pinned()
}

pub(super) fn lower<'a>(
    old: &Module,
    new: &mut Module,
    leaves: &mut Leaves,
    port_names: &[Name],
    port_names_of: impl Fn(ModuleId) -> &'a [Name],
) {
    let mut namespace = Namespace::of(port_names.iter().copied());
    let unflattened = old.signals.values().filter(|signal| is_named_here(signal) && signal.ty.is_ground());
    let unflattened = unflattened.filter(|signal| signal.ty.width() > 0).filter_map(|signal| signal.name);
    unflattened.chain(owner_names(old)).for_each(|name| namespace.reserve(name));

    let mut memories = SecondaryMap::new();
    for (id, memory) in old.memories.iter().filter(|(_, memory)| memory.width() > 0) {
        let mut memory = memory.clone();
        memory.name = namespace.claim(memory.name);
        memories[id] = Some(new.memories.push(memory));
    }
    let mut declarer = Declarer { new, leaves, namespace, memories, buffer: String::new() };
    for (id, signal) in old.signals.iter().filter(|(_, signal)| !is_dissolved_node(signal)) {
        declarer.declare(id, signal);
    }

    let Declarer { mut namespace, .. } = declarer;
    new.ports = lower_ports(old, new, leaves, &old.ports, port_names);
    for instance in old.instances.values() {
        let ports = lower_ports(old, new, leaves, &instance.ports, port_names_of(instance.module));
        let mut instance = instance.clone();
        (instance.name, instance.ports) = (namespace.claim(instance.name), ports);
        new.instances.push(instance);
    }
    for port in new.memories.values_mut().flat_map(|memory| &mut memory.ports) {
        port.signals_mut().for_each(|id| *id = signal_of(&new.exprs, leaves.pool[leaves.of_signal[*id] as usize]));
    }
}

/// Ports take their names from a list that a module shares with its instances.
fn is_named_here(signal: &Signal) -> bool {
    is_in_namespace(signal) && !matches!(signal.kind, SignalKind::Input | SignalKind::Output)
}

fn lower_ports(old: &Module, new: &mut Module, leaves: &Leaves, ports: &[SignalId], names: &[Name]) -> Vec<SignalId> {
    let reads = ports.iter().flat_map(|&port| leaves.signal(old, port));
    let ports: Vec<_> = reads.map(|(_, read)| signal_of(&new.exprs, read)).collect();
    ports.iter().zip(names).for_each(|(&port, &name)| new.signals[port].name = Some(name));
    ports
}

/// Empty if every annotation is on the whole signal.
fn annotations_by_leaf(signal: &Signal) -> Vec<Vec<Attached>> {
    let (all, count) = (signal.annotations.as_slice(), signal.ty.leaf_count());
    if all.iter().all(|attached| attached.leaves.is_none()) {
        return Vec::new();
    }
    let mut by_leaf = vec![Vec::new(); count as usize];
    for mut attached in all.iter().cloned() {
        let leaves = attached.leaves.take().unwrap_or(0..count);
        (leaves.start..leaves.end.min(count)).for_each(|leaf| by_leaf[leaf as usize].push(attached.clone()));
    }
    by_leaf
}

struct Declarer<'a> {
    new: &'a mut Module,
    leaves: &'a mut Leaves,
    namespace: Namespace,
    /// `None` for a memory of no bits, which is dropped.
    memories: SecondaryMap<MemoryId, Option<MemoryId>>,
    buffer: String,
}

impl Declarer<'_> {
    fn declare(&mut self, id: SignalId, signal: &Signal) {
        self.leaves.of_signal[id] = self.leaves.end();
        let is_grouped = !signal.ty.is_ground() && signal.ty.width() > 0;
        let group = signal.name.filter(|_| is_grouped);
        let group = group.map(|name| self.new.groups.push(Group { name, ty: signal.ty, doc: signal.doc }));
        let annotations = annotations_by_leaf(signal);
        let (mut position, mut previous_path) = (0, Vec::new());
        signal.ty.for_each_leaf(|leaf| {
            let mut read = self.leaves.nothing;
            if leaf.ty.width() > 0 {
                let mut lowered = *signal;
                lowered.ty = leaf.ty;
                if let Some(name) = signal.name.filter(|_| is_named_here(signal)) {
                    lowered.name = Some(leaf_names::of_leaf(&mut self.namespace, name, leaf.path, &mut self.buffer));
                }
                lowered.member = group.map(|group| Member { group, leaf: position }).or(signal.member);
                lowered.annotations =
                    annotations.get(position as usize).map_or(signal.annotations, |own| own.iter().cloned().collect());
                if is_grouped {
                    lowered.doc = leaf_names::doc(leaf.path, &previous_path);
                    leaf.path.clone_into(&mut previous_path);
                }
                if leaf.flipped {
                    lowered.kind = signal.kind.flipped();
                }
                let lowered = self.add(lowered);
                read = self.new.exprs.push(ExprKind::Signal(lowered), leaf.ty);
            }
            self.leaves.pool.push(read);
            position += 1;
        });
    }

    fn add(&mut self, mut signal: Signal) -> SignalId {
        match &mut signal.kind {
            SignalKind::Node(_) => signal.kind = SignalKind::Wire,
            // Its clock and reset follow once expressions are lowered.
            SignalKind::Register(id) => *id = self.new.registers.push(Register::new(self.leaves.nothing, None)),
            SignalKind::MemoryInput(id) | SignalKind::MemoryOutput(id) => match self.memories[*id] {
                Some(memory) => *id = memory,
                None => (signal.kind, signal.name) = (SignalKind::Wire, None),
            },
            _ => {}
        }
        self.new.signals.push(signal)
    }
}
