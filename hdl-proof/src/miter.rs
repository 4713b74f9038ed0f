//! Two designs side by side under one top, which gives them the same inputs.

use hdl_core::ir::{
    Arena, Circuit, ExprKind, Form, Instance, Module, ModuleId, Name, Signal, SignalKind, Statement, Type,
};
use hdl_core::report::{Diagnostic, Result};
use rustc_hash::FxHashMap;

use crate::design::Design;

/// The names of the two instances.
pub const SIDES: [&str; 2] = ["left", "right"];

fn ports(design: &Design) -> impl Iterator<Item = (Name, Signal)> {
    let top = &design.circuit.modules[design.circuit.top];
    top.ports.iter().map(|&port| (top.signals[port].name.expect("a port has a name"), top.signals[port]))
}

pub fn join(designs: [Design; 2]) -> Result<Design> {
    let mistakes = Vec::from_iter((0..2).flat_map(|side| mistakes(&designs, side)));
    if !mistakes.is_empty() {
        return Err(mistakes.into_iter().collect());
    }
    let left = &designs[0].circuit.modules[designs[0].circuit.top];
    let (mut top, mut modules) = (Module::new(left.name, left.locator), Arena::new());
    let (mut inputs, mut resets) = (FxHashMap::default(), Vec::new());
    for (design, side) in designs.into_iter().zip(SIDES) {
        let (inner, mut signals) = (SignalKind::InstanceInput(top.instances.next_key()), Vec::new());
        for (position, (name, Signal { ty, kind, locator, annotations, .. })) in ports(&design).enumerate() {
            let inner = if kind == SignalKind::Input { inner } else { inner.flipped() };
            signals.push(top.signals.push(Signal::new(Some(name), ty, inner, locator)));
            if kind == SignalKind::Input {
                let (outer, value) = *inputs.entry(name).or_insert_with(|| {
                    let port = top.signals.push(Signal::new(Some(name), ty, kind, locator));
                    top.signals[port].annotations = annotations;
                    top.ports.push(port);
                    (top.ports.len() - 1, top.exprs.push(ExprKind::Signal(port), ty))
                });
                let sink = top.exprs.push(ExprKind::Signal(signals[position]), ty);
                top.body.push(Statement::Connect { sink, value, locator });
                let is_new = resets.iter().all(|&(known, _)| known != outer);
                resets.extend(design.resets.iter().find(|it| is_new && it.0 == position).map(|it| (outer, it.1)));
            }
        }
        let first = modules.len() as u32;
        let moved = |id: ModuleId| ModuleId::from_u32(first + id.as_u32());
        top.instances.push(Instance::new(side.into(), moved(design.circuit.top), signals, top.locator));
        for (_, mut module) in design.circuit.modules {
            module.instances.values_mut().for_each(|instance| instance.module = moved(instance.module));
            modules.push(module);
        }
    }
    let top = modules.push(top);
    Ok(Design { circuit: Circuit::new(modules, top, Form::Low), resets })
}

/// What stands in the way of a comparison, on one side.
fn mistakes(designs: &[Design; 2], side: usize) -> Vec<Diagnostic> {
    let (design, others, mut mistakes) = (&designs[side], FxHashMap::from_iter(ports(&designs[1 - side])), Vec::new());
    let mut refuse = |why: String, locator| {
        mistakes.push(Diagnostic::error(format!("cannot compare the designs: {why}")).at(locator, ""));
    };
    for (position, (name, port)) in ports(design).enumerate() {
        let is_control = port.ty == Type::CLOCK || design.resets.iter().any(|reset| reset.0 == position);
        match others.get(&name) {
            _ if port.ty.is_analog() => refuse(format!("`{name}` is an `Analog` net"), port.locator),
            None if is_control && port.kind == SignalKind::Input => {}
            None => refuse(format!("only the {} one has the port `{name}`", SIDES[side]), port.locator),
            Some(other) if other.kind != port.kind && side == 0 => {
                refuse(
                    format!("`{name}` is an input of one and an output of the other"),
                    port.locator.merge(other.locator),
                );
            }
            Some(other) if other.ty.width() != port.ty.width() && side == 0 => {
                let why = format!("`{name}` is a `{}` in one and a `{}` in the other", port.ty, other.ty);
                refuse(why, port.locator.merge(other.locator));
            }
            Some(other) if other.parameter() != port.parameter() && side == 0 => {
                let why = match port.parameter().and(other.parameter()) {
                    Some(_) => format!("`{name}` has a different default in each"),
                    None => format!("`{name}` is a parameter of only one"),
                };
                refuse(why, port.locator.merge(other.locator));
            }
            Some(_) => {}
        }
    }
    // What goes into it would have to be compared too, and what comes out of it be the same on both sides.
    for module in design.circuit.modules.values().filter(|module| module.external.is_some()) {
        refuse(format!("`{}` is an external module", module.name), module.locator);
    }
    mistakes
}
