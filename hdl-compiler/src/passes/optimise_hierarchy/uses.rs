//! What lies on the other side of each port.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hdl_core::ir::{Circuit, InstanceId, ModuleId, SignalId};

use crate::passes::walk;

pub(super) struct Uses {
    /// The instances of each module, each with its parent.
    pub instances: SecondaryMap<ModuleId, Vec<(ModuleId, InstanceId)>>,
    /// For a port of a module or of an instance in it: its place among its owner's ports.
    pub positions: PrimaryMap<ModuleId, SecondaryMap<SignalId, u32>>,
    /// Whether nothing may be assumed of a module's ports from either side, and none removed.
    pub is_sealed: SecondaryMap<ModuleId, bool>,
}

impl Uses {
    pub(super) fn of(circuit: &Circuit) -> Self {
        let mut uses =
            Self { instances: SecondaryMap::new(), positions: PrimaryMap::new(), is_sealed: SecondaryMap::new() };
        for (id, module) in &circuit.modules {
            uses.is_sealed[id] =
                module.public || id == circuit.top || module.external.is_some() || !module.annotations.is_empty();
            for (instance_id, instance) in &module.instances {
                uses.instances[instance.module].push((id, instance_id));
                uses.is_sealed[instance.module] |= instance.is_pinned();
            }
            uses.positions.push(walk::port_positions(module));
        }
        uses
    }

    /// The port of the definition that a port of an instance in `parent` stands for.
    pub(super) fn inner(
        &self,
        circuit: &Circuit,
        parent: ModuleId,
        instance: InstanceId,
        port: SignalId,
    ) -> (ModuleId, SignalId) {
        let child = circuit.modules[parent].instances[instance].module;
        (child, circuit.modules[child].ports[self.positions[parent][port] as usize])
    }

    /// What a port of `module` is at each of its instances.
    pub(super) fn outer(
        &self,
        circuit: &Circuit,
        module: ModuleId,
        port: SignalId,
    ) -> impl Iterator<Item = (ModuleId, InstanceId, SignalId)> {
        let position = self.positions[module][port] as usize;
        let at = move |&(parent, instance): &(ModuleId, InstanceId)| {
            (parent, instance, circuit.modules[parent].instances[instance].ports[position])
        };
        self.instances[module].iter().map(at)
    }
}
