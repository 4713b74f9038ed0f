use cranelift_entity::PrimaryMap;

use super::ids::ModuleId;
use super::module::Module;

/// A whole design.
#[derive(Clone, Debug)]
pub struct Circuit {
    /// Its modules, each after those it instantiates.
    pub modules: PrimaryMap<ModuleId, Module>,
    /// The module at the top, which is public.
    pub top: ModuleId,
    /// What its modules guarantee.
    pub form: Form,
}

/// How far a circuit has been lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// As written: aggregates, `when` blocks, nodes, and any number of connections to a sink or to part of it.
    /// Types agree and only sinks are driven, but a sink may lack a driver and logic may loop.
    High,
    /// Ready for a back end.
    ///
    /// - Every signal and expression is ground and at least one bit wide. There are no nodes: those are wires now.
    /// - The body has only `Connect`, `Effect` and `Attach`. Each sink but an `Analog` has exactly one `Connect`,
    ///   whose `sink` is the whole signal.
    /// - A read of a sink that is not a register comes after that sink's driver in the arena, so the arena is a
    ///   schedule and the module has no loop, even word by word. The `sink` of a `Connect` is not a read.
    /// - Modules have distinct names, and so do the ports of a module. Those names are final but for keywords.
    Low,
}
