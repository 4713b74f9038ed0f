//! Finds the signals that only carry clocks and resets. A synchronous reset is known by its use, not by its type.

use cranelift_entity::{EntitySet, SecondaryMap};
use hdl_core::ir::{Circuit, ExprId, ExprKind, Module, ModuleId, SignalId, SignalKind, Type};

use crate::passes::walk::connections;

/// A set of these bits says where a value ends up.
type Uses = u8;
const CLOCKING: Uses = 1;
const DATA: Uses = 2;

/// Those of the module `id`.
pub fn signals(circuit: &Circuit, id: ModuleId) -> EntitySet<SignalId> {
    let mut found = SecondaryMap::new();
    for (child, module) in circuit.modules.iter().take_while(|&(child, _)| child <= id) {
        found[child] = of_module(circuit, module, &found);
    }
    std::mem::take(&mut found[id])
}

fn of_module(
    circuit: &Circuit,
    module: &Module,
    children: &SecondaryMap<ModuleId, EntitySet<SignalId>>,
) -> EntitySet<SignalId> {
    let mut found = EntitySet::new();
    found.extend(module.signals.keys().filter(|&id| [Type::CLOCK, Type::ASYNC_RESET].contains(&module.signals[id].ty)));
    found.extend(module.memories.values().flat_map(|memory| &memory.ports).map(|port| port.clock));
    for instance in module.instances.values() {
        let pairs = instance.ports.iter().zip(&circuit.modules[instance.module].ports);
        found.extend(pairs.filter(|&(_, &inner)| children[instance.module].contains(inner)).map(|(&outer, _)| outer));
    }
    let uses = uses(module, &found);
    found.extend(module.signals.keys().filter(|&id| match module.signals[id].kind {
        // The implicit reset may be unused, or gate some logic too.
        SignalKind::Input if module.signals[id].name.is_some_and(|name| name.as_str() == "reset") => uses[id] != DATA,
        SignalKind::Input | SignalKind::Wire => uses[id] == CLOCKING,
        _ => false,
    }));
    found
}

fn uses(module: &Module, clocking: &EntitySet<SignalId>) -> SecondaryMap<SignalId, Uses> {
    let (drivers, mut exprs) = (connections(module), SecondaryMap::<ExprId, Uses>::new());
    for register in module.registers.values() {
        exprs[register.clock] |= CLOCKING;
        if let Some(reset) = register.reset {
            exprs[reset.condition] |= CLOCKING;
            exprs[reset.value] |= DATA;
        }
    }
    for (id, _) in module.signals.iter().filter(|(_, signal)| signal.kind != SignalKind::Wire) {
        drivers[id].inspect(|driver| exprs[driver.value] |= if clocking.contains(id) { CLOCKING } else { DATA });
    }
    let mut signals = SecondaryMap::new();
    for (id, expr) in module.exprs.iter().rev() {
        let uses = exprs[id];
        module.exprs.for_each_operand(id, |operand| exprs[operand] |= uses);
        if let ExprKind::Signal(signal) = expr.kind {
            signals[signal] |= uses;
            let driver = drivers[signal].filter(|_| module.signals[signal].kind == SignalKind::Wire);
            driver.inspect(|driver| exprs[driver.value] |= uses);
        }
    }
    signals
}
