//! Merges modules of equal structure, drops those that nothing reaches, and settles their names.

mod names;
mod structure;

use cranelift_entity::{EntityRef, SecondaryMap};
use hdl_core::ir::{Circuit, Locator, Module, ModuleId, Name, Statement};
use hdl_core::report::Result;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::structure::Structure;
use super::hierarchy;
use super::namespace::owner_names;

/// Without `ignore_names`, modules whose signals or instances are named differently stay apart.
pub(super) fn deduplicate(mut circuit: Circuit, ignore_names: bool) -> Result<Circuit> {
    circuit.modules[circuit.top].public = true;
    let survivors = find_survivors(&circuit, ignore_names);
    let mut old: Vec<_> = std::mem::take(&mut circuit.modules).into_iter().map(|(_, module)| Some(module)).collect();
    let mut absorbed = vec![Vec::new(); old.len()];
    for (id, survivor) in survivors.iter().filter_map(|(id, survivor)| Some((id, survivor.as_ref()?.0))) {
        if id != survivor {
            absorbed[survivor.index()].extend(old[id.index()].take());
        }
    }
    old.par_iter_mut()
        .zip(absorbed)
        .for_each(|(module, others)| module.iter_mut().for_each(|module| merge_locators(module, &others)));

    // A survivor takes the place of the first module that it stands for, and so stays ahead of all their parents.
    let (mut modules, mut fingerprints) = (Vec::new(), Vec::new());
    let mut new_ids = SecondaryMap::<ModuleId, Option<ModuleId>>::new();
    let new_id = |new_ids: &SecondaryMap<_, Option<ModuleId>>, id| {
        survivors[id].and_then(|(survivor, _)| new_ids[survivor]).expect("definitions come before their instances")
    };
    for &(survivor, fingerprint) in survivors.values().flatten() {
        if let Some(mut module) = old[survivor.index()].take() {
            module.instances.values_mut().for_each(|instance| instance.module = new_id(&new_ids, instance.module));
            new_ids[survivor] = Some(ModuleId::new(modules.len()));
            modules.push(module);
            fingerprints.push(fingerprint);
        }
    }
    names::make_distinct(&mut modules, &fingerprints)?;
    (circuit.modules, circuit.top) = (modules.into_iter().collect(), new_id(&new_ids, circuit.top));
    Ok(circuit)
}

/// For each reachable module, the one that stands for it, and that one's fingerprint.
fn find_survivors(circuit: &Circuit, ignore_names: bool) -> SecondaryMap<ModuleId, Option<(ModuleId, u64)>> {
    let reachable = hierarchy::reachable(circuit);
    let mut survivors = SecondaryMap::<ModuleId, Option<(ModuleId, u64)>>::new();
    // Equal modules are equally high.
    for mut level in hierarchy::levels(circuit) {
        level.retain(|&id| reachable[id]);
        level.sort_by(|&a, &b| precedence(&circuit.modules[a], &circuit.modules[b]));
        let describe = |&id: &ModuleId| {
            let child = |child| survivors[child].expect("children are on lower levels");
            let structure = Structure::of(&circuit.modules[id], ignore_names, child);
            (structure.fingerprint(), structure)
        };
        let structures: Vec<_> = level.par_iter().map(describe).collect();
        let mut seen = FxHashMap::<u64, Vec<(&Structure, ModuleId)>>::default();
        for (&id, &(fingerprint, ref structure)) in level.iter().zip(&structures) {
            let (module, alike) = (&circuit.modules[id], seen.entry(fingerprint).or_default());
            let equal = alike.iter().find(|&&(other, _)| !module.public && other == structure).map(|&(_, first)| first);
            if equal.is_none() {
                alike.push((structure, id));
            }
            // Public modules of one structure stay apart, so their parents have to differ too.
            let public_name = if module.public { module.name.as_str() } else { "" };
            let own = (id, public_name.bytes().fold(fingerprint, |hash, byte| structure::mix(hash, byte.into())));
            survivors[id] = equal.map_or(Some(own), |first| survivors[first]);
        }
    }
    survivors
}

/// Of equal modules, the first in this order survives.
fn precedence(a: &Module, b: &Module) -> std::cmp::Ordering {
    fn inner_names(module: &Module) -> impl Iterator<Item = Option<Name>> {
        module.signals.values().map(|signal| signal.name).chain(owner_names(module).map(Some))
    }
    (!a.public, a.name, a.doc).cmp(&(!b.public, b.name, b.doc)).then_with(|| inner_names(a).cmp(inner_names(b)))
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
        if let Statement::Connect { locator, .. } | Statement::Attach { locator, .. } = statement {
            merge(locator, &|other| match other.body[position] {
                Statement::Connect { locator, .. } | Statement::Attach { locator, .. } => locator,
                _ => Locator::UNKNOWN,
            });
        }
    }
}
