use std::collections::BTreeMap;

use hdl_core::ir::Circuit;
use hdl_core::ir::builtin::Parameter;
use hdl_core::report::Diagnostic;

use super::entity::Entity;

/// A warning for each class of which an annotation is left.
pub(crate) fn unconsumed(circuit: &Circuit) -> impl Iterator<Item = Diagnostic> {
    let on_parts = circuit.modules.values().flat_map(|module| {
        Entity::all(module).flat_map(move |entity| {
            let is_parameter = matches!(entity, Entity::Signal(id) if module.signals[id].parameter().is_some());
            let all = entity.annotations(module).as_slice().iter();
            all.filter(move |it| !(is_parameter && it.is::<Parameter>())).map(move |it| (it, Some((module, entity))))
        })
    });
    let mut classes = BTreeMap::new();
    for (attached, target) in circuit.annotations.as_slice().iter().map(|attached| (attached, None)).chain(on_parts) {
        classes.entry(attached.class).or_insert((attached.locator, target, 0)).2 += 1;
    }
    classes.into_iter().map(|(class, (place, target, count))| {
        let target = match target {
            None => "the circuit".to_owned(),
            Some((module, Entity::Module)) => format!("module `{}`", module.name),
            Some((module, entity)) => {
                let name = entity.name(module).map_or_else(|| "a signal".to_owned(), |name| format!("`{name}`"));
                format!("{name} in `{}`", module.name)
            }
        };
        let more = if count > 1 { format!(", and on {} more", count - 1) } else { String::new() };
        Diagnostic::warning(format!("no pass consumed `{class}` on {target}{more}"))
            .at(place, "this annotation has no effect")
    })
}
