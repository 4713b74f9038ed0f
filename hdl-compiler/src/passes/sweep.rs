//! Removes what nothing uses from a scheduled module, and numbers the rest without gaps.

use std::mem::take;

use cranelift_entity::{EntityRef, SecondaryMap};
use hdl_core::ir::{Arena, ExprId, ExprKind, Exprs, MemoryId, Module, Signal, SignalId, SignalKind, Statement};

use super::walk::{self, signal_of};

/// Ports, instances, effects, nets and whatever is pinned stay. So does all that has a name, unless
/// `remove_named` is set.
pub(super) fn sweep(module: &mut Module, remove_named: bool) {
    let live = mark(module, remove_named);
    let exprs = &module.exprs;
    module.body.retain(|statement| match *statement {
        Statement::Connect { sink, .. } => live.signals[signal_of(exprs, sink)],
        _ => true,
    });
    let signals = compact_declarations(module, &live);
    compact_exprs(module, &live, &signals);
}

#[derive(Default)]
struct Live {
    signals: SecondaryMap<SignalId, bool>,
    exprs: SecondaryMap<ExprId, bool>,
    memories: SecondaryMap<MemoryId, bool>,
}

fn mark(module: &Module, remove_named: bool) -> Live {
    let is_root = |signal: &Signal| match signal.kind {
        _ if signal.is_pinned() || (!remove_named && signal.name.is_some()) => true,
        SignalKind::Wire | SignalKind::Node(_) | SignalKind::Register(_) => false,
        SignalKind::MemoryInput(memory) | SignalKind::MemoryOutput(memory) => {
            !remove_named || module.memories[memory].is_pinned()
        }
        _ => true,
    };
    let mut signals: Vec<_> = module.signals.iter().filter(|(_, signal)| is_root(signal)).map(|(id, _)| id).collect();
    let (mut exprs, mut ends) = (Vec::new(), SecondaryMap::<SignalId, Option<[ExprId; 2]>>::new());
    for statement in &module.body {
        match *statement {
            Statement::Connect { sink, value, .. } => ends[signal_of(&module.exprs, sink)] = Some([sink, value]),
            Statement::Effect(effect) => exprs.extend(module.effects[effect].operands()),
            Statement::Attach { nets, .. } => exprs.extend(&module.exprs[nets]),
            _ => {}
        }
    }
    let mut live = Live::default();
    live.exprs.resize(module.exprs.len());
    module
        .memories
        .iter()
        .for_each(|(id, memory)| live.memories[id] = memory.ports.is_empty() && (memory.is_pinned() || !remove_named));
    loop {
        while let Some(id) = exprs.pop() {
            match module.exprs[id].kind {
                _ if std::mem::replace(&mut live.exprs[id], true) => {}
                ExprKind::Signal(signal) => signals.push(signal),
                _ => module.exprs.for_each_operand(id, |operand| exprs.push(operand)),
            }
        }
        let Some(id) = signals.pop() else { return live };
        if std::mem::replace(&mut live.signals[id], true) {
            continue;
        }
        exprs.extend(ends[id].into_iter().flatten());
        match module.signals[id].kind {
            SignalKind::Register(register) => exprs.extend(module.registers[register].operands()),
            SignalKind::MemoryInput(memory) | SignalKind::MemoryOutput(memory) if !live.memories[memory] => {
                live.memories[memory] = true;
                signals.extend(module.memories[memory].ports.iter().flat_map(|port| port.signals()));
            }
            _ => {}
        }
    }
}

/// The new id of each entity that stays.
type Renumbering<Id> = SecondaryMap<Id, Option<Id>>;

fn renumbered<Id: EntityRef>(ids: &Renumbering<Id>, id: Id) -> Id {
    ids[id].expect("whatever a live entity names is live")
}

fn compact_declarations(module: &mut Module, live: &Live) -> Renumbering<SignalId> {
    let (mut signals, mut memories, mut groups) = (Renumbering::new(), Renumbering::new(), Renumbering::new());
    for (id, memory) in take(&mut module.memories).into_iter().filter(|&(id, _)| live.memories[id]) {
        memories[id] = Some(module.memories.push(memory));
    }
    let (old_registers, old_groups) = (take(&mut module.registers), take(&mut module.groups));
    for (id, mut signal) in take(&mut module.signals).into_iter().filter(|&(id, _)| live.signals[id]) {
        match &mut signal.kind {
            SignalKind::Register(register) => *register = module.registers.push(old_registers[*register]),
            SignalKind::MemoryInput(memory) | SignalKind::MemoryOutput(memory) => {
                *memory = renumbered(&memories, *memory)
            }
            _ => {}
        }
        if let Some(member) = &mut signal.member {
            member.group = *groups[member.group].get_or_insert_with(|| module.groups.push(old_groups[member.group]));
        }
        signals[id] = Some(module.signals.push(signal));
    }
    let instance_ports = module.instances.values_mut().flat_map(|instance| &mut instance.ports);
    let memory_ports =
        module.memories.values_mut().flat_map(|memory| &mut memory.ports).flat_map(|port| port.signals_mut());
    module.ports.iter_mut().chain(instance_ports).chain(memory_ports).for_each(|id| *id = renumbered(&signals, *id));

    let old_effects = take(&mut module.effects);
    for statement in &mut module.body {
        if let Statement::Effect(effect) = statement {
            *effect = module.effects.push(old_effects[*effect].clone());
        }
    }
    signals
}

fn compact_exprs(module: &mut Module, live: &Live, signals: &Renumbering<SignalId>) {
    let (mut new, mut branches) = (Exprs::default(), Arena::new());
    let mut exprs = Renumbering::with_capacity(module.exprs.len());
    let mut reads = SecondaryMap::<SignalId, Option<ExprId>>::new();
    for (id, expr) in module.exprs.iter().filter(|&(id, _)| live.exprs[id]) {
        let mut kind = new.import(expr.kind, &module.exprs, |operand| renumbered(&exprs, operand));
        match &mut kind {
            ExprKind::Signal(signal) => {
                reads[*signal] = Some(ExprId::new(new.len()));
                *signal = renumbered(signals, *signal);
            }
            ExprKind::Mux { branch, .. } => *branch = branch.map(|old| branches.push(module.branches[old])),
            _ => {}
        }
        exprs[id] = Some(new.push(kind, expr.ty));
    }
    module.branches = branches;
    let sink = |signal| reads[signal].expect("the sink of a live connection is live");
    walk::replace_exprs(module, new, sink, |expr| renumbered(&exprs, expr));
}
