//! Finds signals and memories by the names that the source gave them: `fifo.enq.valid`, `lanes[0]`.

use std::fmt::Write;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{GroupId, Module, SignalId, SignalKind, Step};
use hdl_core::report::{Diagnostic, Result};

use crate::netlist::hierarchy::Hierarchy;
use crate::netlist::place::{InstanceIndex, Place};

/// A signal with a name of its own in its module.
pub struct Named {
    pub signal: SignalId,
    /// That of the signal, or of the aggregate that it was a leaf of.
    pub name: &'static str,
    /// From that aggregate to the leaf.
    pub steps: Vec<Step>,
}

impl Named {
    pub fn path(&self) -> String {
        let mut path = self.name.to_owned();
        self.steps.iter().for_each(|step| _ = write!(path, "{step}"));
        path
    }
}

/// The ports in order, and then the rest.
pub fn named(module: &Module) -> Vec<Named> {
    let mut leaves = SecondaryMap::<GroupId, Vec<Vec<Step>>>::new();
    for (id, group) in &module.groups {
        group.ty.for_each_leaf(|leaf| leaves[id].push(leaf.path.to_vec()));
    }
    let inner = module.signals.iter().filter(|(_, it)| matches!(it.kind, SignalKind::Wire | SignalKind::Register(_)));
    let signals = module.ports.iter().copied().chain(inner.map(|(id, _)| id));
    let named = signals.filter_map(|signal| {
        let (name, steps) = match module.signals[signal].member {
            Some(member) => (module.groups[member.group].name, leaves[member.group][member.leaf as usize].clone()),
            None => (module.signals[signal].name?, Vec::new()),
        };
        Some(Named { signal, name: name.as_str(), steps })
    });
    named.collect()
}

/// The path that the simulator finds it by, if it has one.
pub fn of_signal(hierarchy: &Hierarchy, (instance, signal): Place) -> Option<String> {
    let own = named(hierarchy.module(instance)).into_iter().find(|named| named.signal == signal)?.path();
    Some(prefix(hierarchy, instance) + &own)
}

/// `fifo.`, or nothing for the top.
pub fn prefix(hierarchy: &Hierarchy, instance: InstanceIndex) -> String {
    format!("{}.", hierarchy.path(instance)).split_off(hierarchy.module(0).name.as_str().len() + 1)
}

/// Goes down through the instances that `path` starts with. Returns the last, and the rest of the path.
fn descend<'a>(hierarchy: &Hierarchy, mut path: &'a str) -> (InstanceIndex, &'a str) {
    let mut instance = 0;
    while let Some((first, rest)) = path.split_once('.')
        && let Some((id, _)) = hierarchy.module(instance).instances.iter().find(|it| it.1.name.as_str() == first)
    {
        (instance, path) = (hierarchy.child(instance, id), rest);
    }
    (instance, path)
}

/// The Verilog's name for a leaf, `enq_valid`, is taken too.
pub fn signal(hierarchy: &Hierarchy, path: &str) -> Result<Place> {
    let (instance, rest) = descend(hierarchy, path);
    let module = hierarchy.module(instance);
    let signals = Vec::from_iter(named(module).into_iter().map(|named| (named.path(), named.signal)));
    let flat = |(_, signal): &&(String, SignalId)| module.signals[*signal].name.is_some_and(|it| it.as_str() == rest);
    if let Some(&(_, signal)) = signals.iter().find(|it| it.0 == rest).or_else(|| signals.iter().find(flat)) {
        return Ok((instance, signal));
    }
    let prefix = &path[..path.len() - rest.len()];
    if let Some((leaf, _)) =
        signals.iter().find(|it| it.0.strip_prefix(rest).is_some_and(|it| it.starts_with(['.', '['])))
    {
        let diagnostic = Diagnostic::error(format!("`{path}` has several parts, and a path names one"));
        return Err(diagnostic.help(format!("such as `{prefix}{leaf}`")).into());
    }
    Err(unknown(hierarchy, "signal", path, |module| named(module).iter().map(Named::path).collect()).into())
}

/// Its number in the hierarchy.
pub fn memory(hierarchy: &Hierarchy, path: &str) -> Result<u32> {
    let (instance, rest) = descend(hierarchy, path);
    match hierarchy.module(instance).memories.iter().find(|it| it.1.name.as_str() == rest) {
        Some((id, _)) => Ok(hierarchy.memory(instance, id)),
        None => {
            let names = |module: &Module| module.memories.values().map(|it| it.name.to_string()).collect();
            Err(unknown(hierarchy, "memory", path, names).into())
        }
    }
}

/// Suggests the nearest of all paths, so a wrong or a missing instance is mended too.
fn unknown(hierarchy: &Hierarchy, noun: &str, path: &str, names: fn(&Module) -> Vec<String>) -> Diagnostic {
    let top = hierarchy.module(0).name;
    let names = SecondaryMap::from_iter(hierarchy.circuit.modules.iter().map(|(id, module)| (id, names(module))));
    let candidates = hierarchy.instances.iter().zip(0..).flat_map(|(instance, index)| {
        let prefix = prefix(hierarchy, index);
        names[instance.module].iter().map(move |name| {
            let whole = format!("{prefix}{name}");
            (strsim::osa_distance(path, &whole).min(strsim::osa_distance(path, name) + 1), whole)
        })
    });
    let diagnostic = Diagnostic::error(format!("`{top}` has no {noun} `{path}`"));
    match candidates.min() {
        Some((_, nearest)) => diagnostic.help(format!("the nearest is `{nearest}`")),
        None => diagnostic.note(format!("it has no {noun} at all")),
    }
}
