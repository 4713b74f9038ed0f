//! Instances share definitions, so one that gains a port gets a copy first.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashSet;

use super::raw::Owner;
use crate::ir::{Circuit, ModuleId, Name};

#[derive(Default)]
pub(super) struct Copies {
    /// For each copy, the module that made it. Until that one is finished, the copy has one instance.
    pub makers: SecondaryMap<ModuleId, Option<Owner>>,
}

impl Copies {
    /// Drops the originals that have no instance left. The others keep their names, so their copies get new ones.
    pub fn settle(&self, circuit: &mut Circuit) {
        if self.makers.is_empty() {
            return;
        }
        let (mut is_used, mut pending) = (EntitySet::new(), vec![circuit.top]);
        while let Some(id) = pending.pop() {
            if is_used.insert(id) {
                pending.extend(circuit.modules[id].instances.values().map(|instance| instance.module));
            }
        }
        let used = Vec::from_iter(std::mem::take(&mut circuit.modules).into_iter().filter(|it| is_used.contains(it.0)));
        let originals = FxHashSet::from_iter(used.iter().filter(|it| self.makers[it.0].is_none()).map(|it| it.1.name));
        let mut new_ids = SecondaryMap::with_default(circuit.top);
        for (id, mut module) in used {
            if self.makers[id].is_some() && originals.contains(&module.name) {
                module.name = Name::new(&format!("{}_bored", module.name));
            }
            new_ids[id] = circuit.modules.push(module);
        }
        let instances = circuit.modules.values_mut().flat_map(|module| module.instances.values_mut());
        instances.map(|instance| &mut instance.module).chain([&mut circuit.top]).for_each(|id| *id = new_ids[*id]);
        circuit.sort_modules();
    }
}
