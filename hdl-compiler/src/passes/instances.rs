use cranelift_entity::SecondaryMap;
use hdl_core::ir::{InstanceId, Module, SignalKind};

/// Removes instances whose ports have become wires, and numbers the rest without gaps.
pub(super) fn remove(module: &mut Module, is_gone: &SecondaryMap<InstanceId, bool>) {
    for (_, instance) in std::mem::take(&mut module.instances).into_iter().filter(|&(id, _)| !is_gone[id]) {
        for &port in &instance.ports {
            if let SignalKind::InstanceInput(owner) | SignalKind::InstanceOutput(owner) = &mut module.signals[port].kind
            {
                *owner = module.instances.next_key();
            }
        }
        module.instances.push(instance);
    }
}
