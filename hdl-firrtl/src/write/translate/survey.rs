//! What has to be known about a whole module before its first statement is translated.

use cranelift_entity::{EntitySet, SecondaryMap};
use hdl_core::ir::{Effect, ExprId, ExprKind, MemoryId, Module, Register, SignalId, SignalKind, Statement};
use rustc_hash::FxHashMap;

use crate::packing::leaves_from_bit_0;
use crate::write::drivers::signal_under;

pub fn sliced_signals(module: &Module) -> EntitySet<SignalId> {
    let mut sliced = EntitySet::new();
    for statement in &module.body {
        if let Statement::Connect { sink, .. } | Statement::Invalidate { sink, .. } = *statement
            && matches!(module.exprs[sink].kind, ExprKind::Slice { .. })
        {
            sliced.extend(signal_under(module, sink));
        }
    }
    sliced
}

/// Leaves out the connections to `ignored` signals.
pub fn read_signals(module: &Module, ignored: impl Fn(SignalId) -> bool) -> EntitySet<SignalId> {
    let mut is_read = EntitySet::new();
    for statement in &module.body {
        match *statement {
            Statement::Connect { sink, .. } if signal_under(module, sink).is_some_and(&ignored) => {}
            Statement::Connect { value, .. } | Statement::When { condition: value, .. } => _ = is_read.insert(value),
            _ => {}
        }
    }
    is_read.extend(module.effects.values().flat_map(Effect::operands));
    for Register { clock, reset, .. } in module.registers.values() {
        is_read.extend(reset.iter().flat_map(|reset| [reset.condition, reset.value]).chain([*clock]));
    }
    let nodes = module.signals.values().map(|signal| signal.kind);
    is_read.extend(nodes.filter_map(|kind| if let SignalKind::Node(value) = kind { Some(value) } else { None }));
    let mut signals = EntitySet::new();
    for (id, expr) in module.exprs.iter().rev() {
        match expr.kind {
            ExprKind::Signal(signal) if is_read.contains(id) => _ = signals.insert(signal),
            _ if is_read.contains(id) => module.exprs.for_each_operand(id, |operand| _ = is_read.insert(operand)),
            ExprKind::Element { index, .. } => _ = is_read.insert(index),
            _ => {}
        }
    }
    signals
}

pub fn last_registers(module: &Module) -> SecondaryMap<ExprId, Option<SignalId>> {
    let mut last = SecondaryMap::<ExprId, Option<SignalId>>::new();
    for (id, expr) in module.exprs.iter().filter(|(_, expr)| expr.ty.width() > 0) {
        if let ExprKind::Signal(signal) = expr.kind {
            match module.signals[signal].kind {
                SignalKind::Register(_) => last[id] = Some(signal),
                SignalKind::Node(value) => last[id] = last[value],
                _ => {}
            }
        }
        module.exprs.for_each_operand(id, |operand| last[id] = last[id].max(last[operand]));
    }
    last
}

/// For a memory's word or mask, the nameless wire that only gathers its lanes. FIRRTL drives the lanes themselves.
pub fn lane_wires(module: &Module) -> FxHashMap<SignalId, (SignalId, MemoryId)> {
    let mut found = FxHashMap::default();
    for statement in &module.body {
        let (Statement::Connect { sink, .. } | Statement::Invalidate { sink, .. }) = *statement else { continue };
        let Some(pin) = signal_under(module, sink) else { continue };
        let SignalKind::MemoryInput(memory) = module.signals[pin].kind else { continue };
        let wire = match *statement {
            Statement::Connect { value, .. } if module.exprs[sink].kind == ExprKind::Signal(pin) => {
                gathered(module, value)
            }
            _ => None,
        };
        let wire = wire.filter(|&wire| has_lanes_of(module, wire, pin, memory)).map(|wire| (wire, memory));
        found.entry(pin).and_modify(|only| *only = None).or_insert(wire);
    }
    let mut found = FxHashMap::from_iter(found.into_iter().filter_map(|(pin, wire)| Some((pin, wire?))));
    let (read, mut uses) = (read_signals(module, |pin| found.contains_key(&pin)), SecondaryMap::<SignalId, u32>::new());
    found.values().for_each(|&(wire, _)| uses[wire] += 1);
    found.retain(|&pin, &mut (wire, _)| uses[wire] == 1 && !read.contains(wire) && !read.contains(pin));
    found
}

/// The nameless wire whose leaves these are, all of them and packed as in a word.
fn gathered(module: &Module, value: ExprId) -> Option<SignalId> {
    let exprs = &module.exprs;
    let ExprKind::Concat(parts) = exprs[value].kind else { return None };
    let wire = signal_under(module, *exprs[parts].first()?)?;
    let is_leaf = |((position, _), &part): ((u32, u32), &ExprId)| {
        let (mut part, mut leaf) = (part, 0);
        while let ExprKind::Member(whole, member) = exprs[part].kind {
            (part, leaf) = (whole, leaf + exprs[whole].ty.member(member).map_or(0, |(_, first)| first));
        }
        exprs[part].kind == ExprKind::Signal(wire) && leaf == position
    };
    let signal = &module.signals[wire];
    let is_plain = signal.kind == SignalKind::Wire && signal.name.is_none() && !signal.is_pinned();
    let is_whole = signal.ty.is_passive() && signal.ty.leaf_count() as usize == exprs[parts].len();
    let is_packed = || leaves_from_bit_0(signal.ty).into_iter().zip(exprs[parts].iter().rev()).all(is_leaf);
    (is_plain && is_whole && is_packed()).then_some(wire)
}

fn has_lanes_of(module: &Module, wire: SignalId, pin: SignalId, memory: MemoryId) -> bool {
    let memory = &module.memories[memory];
    let widths = Vec::from_iter(leaves_from_bit_0(module.signals[wire].ty).into_iter().map(|(_, width)| width));
    let mut writes =
        memory.ports.iter().filter(|port| port.read.is_none() || port.write.is_some_and(|it| it.mode.is_some()));
    writes.any(|port| {
        port.write.is_some_and(|write| {
            (write.data == pin && widths == memory.lanes)
                || (write.mask == pin && widths.iter().all(|&width| width == 1))
        })
    })
}
