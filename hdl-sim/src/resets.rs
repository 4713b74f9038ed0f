//! Finds the inputs that reset a design, by following each register's reset back through wires and inverters.

use std::collections::BTreeMap;

use hdl_core::ir::{ExprId, ExprKind, SignalKind, UnaryOp};

use crate::netlist::hierarchy::{Hierarchy, InstanceIndex, Item};

/// The position of each among the ports, and the level that resets.
pub fn wired(hierarchy: &Hierarchy) -> Vec<(usize, bool)> {
    let mut resets = BTreeMap::new();
    for instance in 0..hierarchy.instances.len() as InstanceIndex {
        let conditions = hierarchy.module(instance).registers.values().filter_map(|register| register.reset);
        for (port, level) in conditions.filter_map(|reset| origin(hierarchy, instance, reset.condition)) {
            resets.entry(port).or_insert(level);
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
