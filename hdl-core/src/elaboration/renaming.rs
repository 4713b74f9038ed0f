//! Names that the source asks for outright. They go before those of `let`s, and two of them may not collide.

use rustc_hash::FxHashMap;

use super::context::{self, Design};
use super::frame::Frame;
use super::names::{Chosen, Entity};
use super::raw::{Origin, Raw};
use super::site::Site;
use super::tree::Tree;
use crate::ir::{ExprKind, Name, SignalId, SignalKind};
use crate::report::Diagnostic;

pub(super) fn check(name: &str) -> Result<Name, Diagnostic> {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    if name.starts_with(|first: char| !first.is_ascii_digit()) && name.chars().all(is_plain) {
        return Ok(Name::new(name));
    }
    Err(Diagnostic::error(format!("{name:?} cannot be a name"))
        .help("use ASCII letters, digits and `_`, and start with no digit"))
}

pub(super) fn module(frame: &mut Frame, name: Name) {
    // A group of its own keeps it from being merged into an equal module of another name.
    (frame.module.name, frame.module.dedup_group) = (name, Some(name));
}

pub(super) fn entity(frame: &mut Frame, entity: Entity, name: Name, site: Site) {
    frame.names.chosen.retain(|chosen| chosen.entity != entity);
    frame.names.chosen.push(Chosen { entity, name, locator: site.locator() });
}

/// Renames the port that was declared last.
pub(crate) fn last_port(name: &str, site: Site) {
    context::with(site, |design| {
        if let Some(&last) = design.frame().module.ports.last() {
            port(design.frame(), last, Name::new(name), site);
        }
    });
}

fn port(frame: &mut Frame, port: SignalId, name: Name, site: Site) {
    frame.module.signals[port].name = Some(name);
    entity(frame, Entity::Signal(port), name, site);
}

pub(super) fn signal(design: &mut Design, value: &Tree, name: Name, site: Site) -> Result<(), Diagnostic> {
    let refusal = |what: &str| {
        Diagnostic::error(format!("cannot rename {what}")).help("rename a copy of it, made with `wire_with(…)`")
    };
    // A value without leaves is in no output.
    let Some((leaf, mut depth)) = first_leaf(value).filter(|(leaf, _)| !leaf.is_poison()) else { return Ok(()) };
    if !matches!(leaf.origin, Origin::Expr(..)) {
        return Err(refusal("a value that is no signal"));
    }
    let Some(mut expr) = design.signal(leaf, site) else { return Ok(()) };
    let frame = design.frame();
    let Some((signal, _)) = frame.root(expr) else {
        if depth > 0 {
            return Err(refusal("an aggregate of computed values"));
        }
        let claim = frame.names.claim(Entity::Expr(expr), "", None);
        frame.names.claims[claim].declaration.get_or_insert((leaf.ty, site.locator()));
        entity(frame, Entity::Expr(expr), name, site);
        return Ok(());
    };
    while let ExprKind::Member(whole, _) = frame.module.exprs[expr].kind {
        (expr, depth) = (whole, depth - 1);
    }
    let origins = |tree: &Tree| Vec::from_iter(tree.leaves().into_iter().map(|leaf| leaf.origin));
    let is_whole = depth == 0 && origins(&frame.tree(signal)) == origins(value);
    match frame.module.signals[signal].kind {
        _ if !is_whole => return Err(refusal("anything but a whole signal")),
        SignalKind::Input | SignalKind::Output => port(frame, signal, name, site),
        SignalKind::Wire | SignalKind::Register(_) => entity(frame, Entity::Signal(signal), name, site),
        _ => return Err(refusal("a port of an instance or a memory")),
    }
    Ok(())
}

/// With the number of aggregates around it.
fn first_leaf(value: &Tree) -> Option<(Raw, i32)> {
    let nested = || value.members().iter().find_map(first_leaf).map(|(leaf, depth)| (leaf, depth + 1));
    value.leaf().map(|leaf| (leaf, 0)).or_else(nested)
}

/// Run once the module has all its ports.
pub(super) fn clashes(frame: &Frame) -> Vec<Diagnostic> {
    let (module, chosen) = (&frame.module, &frame.names.chosen);
    let declared = module.ports.iter().filter(|&&port| chosen.iter().all(|it| it.entity != Entity::Signal(port)));
    let declared = declared.filter_map(|&port| Some((module.signals[port].name?, module.signals[port].locator)));
    let mut owners = FxHashMap::from_iter(declared);
    let clash = |&Chosen { name, locator, .. }: &Chosen| {
        let other = owners.insert(name, locator)?;
        let error = Diagnostic::error(format!("two things in `{}` are named `{name}`", module.name));
        Some(error.at(locator, "this one").at(other, "and this one"))
    };
    chosen.iter().filter_map(clash).collect()
}
