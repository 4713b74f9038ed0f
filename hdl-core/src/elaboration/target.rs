//! Annotates or renames a signal, a memory, an instance or the module being built, whichever it is given.

use super::identify::{Identified, Whereabouts, identify};
use super::memory::Storage;
use super::names::Entity;
use super::site::Site;
use super::tree::Tree;
use super::{annotate, context, renaming};
use crate::ir::Attached;
use crate::report::Diagnostic;

/// A target without its Rust type.
pub enum Part<'a> {
    /// Any data.
    Signal(Tree),
    /// A memory of either kind.
    Memory(&'a Storage),
    /// An instance, or the module being built.
    Module(Whereabouts),
}

pub(crate) fn annotate(part: &Part, attached: Attached, site: Site) {
    match part {
        Part::Signal(value) => annotate::signal(value, &attached, site),
        Part::Memory(memory) => {
            memory.with(site, |design| {
                design.frame().module.memories[memory.id].annotations.push(attached);
                Some(())
            });
        }
        Part::Module(module) => context::with(site, |design| match identify(design, module, site) {
            Some(Identified::Itself) => design.frame().module.annotations.push(attached),
            Some(Identified::Instance(id)) => design.frame().module.instances[id].annotations.push(attached),
            None => {}
        }),
    }
}

pub(crate) fn rename(part: &Part, name: &str, site: Site) {
    if let Err(error) = try_rename(part, name, site) {
        context::report(error.at(site.locator(), ""));
    }
}

fn try_rename(part: &Part, name: &str, site: Site) -> Result<(), Diagnostic> {
    let name = renaming::check(name)?;
    match part {
        Part::Signal(value) => context::with(site, |design| renaming::signal(design, value, name, site))?,
        Part::Memory(memory) => {
            memory.with(site, |design| {
                renaming::entity(design.frame(), Entity::Memory(memory.id), name, site);
                Some(())
            });
        }
        Part::Module(module) => context::with(site, |design| match identify(design, module, site) {
            Some(Identified::Itself) => renaming::module(design.frame(), name),
            Some(Identified::Instance(id)) => renaming::entity(design.frame(), Entity::Instance(id), name, site),
            None => {}
        }),
    }
    Ok(())
}
