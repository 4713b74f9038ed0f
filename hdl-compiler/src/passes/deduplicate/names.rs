//! Makes the names of modules distinct, in a way that does not depend on their order.

use std::collections::BTreeMap;

use hdl_core::ir::{Module, Name};
use hdl_core::report::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

const SHORTEST_SUFFIX: usize = 4;

/// Private modules that share a name get the start of their fingerprint as a suffix. Returns the clashes that remain.
pub(super) fn make_distinct(modules: &mut [&mut Module], fingerprints: &[u64]) -> Vec<Diagnostic> {
    let externals: FxHashMap<Name, usize> = modules
        .iter()
        .enumerate()
        .filter_map(|(index, module)| Some((module.external.as_ref()?.name, index)))
        .collect();
    let mut namesakes = BTreeMap::<Name, Vec<usize>>::new();
    modules.iter().enumerate().for_each(|(index, module)| namesakes.entry(module.name).or_default().push(index));
    let mut taken: FxHashSet<Name> = namesakes.keys().chain(externals.keys()).copied().collect();

    let mut mistakes = Vec::new();
    for (name, mut group) in namesakes {
        // A back end defines a module under its own name, but refers to an external one by the name it has elsewhere.
        let is_defined = |&index: &usize| modules[index].external.is_none();
        let external = externals.get(&name).copied().filter(|_| group.iter().any(is_defined));
        if group.len() == 1 && external.is_none() {
            continue;
        }
        let public = group.iter().copied().filter(|&index| modules[index].public);
        let mut promised: Vec<_> = public.chain(external).collect();
        promised.dedup();
        if let [first, second, ..] = promised[..] {
            mistakes.push(clash(name, modules[first], modules[second]));
        }
        group.retain(|&index| !modules[index].public);
        group.sort_by_key(|&index| fingerprints[index]);
        for index in group {
            let digits = format!("{:016x}", fingerprints[index]);
            let candidates = (SHORTEST_SUFFIX..).map(|length| Name::new(&format!("{name}_{digits:_<length$.length$}")));
            modules[index].name =
                candidates.into_iter().find(|&name| taken.insert(name)).expect("candidates never end");
        }
    }
    mistakes
}

fn clash(name: Name, first: &Module, second: &Module) -> Diagnostic {
    Diagnostic::error(format!("two modules must both be named `{name}`"))
        .at(first.locator, "this one")
        .at(second.locator, "and this one")
        .note("the name of a public or an external module cannot change")
        .help("rename one of them")
}
