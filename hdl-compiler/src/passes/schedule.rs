//! Orders the expressions of a module without loops so that a read follows its driver, and dissolves nameless wires.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{ExprId, ExprKind, Exprs, Module, SignalId, SignalKind, Statement};

use super::self_resets;
use super::walk::{self, Connections};

/// Dissolved wires keep their connections, but lose their readers.
pub(super) fn schedule(module: &mut Module) {
    self_resets::remove_self_resets(module);
    let mut scheduler = Scheduler {
        module,
        connections: walk::connections(module),
        new: Exprs::with_capacity(module.exprs.len()),
        copies: SecondaryMap::with_capacity(module.exprs.len()),
        is_open: SecondaryMap::with_capacity(module.exprs.len()),
        reads: SecondaryMap::with_capacity(module.signals.len()),
        pending: Vec::new(),
    };
    walk::for_each_root(module, |root| scheduler.copy(root));
    let Scheduler { new, copies, reads, .. } = scheduler;
    let copied = |copy: Option<ExprId>| copy.expect("every root was copied");
    walk::replace_exprs(module, new, |signal| copied(reads[signal]), |expr| copied(copies[expr]));
    module.body.sort_by_key(|statement| match *statement {
        Statement::Connect { sink, value, .. } => sink.max(value).as_u32(),
        _ => u32::MAX,
    });
    self_resets::replace_self_resets(module);
}

struct Scheduler<'a> {
    module: &'a Module,
    connections: Connections,
    new: Exprs,
    copies: SecondaryMap<ExprId, Option<ExprId>>,
    is_open: SecondaryMap<ExprId, bool>,
    reads: SecondaryMap<SignalId, Option<ExprId>>,
    pending: Vec<ExprId>,
}

impl Scheduler<'_> {
    fn copy(&mut self, root: ExprId) {
        self.pending.push(root);
        while let Some(&id) = self.pending.last() {
            if self.copies[id].is_none() {
                if self.push_sources(id) {
                    assert!(!self.is_open[id], "cycles are removed before scheduling");
                    self.is_open[id] = true;
                    continue;
                }
                self.copies[id] = Some(self.build(id));
            }
            self.pending.pop();
        }
    }

    /// Returns whether anything has to come before `id`.
    fn push_sources(&mut self, id: ExprId) -> bool {
        let before = self.pending.len();
        let mut need = |source| self.pending.extend(self.copies[source].is_none().then_some(source));
        match self.module.exprs[id].kind {
            ExprKind::Signal(signal) if walk::is_register(self.module, signal) => {}
            ExprKind::Signal(signal) => self.connections[signal].iter().for_each(|connection| need(connection.value)),
            _ => self.module.exprs.for_each_operand(id, need),
        }
        self.pending[before..].reverse();
        self.pending.len() > before
    }

    fn build(&mut self, id: ExprId) -> ExprId {
        let (expr, copy) = (self.module.exprs[id], |source| self.copies[source].expect("sources come first"));
        let ExprKind::Signal(id) = expr.kind else {
            let kind = self.new.import(expr.kind, &self.module.exprs, copy);
            return self.new.push(kind, expr.ty);
        };
        let signal = &self.module.signals[id];
        let read = *self.reads[id].get_or_insert_with(|| self.new.push(expr.kind, signal.ty));
        let dissolves = signal.kind == SignalKind::Wire && signal.name.is_none() && !signal.is_pinned();
        self.connections[id].filter(|_| dissolves).map_or(read, |connection| copy(connection.value))
    }
}
