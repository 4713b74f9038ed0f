//! Replaces the instances that annotations pick with their contents, in the middle form.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hdl_core::ir::builtin::{Flatten, Inline, Parameter};
use hdl_core::ir::{
    Arena, Attached, Circuit, ExprId, ExprKind, Instance, InstanceId, Locator, Module, ModuleId, Name, Piece, Signal,
    SignalId, SignalKind, Statement,
};
use hdl_core::report::Diagnostic;

use super::namespace::{Namespace, is_in_namespace};
use super::{instances, parameters};
use crate::pipeline::PassContext;

/// Flattening can double a module with each level. This is the most signals, expressions and instances it may reach.
const LARGEST: usize = 1 << 24;

/// Without `is_enabled`, it only consumes the annotations.
pub(super) fn inline(circuit: &mut Circuit, is_enabled: bool, context: &mut PassContext) {
    let mut is_inlined = SecondaryMap::<ModuleId, bool>::new();
    for id in circuit.modules.keys() {
        let mut module = std::mem::replace(&mut circuit.modules[id], Module::new("".into(), Locator::UNKNOWN));
        is_inlined[id] = !context.take::<Inline>(&mut module.annotations).is_empty();
        let flattens = !context.take::<Flatten>(&mut module.annotations).is_empty();
        let is_picked = |instance: &mut Instance| {
            !context.take::<Inline>(&mut instance.annotations).is_empty() || is_inlined[instance.module]
        };
        let picked = Vec::from_iter(module.instances.values_mut().map(is_picked));
        if is_enabled && (flattens || picked.contains(&true)) {
            let is_picked = |instance: InstanceId| flattens || picked.get(instance.index()) == Some(&true);
            inline_into(&mut module, &circuit.modules, is_picked, context);
        }
        circuit.modules[id] = module;
    }
}

fn inline_into(
    parent: &mut Module,
    definitions: &Arena<ModuleId, Module>,
    is_picked: impl Fn(InstanceId) -> bool,
    context: &mut PassContext,
) {
    let (mut namespace, mut is_gone) = (Namespace::of_module(parent), SecondaryMap::new());
    // The instances of an inlined child join the end of the list.
    for id in (0..).map(InstanceId::new) {
        let Some(instance) = parent.instances.get(id) else { break };
        let child = &definitions[instance.module];
        let would_lose_marks = instance.is_pinned() || child.attributes.is_some() || !child.annotations.is_empty();
        if !is_picked(id) || child.external.is_some() || would_lose_marks {
            continue;
        }
        if parent.signals.len() + parent.exprs.len() + parent.instances.len() > LARGEST {
            let message = format!("inlining gives module `{}` more than {LARGEST} parts", parent.name);
            context.report(Diagnostic::error(message).at(parent.locator, ""));
            break;
        }
        let instance = instance.clone();
        let signals = copy_declarations(parent, &instance, child, &mut namespace);
        copy_logic(parent, instance.name, child, &signals);
        is_gone[id] = true;
    }
    instances::remove(parent, &is_gone);
    // What was a parameter of a child is a wire now. The check has reported any that has no source.
    let sources = parameters::sources(parent, definitions, |_| {});
    parameters::connect(parent, &sources);
}

fn shifted<Id: EntityRef>(id: Id, count: usize) -> Id {
    Id::new(id.index() + count)
}

/// Returns the parent's signal for each of the child's. The instance's ports become wires, and stand for the child's.
fn copy_declarations(
    parent: &mut Module,
    instance: &Instance,
    child: &Module,
    namespace: &mut Namespace,
) -> PrimaryMap<SignalId, SignalId> {
    let prefixed = |name: Name| format!("{}_{name}", instance.name);
    let (registers, instances, memories) = (parent.registers.len(), parent.instances.len(), parent.memories.len());
    let groups = parent.groups.len();
    for mut group in child.groups.values().copied() {
        group.name = Name::new(&prefixed(group.name));
        parent.groups.push(group);
    }
    let outer: SecondaryMap<_, _> =
        child.ports.iter().zip(&instance.ports).map(|(&inner, &outer)| (inner, Some(outer))).collect();
    let copy = |(id, signal): (SignalId, &Signal)| {
        use SignalKind::*;
        let mut signal = *signal;
        if is_in_namespace(&signal) {
            signal.name = signal.name.map(|name| namespace.fresh(&mut prefixed(name)));
        }
        signal.member.iter_mut().for_each(|member| member.group = shifted(member.group, groups));
        signal.kind = match signal.kind {
            Input | Output | Wire | Node(_) => Wire,
            Register(id) => Register(shifted(id, registers)),
            InstanceInput(id) => InstanceInput(shifted(id, instances)),
            InstanceOutput(id) => InstanceOutput(shifted(id, instances)),
            MemoryInput(id) => MemoryInput(shifted(id, memories)),
            MemoryOutput(id) => MemoryOutput(shifted(id, memories)),
        };
        let Some(port) = outer[id] else { return parent.signals.push(signal) };
        let port_signal = parent.signals[port];
        signal.annotations.take_if(Attached::is::<Parameter>);
        signal.keep |= port_signal.keep;
        signal.attributes = match (signal.attributes, port_signal.attributes) {
            (Some(inner), Some(outer)) => Some(Name::new(&format!("{inner}, {outer}"))),
            (inner, outer) => inner.or(outer),
        };
        port_signal.annotations.as_slice().iter().for_each(|attached| signal.annotations.push(attached.clone()));
        parent.signals[port] = signal;
        port
    };
    let signals: PrimaryMap<SignalId, SignalId> = child.signals.iter().map(copy).collect();
    for mut inner in child.instances.values().cloned() {
        inner.name = namespace.fresh(&mut prefixed(inner.name));
        inner.ports.iter_mut().for_each(|port| *port = signals[*port]);
        parent.instances.push(inner);
    }
    for mut memory in child.memories.values().cloned() {
        memory.name = namespace.fresh(&mut prefixed(memory.name));
        memory.ports.iter_mut().flat_map(|port| port.signals_mut()).for_each(|port| *port = signals[*port]);
        parent.memories.push(memory);
    }
    signals
}

fn copy_logic(parent: &mut Module, instance: Name, child: &Module, signals: &PrimaryMap<SignalId, SignalId>) {
    let (first_expr, first_branch) = (parent.exprs.len(), parent.branches.len());
    let moved = |id: ExprId| shifted(id, first_expr);
    child.branches.values().for_each(|&branch| _ = parent.branches.push(branch));
    for (_, expr) in child.exprs.iter() {
        let mut kind = parent.exprs.import(expr.kind, &child.exprs, moved);
        match &mut kind {
            ExprKind::Signal(signal) => *signal = signals[*signal],
            ExprKind::Mux { branch, .. } => *branch = branch.map(|branch| shifted(branch, first_branch)),
            _ => {}
        }
        parent.exprs.push(kind, expr.ty);
    }
    for mut register in child.registers.values().copied() {
        register.clock = moved(register.clock);
        if let Some(reset) = &mut register.reset {
            (reset.condition, reset.value) = (moved(reset.condition), moved(reset.value));
        }
        parent.registers.push(register);
    }
    for &statement in &child.body {
        parent.body.push(match statement {
            Statement::Connect { sink, value, locator } => {
                Statement::Connect { sink: moved(sink), value: moved(value), locator }
            }
            Statement::Attach { nets, locator } => {
                Statement::Attach { nets: parent.exprs.list(child.exprs[nets].iter().copied().map(moved)), locator }
            }
            Statement::Effect(effect) => {
                let mut effect = child.effects[effect].clone();
                effect.operands_mut().for_each(|operand| *operand = moved(*operand));
                effect.name = effect.name.map(|name| Name::new(&format!("{instance}_{name}")));
                // It goes on printing the path that it had.
                let rest_of_path =
                    |piece| (piece == Piece::InstancePath).then(|| Piece::Text(Name::new(&format!(".{instance}"))));
                effect.text =
                    effect.text.iter().flat_map(|&piece| [piece].into_iter().chain(rest_of_path(piece))).collect();
                Statement::Effect(parent.effects.push(effect))
            }
            other => unreachable!("{other:?} was lowered"),
        });
    }
}
