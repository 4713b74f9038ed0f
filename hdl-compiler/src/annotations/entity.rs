use hdl_core::ir::builtin::{BlackBoxInline, BlackBoxPath, DedupGroup, Description, Flatten, NoDedup};
use hdl_core::ir::{Annotation, Annotations, InstanceId, MemoryId, Module, SignalId, SignalKind};

/// A module, or a part of one that can be annotated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    /// The module itself.
    Module,
    /// One of its signals, which may be the port of an instance or a memory.
    Signal(SignalId),
    /// One of its instances.
    Instance(InstanceId),
    /// One of its memories.
    Memory(MemoryId),
}

impl Entity {
    pub(super) fn all(module: &Module) -> impl Iterator<Item = Self> {
        let parts = module.signals.keys().map(Self::Signal).chain(module.instances.keys().map(Self::Instance));
        [Self::Module].into_iter().chain(parts).chain(module.memories.keys().map(Self::Memory))
    }

    /// Those that are attached to it.
    pub(super) fn annotations(self, module: &Module) -> Annotations {
        match self {
            Self::Module => module.annotations,
            Self::Signal(id) => module.signals[id].annotations,
            Self::Instance(id) => module.instances[id].annotations,
            Self::Memory(id) => module.memories[id].annotations,
        }
    }

    /// Its name in the IR, after that of its owner if it is the port of an instance or a memory.
    pub(super) fn name(self, module: &Module) -> Option<String> {
        Some(match self {
            Self::Module => module.name.to_string(),
            Self::Instance(id) => module.instances[id].name.to_string(),
            Self::Memory(id) => module.memories[id].name.to_string(),
            Self::Signal(id) => match (module.signals[id].name?, module.signals[id].kind) {
                (name, SignalKind::InstanceInput(owner) | SignalKind::InstanceOutput(owner)) => {
                    format!("{}.{name}", module.instances[owner].name)
                }
                (name, SignalKind::MemoryInput(owner) | SignalKind::MemoryOutput(owner)) => {
                    format!("{}.{name}", module.memories[owner].name)
                }
                (name, _) => name.to_string(),
            },
        })
    }
}

/// Whether, for this class, a target whose path ends at an instance means the instance's module.
pub fn path_means_module(class: &str) -> bool {
    [BlackBoxInline::CLASS, BlackBoxPath::CLASS, DedupGroup::CLASS, Description::CLASS, Flatten::CLASS, NoDedup::CLASS]
        .contains(&class)
}
