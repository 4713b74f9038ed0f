//! Merges modules of equal structure, drops those that nothing reaches, and settles their names.

mod copies;
mod merge;
mod names;
mod structure;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{Circuit, Module, ModuleId, Name};
use rustc_hash::FxHashMap;

use self::structure::Structure;
use super::hierarchy;
use super::namespace::owner_names;
use crate::parallel;
use crate::pipeline::PassContext;

pub(super) fn merge_copies(circuit: &mut Circuit) {
    let survivors = copies::find(circuit);
    merge::merge(circuit, &survivors);
}

pub(super) fn deduplicate(circuit: &mut Circuit) {
    merge_equal(circuit, true);
}

/// Without `ignore_names`, modules whose signals or instances are named differently stay apart.
pub(super) fn finish(circuit: &mut Circuit, ignore_names: bool, context: &mut PassContext) {
    let fingerprints = merge_equal(circuit, ignore_names);
    context.diagnostics.extend(names::make_distinct(&mut Vec::from_iter(circuit.modules.values_mut()), &fingerprints));
}

/// A module that a user's pass adds may have the name of another.
pub(super) fn settle_names(circuit: &mut Circuit, context: &mut PassContext) {
    finish(circuit, false, context);
}

/// Returns the fingerprint of each module that is left.
fn merge_equal(circuit: &mut Circuit, ignore_names: bool) -> Vec<u64> {
    circuit.modules[circuit.top].public = true;
    let found = find_survivors(circuit, ignore_names);
    let survivors = found.iter().map(|(id, found)| (id, found.map(|(survivor, _)| survivor))).collect();
    merge::merge(circuit, &survivors).into_iter().filter_map(|id| Some(found[id]?.1)).collect()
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
        let structures = parallel::map(&level, describe);
        let mut seen = FxHashMap::<u64, Vec<(&Structure, ModuleId)>>::default();
        for (&id, &(fingerprint, ref structure)) in level.iter().zip(&structures) {
            let (module, alike) = (&circuit.modules[id], seen.entry(fingerprint).or_default());
            let is_apart = module.public || module.no_dedup;
            let equal = alike.iter().find(|&&(other, _)| !is_apart && other == structure).map(|&(_, first)| first);
            if equal.is_none() && !module.no_dedup {
                alike.push((structure, id));
            }
            // The parents of modules that stay apart have to differ too.
            let apart_name = if is_apart { module.name.as_str() } else { "" };
            let own = (id, apart_name.bytes().fold(fingerprint, |hash, byte| structure::mix(hash, byte.into())));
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
