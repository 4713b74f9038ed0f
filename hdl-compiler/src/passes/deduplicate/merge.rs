//! Replaces modules with those that stand for them.

use cranelift_entity::{EntityRef, SecondaryMap};
use hdl_core::ir::{Circuit, Locator, Module, ModuleId, Statement};

use crate::parallel;

/// For each module, the one that stands for it, which is laid out in the same way. `None` drops it.
pub(super) type Survivors = SecondaryMap<ModuleId, Option<ModuleId>>;

/// Returns the old id of each module that is left.
pub(super) fn merge(circuit: &mut Circuit, survivors: &Survivors) -> Vec<ModuleId> {
    let mut old: Vec<_> = std::mem::take(&mut circuit.modules).into_iter().map(|(_, module)| Some(module)).collect();
    let mut absorbed = vec![Vec::new(); old.len()];
    for (id, survivor) in survivors.iter().filter_map(|(id, &survivor)| Some((id, survivor?))) {
        if id != survivor {
            absorbed[survivor.index()].extend(old[id.index()].take());
        }
    }
    parallel::for_each(old.iter_mut().zip(absorbed), |(module, others)| {
        module.iter_mut().for_each(|module| merge_locators(module, &others))
    });

    // A survivor takes the place of the first module that it stands for, and so stays ahead of all their parents.
    let (mut old_ids, mut new_ids) = (Vec::new(), Survivors::new());
    let new_id = |new_ids: &Survivors, id| {
        survivors[id].and_then(|survivor| new_ids[survivor]).expect("definitions come before their instances")
    };
    for &survivor in survivors.values().flatten() {
        if let Some(mut module) = old[survivor.index()].take() {
            module.instances.values_mut().for_each(|instance| instance.module = new_id(&new_ids, instance.module));
            new_ids[survivor] = Some(circuit.modules.push(module));
            old_ids.push(survivor);
        }
    }
    circuit.top = new_id(&new_ids, circuit.top);
    old_ids
}

pub(super) fn locator_of(statement: &mut Statement) -> Option<&mut Locator> {
    use Statement::*;
    match statement {
        Connect { locator, .. } | Invalidate { locator, .. } | When { locator, .. } | Attach { locator, .. } => {
            Some(locator)
        }
        Declare(_) | Else | End | Effect(_) => None,
    }
}

fn merge_locators(module: &mut Module, others: &[Module]) {
    if others.is_empty() {
        return;
    }
    let merge = |own: &mut Locator, of: &dyn Fn(&Module) -> Locator| {
        if others.iter().any(|other| of(other) != *own) {
            *own = others.iter().map(of).chain([*own]).flat_map(Locator::positions).copied().collect();
        }
    };
    merge(&mut module.locator, &|other| other.locator);
    module.signals.iter_mut().for_each(|(id, signal)| merge(&mut signal.locator, &|other| other.signals[id].locator));
    module.instances.iter_mut().for_each(|(id, own)| merge(&mut own.locator, &|other| other.instances[id].locator));
    module.memories.iter_mut().for_each(|(id, own)| merge(&mut own.locator, &|other| other.memories[id].locator));
    module.effects.iter_mut().for_each(|(id, own)| merge(&mut own.locator, &|other| other.effects[id].locator));
    for (id, branch) in &mut module.branches {
        merge(&mut branch.condition, &|other| other.branches[id].condition);
        merge(&mut branch.then, &|other| other.branches[id].then);
        merge(&mut branch.otherwise, &|other| other.branches[id].otherwise);
    }
    for (position, statement) in module.body.iter_mut().enumerate() {
        if let Some(locator) = locator_of(statement) {
            merge(locator, &|other| locator_of(&mut { other.body[position] }).copied().unwrap_or_default());
        }
    }
}
