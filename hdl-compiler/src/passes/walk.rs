//! Ways through a module that several passes share.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{ExprId, ExprKind, Exprs, Locator, Module, Register, SignalId, SignalKind, Statement};

/// The one connection to a sink, once `when`s are expanded.
#[derive(Clone, Copy)]
pub(crate) struct Connection {
    pub value: ExprId,
    pub locator: Locator,
}

pub(crate) type Connections = SecondaryMap<SignalId, Option<Connection>>;

/// The signal that a whole, ground sink stands for.
pub(crate) fn signal_of(exprs: &Exprs, sink: ExprId) -> SignalId {
    match exprs[sink].kind {
        ExprKind::Signal(signal) => signal,
        other => unreachable!("lowering leaves only signals as sinks, not {other:?}"),
    }
}

/// The connections of a module whose `when`s are expanded.
pub(crate) fn connections(module: &Module) -> Connections {
    let mut connections = Connections::new();
    connections.resize(module.signals.len());
    for statement in &module.body {
        if let Statement::Connect { sink, value, locator } = *statement {
            connections[signal_of(&module.exprs, sink)] = Some(Connection { value, locator });
        }
    }
    connections
}

/// For a port of the module or of an instance in it: its place among its owner's ports.
pub(super) fn port_positions(module: &Module) -> SecondaryMap<SignalId, u32> {
    let mut positions = SecondaryMap::new();
    for ports in module.instances.values().map(|instance| &instance.ports).chain([&module.ports]) {
        ports.iter().zip(0..).for_each(|(&port, position)| positions[port] = position);
    }
    positions
}

pub(super) fn is_register(module: &Module, signal: SignalId) -> bool {
    matches!(module.signals[signal].kind, SignalKind::Register(_))
}

/// Visits every expression that a statement, a register or an effect names, in a module without `when`s.
pub(super) fn for_each_root(module: &Module, mut visit: impl FnMut(ExprId)) {
    for statement in &module.body {
        match *statement {
            Statement::Connect { sink, value, .. } => [sink, value].into_iter().for_each(&mut visit),
            Statement::Attach { nets, .. } => module.exprs[nets].iter().copied().for_each(&mut visit),
            Statement::Effect(effect) => module.effects[effect].operands().for_each(&mut visit),
            _ => {}
        }
    }
    module.registers.values().flat_map(Register::operands).for_each(visit);
}

/// Gives a module without `when`s a new arena. `sink` maps what is driven or attached, and `value` what is read.
pub(super) fn replace_exprs(
    module: &mut Module,
    mut new: Exprs,
    sink: impl Fn(SignalId) -> ExprId,
    value: impl Fn(ExprId) -> ExprId,
) {
    let old = &module.exprs;
    for statement in &mut module.body {
        match statement {
            Statement::Connect { sink: driven, value: driver, .. } => {
                (*driven, *driver) = (sink(signal_of(old, *driven)), value(*driver));
            }
            Statement::Attach { nets, .. } => *nets = new.list(old[*nets].iter().map(|&net| sink(signal_of(old, net)))),
            Statement::Effect(effect) => module.effects[*effect].operands_mut().for_each(|id| *id = value(*id)),
            _ => {}
        }
    }
    for register in module.registers.values_mut() {
        register.clock = value(register.clock);
        if let Some(reset) = &mut register.reset {
            (reset.condition, reset.value) = (value(reset.condition), value(reset.value));
        }
    }
    module.exprs = new;
}
