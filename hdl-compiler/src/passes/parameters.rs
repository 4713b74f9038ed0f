//! Checks that each parameter of an instance is given what a Verilog tool knows before it runs.

use hdl_core::ir::{Arena, Circuit, ExprId, ExprKind, Module, ModuleId, SignalId, Statement};
use hdl_core::report::Diagnostic;
use rustc_hash::FxHashMap;

use super::walk::{self, Connections};
use crate::pipeline::PassContext;

pub(super) fn check_parameters(circuit: &mut Circuit, context: &mut PassContext) {
    for id in circuit.modules.keys() {
        let sources = sources(&circuit.modules[id], &circuit.modules, |error| context.report(error));
        connect(&mut circuit.modules[id], &sources);
    }
}

/// For each pin of a parameter, the constant or the parameter that it is given.
pub(super) fn sources(
    module: &Module,
    definitions: &Arena<ModuleId, Module>,
    mut refuse: impl FnMut(Diagnostic),
) -> FxHashMap<SignalId, ExprId> {
    let pins = module.instances.values().flat_map(|instance| {
        let child = &definitions[instance.module];
        let ports = child.ports.iter().map(|&port| &child.signals[port]).zip(&instance.ports);
        ports.filter(|(port, _)| port.parameter().is_some()).map(|(port, &pin)| (port, pin))
    });
    let (mut connections, mut sources) = (None, FxHashMap::default());
    for (port, pin) in pins {
        let connections = connections.get_or_insert_with(|| walk::connections(module));
        let Some(connection) = connections[pin] else { continue };
        match source(module, connections, connection.value) {
            Some(source) => _ = sources.insert(pin, source),
            None => refuse(
                Diagnostic::error(format!(
                    "the parameter `{}` is not given a constant",
                    port.name.unwrap_or("".into())
                ))
                .at(connection.locator, "")
                .at(port.locator, "this input is a parameter")
                .help("set it outside any hardware `if`, to a constant or to a parameter of this module as it is"),
            ),
        }
    }
    sources
}

/// Connects each pin straight to its source, since no wire can stand in between.
pub(super) fn connect(module: &mut Module, sources: &FxHashMap<SignalId, ExprId>) {
    for statement in module.body.iter_mut().filter(|_| !sources.is_empty()) {
        if let Statement::Connect { sink, value, .. } = statement {
            *value = sources.get(&walk::signal_of(&module.exprs, *sink)).copied().unwrap_or(*value);
        }
    }
}

/// The constant or the parameter that `value` is a copy of.
fn source(module: &Module, connections: &Connections, mut value: ExprId) -> Option<ExprId> {
    // The bound is for a loop, which another pass reports.
    for _ in 0..=module.signals.len() {
        value = match module.exprs[value].kind {
            ExprKind::Constant(_) => return Some(value),
            ExprKind::Signal(signal) if module.signals[signal].parameter().is_some() => return Some(value),
            ExprKind::Signal(signal) if !walk::is_register(module, signal) => connections[signal]?.value,
            _ => return None,
        };
    }
    None
}
