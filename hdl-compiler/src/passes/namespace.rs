//! Keeps the names of one module distinct.

use hdl_core::ir::{Module, Name, Signal, SignalKind};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Namespace {
    taken: FxHashSet<Name>,
    /// Taken, but not yet handed to the entity that asked first.
    reserved: FxHashSet<Name>,
}

/// Whether its name is one of the module's. The port of an instance or a memory is named within its owner.
pub(super) fn is_in_namespace(signal: &Signal) -> bool {
    use SignalKind::*;
    matches!(signal.kind, Input | Output | Wire | Node(_) | Register(_))
}

/// The names of a module's instances and memories.
pub(super) fn owner_names(module: &Module) -> impl Iterator<Item = Name> {
    module.instances.values().map(|instance| instance.name).chain(module.memories.values().map(|memory| memory.name))
}

impl Namespace {
    pub(super) fn of(names: impl IntoIterator<Item = Name>) -> Self {
        Self { taken: names.into_iter().collect(), reserved: FxHashSet::default() }
    }

    pub(super) fn of_module(module: &Module) -> Self {
        let signals = module.signals.values().filter(|signal| is_in_namespace(signal));
        Self::of(signals.filter_map(|signal| signal.name).chain(owner_names(module)))
    }

    /// Keeps `name`, if it is free, for a later [`claim`](Self::claim).
    pub(super) fn reserve(&mut self, name: Name) {
        if self.taken.insert(name) {
            self.reserved.insert(name);
        }
    }

    /// `name` itself if it was reserved, and otherwise a fresh one like it.
    pub(super) fn claim(&mut self, name: Name) -> Name {
        if self.reserved.remove(&name) { name } else { self.fresh(&mut name.as_str().to_owned()) }
    }

    /// `text` with as many trailing `_` as make it new.
    pub(super) fn fresh(&mut self, text: &mut String) -> Name {
        loop {
            let name = Name::new(text);
            if self.taken.insert(name) {
                return name;
            }
            text.push('_');
        }
    }
}
