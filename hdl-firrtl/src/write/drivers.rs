//! What can be told of a signal's value from its connections alone, in a module of any form.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::builtin::DontTouch;
use hdl_core::ir::{ExprId, ExprKind, Module, SignalId, SignalKind, Statement, UnaryOp};
use rustc_hash::FxHashSet;

/// The signal under a sink.
pub fn signal_under(module: &Module, mut sink: ExprId) -> Option<SignalId> {
    loop {
        sink = match module.exprs[sink].kind {
            ExprKind::Signal(signal) => return Some(signal),
            ExprKind::Member(whole, _) | ExprKind::Element { vector: whole, .. } => whole,
            ExprKind::Slice { value, .. } => value,
            _ => return None,
        };
    }
}

#[derive(Clone, Copy)]
struct Connection {
    sink: ExprId,
    value: ExprId,
    is_guarded: bool,
}

pub struct Drivers<'a> {
    module: &'a Module,
    connections: SecondaryMap<SignalId, Vec<Connection>>,
}

/// A step from a clock back to where it starts.
#[derive(PartialEq)]
pub enum Hop {
    Inverse,
    Member(u32),
    Signal(SignalId),
    Logic(ExprId),
}

impl<'a> Drivers<'a> {
    pub fn new(module: &'a Module) -> Self {
        let (mut connections, mut depth) = (SecondaryMap::<SignalId, Vec<_>>::new(), 0);
        for statement in &module.body {
            match *statement {
                Statement::When { .. } => depth += 1,
                Statement::End => depth -= 1,
                Statement::Connect { sink, value, .. } if let Some(signal) = signal_under(module, sink) => {
                    connections[signal].push(Connection { sink, value, is_guarded: depth > 0 });
                }
                _ => {}
            }
        }
        Self { module, connections }
    }

    /// The value of its one connection. Where that is not in force the signal is invalid, and so has that value too.
    pub fn only(&self, signal: SignalId) -> Option<ExprId> {
        match (self.module.signals[signal].kind, &self.connections[signal][..]) {
            (SignalKind::Node(value), _) => Some(value),
            (SignalKind::Register(_), _) => None,
            (_, [only]) if self.module.exprs[only.sink].kind == ExprKind::Signal(signal) => Some(only.value),
            _ => None,
        }
    }

    /// Clocks with equal origins are one clock.
    pub fn origin(&self, clock: SignalId) -> Vec<Hop> {
        let (exprs, mut hops) = (&self.module.exprs, Vec::new());
        let Some(mut expr) = self.only(clock) else { return vec![Hop::Signal(clock)] };
        // The bound ends a loop of wires.
        for _ in 0..self.module.signals.len() + 64 {
            let (hop, source) = match exprs[expr].kind {
                ExprKind::Signal(signal) if let Some(value) = self.only(signal) => (None, Some(value)),
                ExprKind::Signal(signal) => (Some(Hop::Signal(signal)), None),
                ExprKind::Slice { value, .. } if exprs.width(value) == 1 => (None, Some(value)),
                ExprKind::Unary(UnaryOp::Not, value) => (Some(Hop::Inverse), Some(value)),
                ExprKind::Member(whole, position) => (Some(Hop::Member(position)), Some(whole)),
                _ => (Some(Hop::Logic(expr)), None),
            };
            hops.extend(hop);
            let Some(source) = source else { break };
            expr = source;
        }
        hops
    }

    /// Whether all its bits come unchanged from signals that are don't-touch.
    pub fn is_hidden(&self, signal: SignalId) -> bool {
        let (exprs, mut seen) = (&self.module.exprs, FxHashSet::default());
        let follow = |signal: SignalId, pending: &mut Vec<ExprId>| {
            let connections = &self.connections[signal];
            pending.extend(connections.iter().map(|it| it.value));
            !connections.is_empty() && connections.iter().all(|it| !it.is_guarded)
        };
        let mut pending = Vec::new();
        let mut is_hidden = follow(signal, &mut pending);
        while is_hidden && let Some(expr) = pending.pop() {
            match exprs[expr].kind {
                _ if !seen.insert(expr) => {}
                ExprKind::Signal(id) => {
                    let signal = &self.module.signals[id];
                    let is_kept = signal.keep || signal.annotations.as_slice().iter().any(|it| it.is::<DontTouch>());
                    is_hidden = signal.kind == SignalKind::Wire
                        && (is_kept && signal.ty.is_ground() || follow(id, &mut pending));
                }
                ExprKind::Slice { value, .. } | ExprKind::Member(value, _) => pending.push(value),
                ExprKind::Concat(parts) => pending.extend(&exprs[parts]),
                _ => is_hidden = false,
            }
        }
        is_hidden
    }

    /// Whether a register's reset value reads only constants, but for the leaves that have no reset.
    pub fn is_constant_reset(&self, register: SignalId, value: ExprId) -> bool {
        let (exprs, mut pending, mut seen) = (&self.module.exprs, vec![value], FxHashSet::default());
        let is_own_leaf = |expr| signal_under(self.module, expr) == Some(register);
        while let Some(expr) = pending.pop() {
            match exprs[expr].kind {
                _ if !seen.insert(expr) => {}
                ExprKind::Aggregate(leaves) => pending.extend(exprs[leaves].iter().filter(|&&it| !is_own_leaf(it))),
                ExprKind::Signal(signal) => match self.module.signals[signal].kind {
                    SignalKind::Node(value) => pending.push(value),
                    SignalKind::Wire if self.connections[signal].iter().all(|it| !it.is_guarded) => {
                        pending.extend(self.connections[signal].iter().flat_map(|it| [it.sink, it.value]));
                    }
                    _ => return false,
                },
                _ => exprs.for_each_operand(expr, |operand| pending.push(operand)),
            }
        }
        true
    }
}
