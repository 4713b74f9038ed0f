//! The names that the source had for lowered signals, for diagnostics.

use hdl_core::ir::{Module, Name, SignalId, SignalKind, Type, TypeKind};

/// The instance or memory that a signal is a port of.
pub(super) fn owner(module: &Module, signal: SignalId) -> Option<Name> {
    match module.signals[signal].kind {
        SignalKind::InstanceInput(id) | SignalKind::InstanceOutput(id) => Some(module.instances[id].name),
        SignalKind::MemoryInput(id) | SignalKind::MemoryOutput(id) => Some(module.memories[id].name),
        _ => None,
    }
}

/// The name of the declaration that a signal is, or is a leaf of: `fifo.enq`.
pub(super) fn declared_name(module: &Module, id: SignalId) -> Option<String> {
    let signal = &module.signals[id];
    let name = signal.member.map(|member| module.groups[member.group].name).or(signal.name)?;
    Some(owner(module, id).map_or_else(|| name.to_string(), |owner| format!("{owner}.{name}")))
}

/// The whole name of a signal: `fifo.enq.bits[0]`.
pub(super) fn source_name(module: &Module, id: SignalId) -> Option<String> {
    let mut name = declared_name(module, id)?;
    if let Some(member) = module.signals[id].member {
        let (mut ty, mut leaf) = (module.groups[member.group].ty, member.leaf);
        while let Some(step) = step_toward(ty, leaf) {
            name += &step.text;
            (ty, leaf) = (step.ty, leaf - step.first_leaf);
        }
    }
    Some(name)
}

/// A field or element of an aggregate.
pub(super) struct MemberStep {
    /// `.field` or `[index]`.
    pub text: String,
    pub ty: Type,
    pub first_leaf: u32,
}

/// The member of `aggregate` that holds a leaf; `None` for a ground type.
pub(super) fn step_toward(aggregate: Type, leaf: u32) -> Option<MemberStep> {
    let (position, text) = match aggregate.kind() {
        TypeKind::Vector(element, _) => {
            let index = leaf.checked_div(element.leaf_count())?;
            (index, format!("[{index}]"))
        }
        TypeKind::Bundle(bundle) => {
            let holds =
                |&index: &u32| aggregate.member(index).is_some_and(|(ty, first)| leaf < first + ty.leaf_count());
            let index = (0..bundle.fields.len() as u32).find(holds)?;
            (index, format!(".{}", bundle.fields[index as usize].name))
        }
        _ => return None,
    };
    aggregate.member(position).map(|(ty, first_leaf)| MemberStep { text, ty, first_leaf })
}
