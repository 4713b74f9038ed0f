//! Reports each path from a register to one of another clock domain. It works word by word, on every instance.
//!
//! A clock that is gated, inverted or divided stays in the domain of its source. Inputs of the top, and outputs of
//! external modules, belong to no domain.

mod tracer;

use hdl_core::ir::{Circuit, ExprKind, Locator, MemoryPort, SignalId, SignalKind};
use hdl_core::report::Diagnostic;
use rustc_hash::FxHashSet;

use self::tracer::{Item, Launch, Place, Tracer};
use super::source_names::source_name;
use crate::pipeline::PassContext;

pub(super) fn check_crossings(circuit: &mut Circuit, context: &mut PassContext) {
    if !circuit.checks_crossings {
        return;
    }
    let (mut tracer, mut reported) = (Tracer::new(circuit), FxHashSet::default());
    for instance in 0..tracer.instance_count() {
        for Capture { signal, clock, inputs } in captures(&tracer, instance) {
            let own = tracer.domain((instance, clock));
            let launches = Vec::from_iter(inputs.into_iter().flat_map(|input| tracer.launches((instance, input))));
            let Some(foreign) = launches.into_iter().find(|launch| launch.domain != own) else { continue };
            let capture = Launch { domain: own, source: (instance, Item::Signal(signal)) };
            // The leaves of an aggregate, and the rounds of a loop, fail alike.
            if reported.insert([foreign, capture].map(|end| describe(&tracer, end.source).1)) {
                context.report(crossing(&tracer, foreign, capture));
            }
        }
    }
}

/// Something that takes values at a clock edge.
struct Capture {
    signal: SignalId,
    clock: Item,
    inputs: Vec<Item>,
}

fn captures(tracer: &Tracer, instance: usize) -> Vec<Capture> {
    let module = tracer.module(instance);
    let registers = module.signals.iter().filter_map(|(signal, declaration)| {
        let SignalKind::Register(id) = declaration.kind else { return None };
        let register = module.registers[id];
        let reset = register.reset.iter().flat_map(|reset| [reset.condition, reset.value]);
        let as_port = register.reset.is_none().then(|| inputs_as_read_port(tracer, instance, signal)).flatten();
        let inputs = tracer.driver(instance, signal).into_iter().chain(reset).map(Item::Expr);
        let inputs = as_port.unwrap_or_else(|| inputs.collect());
        Some(Capture { signal, clock: Item::Expr(register.clock), inputs })
    });
    let ports = module.memories.values().flat_map(|memory| {
        memory.ports.iter().filter(|port| memory.synchronous || port.write.is_some()).map(|port: &MemoryPort| {
            let inputs = port.signals().filter(|&signal| signal != port.clock && Some(signal) != port.read);
            Capture {
                signal: port.address,
                clock: Item::Signal(port.clock),
                inputs: inputs.map(Item::Signal).collect(),
            }
        })
    });
    registers.chain(ports).collect()
}

/// A register that takes nothing but a memory's word is a synchronous read, so only its enable and address count.
fn inputs_as_read_port(tracer: &Tracer, instance: usize, register: SignalId) -> Option<Vec<Item>> {
    let (module, mut next, mut inputs) = (tracer.module(instance), tracer.driver(instance, register)?, Vec::new());
    if let ExprKind::Mux { condition, then, otherwise, .. } = module.exprs[next].kind
        && module.exprs[otherwise].kind == ExprKind::Signal(register)
    {
        inputs.push(Item::Expr(condition));
        next = then;
    }
    let (mut pending, mut seen) = (vec![next], FxHashSet::default());
    while let Some(expr) = pending.pop() {
        match module.exprs[expr].kind {
            _ if !seen.insert(expr) => {}
            ExprKind::Slice { value, .. } => pending.push(value),
            ExprKind::Concat(parts) => pending.extend(&module.exprs[parts]),
            ExprKind::Signal(signal) => match module.signals[signal].kind {
                SignalKind::Wire if !module.signals[signal].is_crossing => {
                    pending.push(tracer.driver(instance, signal)?)
                }
                SignalKind::MemoryOutput(id) if !module.memories[id].synchronous => {
                    let port = module.memories[id].ports.iter().find(|port| port.read == Some(signal))?;
                    inputs.push(Item::Signal(port.address));
                }
                _ => return None,
            },
            _ => return None,
        }
    }
    Some(inputs)
}

/// Its path from the top in backticks, and its declaration.
fn describe(tracer: &Tracer, (instance, item): Place) -> (String, Locator) {
    let (module, path) = (tracer.module(instance), tracer.path(instance));
    let Item::Signal(signal) = item else { return ("a clock that logic makes".into(), Locator::UNKNOWN) };
    match module.signals[signal].kind {
        SignalKind::MemoryInput(memory) | SignalKind::MemoryOutput(memory) => {
            (format!("`{path}{}`", module.memories[memory].name), module.memories[memory].locator)
        }
        _ => (format!("`{path}{}`", source_name(module, signal).unwrap_or_default()), module.signals[signal].locator),
    }
}

fn crossing(tracer: &Tracer, launch: Launch, capture: Launch) -> Diagnostic {
    let [(from, from_place), (to, to_place)] = [launch, capture].map(|end| describe(tracer, end.source));
    let [(from_clock, _), (to_clock, _)] = [launch, capture].map(|end| describe(tracer, end.domain));
    Diagnostic::error(format!("{from} reaches {to} in another clock domain, with nothing to synchronise it"))
        .at(to_place, format!("this runs on {to_clock}"))
        .at(from_place, format!("this runs on {from_clock}"))
        .help("where the value enters a synchroniser, or is known to be steady, wrap it in `allow_crossing(…)`")
}
