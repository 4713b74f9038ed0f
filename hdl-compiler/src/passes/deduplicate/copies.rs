//! Finds modules that differ in nothing but their name and their locators. It is quick and works on any form, so that
//! the costly passes see each module once.

use std::hash::{BuildHasher, Hash, Hasher};

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{Arena, Circuit, Id, Locator, Module, ModuleId, Statement};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::merge::{self, Survivors};
use crate::parallel;
use crate::passes::hierarchy;

pub(super) fn find(circuit: &Circuit) -> Survivors {
    let (mut survivors, reachable) = (SecondaryMap::new(), hierarchy::reachable(circuit));
    for mut level in hierarchy::levels(circuit) {
        level.sort_by_key(|&id| (!reachable[id], circuit.modules[id].name));
        let hashes = parallel::map(&level, |&id| hash(&circuit.modules[id]));
        let mut alike = FxHashMap::<u64, Vec<ModuleId>>::default();
        level.into_iter().zip(hashes).for_each(|(id, hash)| alike.entry(hash).or_default().push(id));
        let sort_out = |(_, ids): (_, Vec<ModuleId>)| {
            let mut firsts = Vec::new();
            let survivor = |id| {
                let is_apart = id == circuit.top || circuit.modules[id].public || circuit.modules[id].no_dedup;
                if is_apart {
                    return (id, id);
                }
                let is_copy = |first: &ModuleId| are_copies(&circuit.modules[*first], &circuit.modules[id], &survivors);
                let first = firsts.iter().copied().find(is_copy);
                firsts.extend(first.is_none().then_some(id));
                (id, first.unwrap_or(id))
            };
            Vec::from_iter(ids.into_iter().map(survivor))
        };
        parallel::map(alike, sort_out).into_iter().flatten().for_each(|(id, survivor)| survivors[id] = Some(survivor));
    }
    survivors
}

fn hash(module: &Module) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    (module.dedup_group, module.external.as_ref().map(|external| external.name)).hash(&mut hasher);
    module.signals.values().for_each(|signal| (signal.name, signal.ty).hash(&mut hasher));
    module.exprs.iter().for_each(|(_, expr)| expr.hash(&mut hasher));
    hasher.finish()
}

/// Compares whole entities, so that a field that is added to one counts without a change here.
fn are_equal<K: Id, T: Clone + PartialEq>(a: &Arena<K, T>, b: &Arena<K, T>, blur: impl Fn(&mut T)) -> bool {
    let blurred = |entity: &T| {
        let mut entity = entity.clone();
        blur(&mut entity);
        entity
    };
    a.values().map(blurred).eq(b.values().map(blurred))
}

fn are_copies(a: &Module, b: &Module, survivors: &Survivors) -> bool {
    let head = |it: &Module| (it.doc, it.dedup_group, it.attributes, it.annotations, it.branches.len());
    let blurred = |statement: &Statement| {
        let mut statement = *statement;
        merge::locator_of(&mut statement).into_iter().for_each(|locator| *locator = Locator::UNKNOWN);
        statement
    };
    head(a) == head(b)
        && (&a.external, &a.ports, &a.registers, &a.groups) == (&b.external, &b.ports, &b.registers, &b.groups)
        && are_equal(&a.instances, &b.instances, |instance| {
            instance.module = survivors[instance.module].expect("children are on lower levels");
            instance.locator = Locator::UNKNOWN;
        })
        && a.exprs == b.exprs
        && a.body.iter().map(blurred).eq(b.body.iter().map(blurred))
        && are_equal(&a.signals, &b.signals, |signal| signal.locator = Locator::UNKNOWN)
        && are_equal(&a.memories, &b.memories, |memory| memory.locator = Locator::UNKNOWN)
        && are_equal(&a.effects, &b.effects, |effect| effect.locator = Locator::UNKNOWN)
}
