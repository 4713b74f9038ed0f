//! The ids of all entities, apart from the entities so that those can refer to each other without a cycle.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident $prefix:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);
        cranelift_entity::entity_impl!($name, $prefix);
    )*};
}

ids! {
    /// A module of a circuit.
    ModuleId "module";
    /// A signal of a module.
    SignalId "signal";
    /// An expression of a module.
    ExprId "expr";
    /// The source of a multiplexer that stands for a `when`.
    BranchId "branch";
    /// The clock and reset of a register signal.
    RegisterId "register";
    /// An instance in a module.
    InstanceId "instance";
    /// A memory of a module.
    MemoryId "memory";
    /// A print, stop or check of a module.
    EffectId "effect";
    /// An aggregate that lowering took apart.
    GroupId "group";
}
