//! Reports each path from a register to one of another clock domain. It works word by word, on every instance.
//!
//! A clock that is gated, inverted or divided stays in the domain of its source. Inputs of the top, and outputs of
//! external modules, belong to no domain.

mod tracer;

use hdl_core::ir::{Circuit, Locator, MemoryPort, SignalId, SignalKind};
use hdl_core::report::Diagnostic;
use rustc_hash::FxHashSet;

use self::tracer::{Item, Launch, Place, Tracer};
use super::source_names::source_name;
use crate::pipeline::Report;

pub(super) fn check_crossings(circuit: &mut Circuit, report: &mut Report) {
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
                report.add(crossing(&tracer, foreign, capture));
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
        let inputs = tracer.driver(instance, signal).into_iter().chain(reset).map(Item::Expr).collect();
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
