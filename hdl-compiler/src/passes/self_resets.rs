//! A reset value that is the register itself means "no reset". One that only turned into the register, as wires
//! were dissolved, meant "hold during reset", and this spells that out.

use hdl_core::ir::{ExprKind, Module, SignalKind, Statement};

use super::walk::signal_of;

/// Comes before wires are dissolved.
pub(super) fn remove_self_resets(module: &mut Module) {
    for (id, signal) in &module.signals {
        if let SignalKind::Register(register) = signal.kind {
            module.registers[register].reset.take_if(|reset| module.exprs[reset.value].kind == ExprKind::Signal(id));
        }
    }
}

/// Comes after.
pub(super) fn replace_self_resets(module: &mut Module) {
    for statement in &mut module.body {
        let Statement::Connect { sink, value, .. } = statement else { continue };
        let id = signal_of(&module.exprs, *sink);
        let SignalKind::Register(register) = module.signals[id].kind else { continue };
        let reset = &mut module.registers[register].reset;
        if let Some(reset) = reset.take_if(|reset| module.exprs[reset.value].kind == ExprKind::Signal(id)) {
            let hold = ExprKind::Mux { condition: reset.condition, then: reset.value, otherwise: *value, branch: None };
            *value = module.exprs.push(hold, module.signals[id].ty);
        }
    }
}
