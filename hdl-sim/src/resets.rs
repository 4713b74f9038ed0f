//! Finds the inputs that reset a design, by following each register's reset back through wires and inverters.

use std::collections::BTreeMap;

use hdl_core::ir::{ExprId, ExprKind, Module, Signal, SignalKind, Type, UnaryOp};

use crate::netlist::hierarchy::{Hierarchy, Item};
use crate::netlist::place::InstanceIndex;

/// The asynchronous resets among the inputs, and the one called `reset`.
pub fn conventional(top: &Module) -> Vec<(usize, bool)> {
    let is_reset = |it: Signal| it.ty == Type::ASYNC_RESET || (it.ty == Type::BOOL && it.name == Some("reset".into()));
    let ports = top.ports.iter().map(|&port| top.signals[port]).enumerate();
    ports.filter(|&(_, port)| port.kind == SignalKind::Input && is_reset(port)).map(|(at, _)| (at, true)).collect()
}

/// Those that are `declared`, and every input that is wired to the reset of a register. A parameter is never one.
pub fn all(hierarchy: &Hierarchy, mut declared: Vec<(usize, bool)>) -> Vec<(usize, bool)> {
    let wired = wired(hierarchy, &declared);
    declared.retain(|it| wired.iter().all(|wired| wired.0 != it.0));
    let top = hierarchy.module(0);
    wired.into_iter().chain(declared).filter(|it| top.signals[top.ports[it.0]].parameter().is_none()).collect()
}

/// The position of each among the ports, and the level that resets. Where registers disagree, the declared level wins.
fn wired(hierarchy: &Hierarchy, declared: &[(usize, bool)]) -> Vec<(usize, bool)> {
    let mut resets = BTreeMap::new();
    for instance in 0..hierarchy.instances.len() as InstanceIndex {
        let conditions = hierarchy.module(instance).registers.values().filter_map(|register| register.reset);
        for (port, level) in conditions.filter_map(|reset| origin(hierarchy, instance, reset.condition)) {
            if !resets.contains_key(&port) || declared.contains(&(port, level)) {
                resets.insert(port, level);
            }
        }
    }
    resets.into_iter().collect()
}

fn origin(hierarchy: &Hierarchy, mut instance: InstanceIndex, condition: ExprId) -> Option<(usize, bool)> {
    let (mut item, mut level) = (Item::Expr(condition), true);
    loop {
        let module = hierarchy.module(instance);
        match item {
            Item::Expr(expr) => match module.exprs[expr].kind {
                ExprKind::Signal(signal) => item = Item::Signal(signal),
                ExprKind::Unary(UnaryOp::Not, value) => (item, level) = (Item::Expr(value), !level),
                _ => return None,
            },
            Item::Signal(signal) => match module.signals[signal].kind {
                SignalKind::Input if instance == 0 => {
                    return Some((hierarchy.outline(0).positions[signal] as usize, level));
                }
                _ => (instance, item) = hierarchy.source(instance, signal)?,
            },
        }
    }
}
