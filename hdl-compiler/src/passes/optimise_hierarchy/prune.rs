//! Removes the ports and instances that nothing needs. Their signals become wires, which the sweep takes if it can.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hdl_core::ir::{Circuit, Module, ModuleId, SignalKind};

use super::liveness::Live;
use crate::parallel;
use crate::passes::namespace::Namespace;
use crate::passes::{instances, sweep};

/// `is_simplified` tells the modules that need a sweep anyway.
pub(super) fn prune(circuit: &mut Circuit, live: &PrimaryMap<ModuleId, Live>, is_simplified: &[bool]) {
    parallel::for_each(circuit.modules.values_mut().enumerate(), |(index, module)| {
        let own = &live[ModuleId::new(index)];
        if prune_ports(module, own) | prune_instances(module, own, live) | is_simplified[index] {
            sweep::sweep(module, true);
        }
    });
}

/// Returns whether any went.
fn prune_ports(module: &mut Module, own: &Live) -> bool {
    for (port, &is_live) in std::mem::take(&mut module.ports).into_iter().zip(&own.ports) {
        if is_live {
            module.ports.push(port);
        } else {
            module.signals[port].kind = SignalKind::Wire;
        }
    }
    own.ports.contains(&false)
}

/// Returns whether any instance or port of one went.
fn prune_instances(module: &mut Module, own: &Live, live: &PrimaryMap<ModuleId, Live>) -> bool {
    let (mut is_gone, mut dropped) = (SecondaryMap::new(), Vec::new());
    for (id, instance) in &mut module.instances {
        is_gone[id] = !own.instances[id];
        for (port, &is_live) in std::mem::take(&mut instance.ports).into_iter().zip(&live[instance.module].ports) {
            if is_live && !is_gone[id] { instance.ports.push(port) } else { dropped.push((instance.name, port)) }
        }
    }
    let mut namespace = None;
    for &(instance, port) in &dropped {
        let name = module.signals[port].name.filter(|_| own.signals[port]).map(|name| {
            namespace.get_or_insert_with(|| Namespace::of_module(module)).fresh(&mut format!("{instance}_{name}"))
        });
        let signal = &mut module.signals[port];
        (signal.kind, signal.name, signal.member) = (SignalKind::Wire, name, None);
    }
    instances::remove(module, &is_gone);
    !dropped.is_empty()
}
