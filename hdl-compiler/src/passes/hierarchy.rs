//! The order of modules.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{Circuit, ModuleId};

/// The modules by height, leaves first. Those of one level do not instantiate each other, so they can run in parallel.
pub(super) fn levels(circuit: &Circuit) -> Vec<Vec<ModuleId>> {
    let mut heights = SecondaryMap::<ModuleId, usize>::new();
    let mut levels = Vec::<Vec<ModuleId>>::new();
    for (id, module) in &circuit.modules {
        let height = module.instances.values().map(|instance| heights[instance.module] + 1).max().unwrap_or(0);
        heights[id] = height;
        levels.resize_with(levels.len().max(height + 1), Vec::new);
        levels[height].push(id);
    }
    levels
}

/// Whether each module is public or lies under one that is.
pub(super) fn reachable(circuit: &Circuit) -> SecondaryMap<ModuleId, bool> {
    let mut reached = SecondaryMap::new();
    for (id, module) in circuit.modules.iter().rev() {
        if reached[id] || module.public || id == circuit.top {
            reached[id] = true;
            module.instances.values().for_each(|instance| reached[instance.module] = true);
        }
    }
    reached
}
