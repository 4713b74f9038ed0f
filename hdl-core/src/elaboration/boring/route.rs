//! Follows a path such as `fetch.queue.lanes[2].valid` through modules that have been built.

use cranelift_entity::EntitySet;

use crate::elaboration::context::Design;
use crate::ir::{Arena, InstanceId, Locator, Module, ModuleId, SignalId, SignalKind, Type, TypeKind};
use crate::report::Diagnostic;

/// Which way a value goes through the hierarchy.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Up,
    Down,
}

pub(super) struct Route {
    /// The first is in the module being built, and each of the others in the one before.
    pub instances: Vec<InstanceId>,
    /// A signal of the last instance's module.
    pub signal: SignalId,
    /// The fields and elements from there.
    pub members: Vec<u32>,
    /// The path from that module, as a name.
    pub name: String,
    /// Without flips.
    pub ty: Type,
    pub declaration: Locator,
}

pub(super) fn find(
    design: &Design,
    first: InstanceId,
    path: &str,
    flow: Flow,
    at: Locator,
) -> Result<Route, Diagnostic> {
    let (modules, parent) = (&design.modules, &design.frames.last().expect("a design keeps its first frame").module);
    let start = parent.instances[first].module;
    let (mut instances, mut module, mut rest) = (vec![first], &modules[start], path);
    let mut above = None;
    while let Some((head, tail)) = rest.split_once('.')
        && let Some((id, instance)) = module.instances.iter().find(|(_, it)| it.name.as_str() == head)
    {
        instances.push(id);
        above = Some((instance, rest));
        (module, rest) = (&modules[instance.module], tail);
    }
    let unknown = || unknown(modules, start, path).at(at, "");
    let (name, steps) = rest.split_at(rest.find(['.', '[']).unwrap_or(rest.len()));
    let (mut signal, _) = named(module).find(|&(_, own)| own == name).ok_or_else(unknown)?;
    let declared = module.signals[signal];
    let (members, ty, flipped) = follow(declared.ty, steps).ok_or_else(unknown)?;

    let (mut kinds, mut has_analog) = (Vec::new(), false);
    ty.for_each_leaf(|leaf| {
        kinds.push(if leaf.flipped == flipped { declared.kind } else { declared.kind.flipped() });
        has_analog |= leaf.ty.is_analog();
    });
    let refuse = |why: &str, help: &str| {
        let verb = if flow == Flow::Up { "tap" } else { "drive" };
        let error = Diagnostic::error(format!("cannot {verb} `{path}`: {why}"));
        Err(error.at(at, "").at(declared.locator, "declared here").help(help))
    };
    if has_analog {
        return refuse("it is analog", "an analog net needs an `InOut` port on each module");
    }
    // What can be done to a port from outside is, so that its module stays as it is.
    let is_outside = flow == Flow::Up || kinds.iter().all(|&kind| kind == SignalKind::Input);
    let position = module.ports.iter().position(|&port| port == signal).filter(|_| is_outside);
    if let (Some(position), Some((instance, from_above))) = (position, above) {
        (signal, rest) = (instance.ports[position], from_above);
        instances.pop();
    } else if position.is_some() && (flow == Flow::Down || module.external.is_some()) {
        return refuse("it is a port of this instance", "use the instance's field");
    } else if module.external.is_some() {
        return refuse("an external module drives it", "drive a wire that it is connected to");
    } else if flow == Flow::Down && matches!(declared.kind, SignalKind::Node(_)) {
        return refuse("it is the result of an operator", "make it a wire, with `wire_with(…)`");
    } else if flow == Flow::Down && !kinds.iter().all(|kind| kind.is_sink()) {
        return refuse("its fields flow both ways", "drive each field by itself");
    }
    let name = rest.replace(['.', '['], "_").replace(']', "");
    Ok(Route { instances, signal, members, name, ty: ty.passive(), declaration: declared.locator })
}

fn named(module: &Module) -> impl Iterator<Item = (SignalId, &'static str)> {
    use SignalKind::{Input, Node, Output, Register, Wire};
    let own = module.signals.iter().filter(|(_, it)| matches!(it.kind, Input | Output | Wire | Register(_) | Node(_)));
    own.filter_map(|(id, signal)| Some((id, signal.name?.as_str())))
}

/// The members that `steps` spells, the type of the last, and whether that is flipped.
fn follow(mut ty: Type, mut steps: &str) -> Option<(Vec<u32>, Type, bool)> {
    let (mut members, mut flipped) = (Vec::new(), false);
    while !steps.is_empty() {
        let (step, rest) = steps.split_at(steps[1..].find(['.', '[']).map_or(steps.len(), |at| at + 1));
        let index = match ty.kind() {
            TypeKind::Bundle(bundle) => {
                let index = bundle.fields.iter().position(|it| step.strip_prefix('.') == Some(it.name.as_str()))?;
                flipped ^= bundle.fields[index].flipped;
                index as u32
            }
            _ => step.strip_prefix('[')?.strip_suffix(']')?.parse().ok()?,
        };
        members.push(index);
        (ty, steps) = (ty.member(index)?.0, rest);
    }
    Some((members, ty, flipped))
}

fn unknown(modules: &Arena<ModuleId, Module>, start: ModuleId, path: &str) -> Diagnostic {
    let mut nearest: Option<(usize, String)> = None;
    let (mut pending, mut is_met) = (vec![(start, String::new())], EntitySet::new());
    while let Some((id, prefix)) = pending.pop() {
        // A hierarchy can have far more instances than modules, so only the path's own way enters a module twice.
        if !is_met.insert(id) && !path.starts_with(&prefix) {
            continue;
        }
        let mut consider = |name: &str| {
            let whole = format!("{prefix}{name}");
            let distance = strsim::osa_distance(path, &whole).min(strsim::osa_distance(path, name) + 1);
            nearest = nearest.take().into_iter().chain([(distance, whole)]).min();
        };
        for (signal, name) in named(&modules[id]) {
            consider(name);
            modules[id].signals[signal].ty.for_each_leaf(|leaf| {
                consider(&leaf.path.iter().fold(name.to_owned(), |name, step| format!("{name}{step}")));
            });
        }
        pending.extend(modules[id].instances.values().rev().map(|it| (it.module, format!("{prefix}{}.", it.name))));
    }
    let error = Diagnostic::error(format!("`{}` has no signal `{path}`", modules[start].name));
    match nearest {
        Some((_, nearest)) => error.help(format!("the nearest is `{nearest}`")),
        None => error.note("it has no signal at all"),
    }
}
