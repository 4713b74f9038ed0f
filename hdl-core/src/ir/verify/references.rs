//! Every id names something, and operands and definitions come before their users.

use super::{StatementAt, Verifier};
use crate::ir::{ExprId, ExprKind, ModuleId, SignalId, SignalKind, Statement};

const DANGLING: &str = "names something that does not exist";

impl Verifier<'_> {
    pub(super) fn references(&mut self, own_id: ModuleId) {
        let module = self.module;
        let is_expr = |id: ExprId| module.exprs.get(id).is_some();
        let is_signal = |id: SignalId| module.signals.is_valid(id);
        self.require(module.ports.iter().copied().all(is_signal), "the list of ports", DANGLING);
        for (id, signal) in &module.signals {
            let has_owner = match signal.kind {
                SignalKind::Input | SignalKind::Output | SignalKind::Wire => true,
                SignalKind::Node(value) => is_expr(value),
                SignalKind::Register(owner) => module.registers.is_valid(owner),
                SignalKind::InstanceInput(owner) | SignalKind::InstanceOutput(owner) => {
                    module.instances.is_valid(owner)
                }
                SignalKind::MemoryInput(owner) | SignalKind::MemoryOutput(owner) => module.memories.is_valid(owner),
            };
            self.require(
                has_owner && signal.member.is_none_or(|member| module.groups.is_valid(member.group)),
                id,
                DANGLING,
            );
        }
        for (id, expr) in module.exprs.iter() {
            let exists = match expr.kind {
                ExprKind::Signal(signal) => is_signal(signal),
                ExprKind::Mux { branch, .. } => branch.is_none_or(|branch| module.branches.is_valid(branch)),
                ExprKind::Concat(list) | ExprKind::Aggregate(list) | ExprKind::Select { options: list, .. } => {
                    module.exprs.holds(list)
                }
                _ => true,
            };
            self.require(exists, id, DANGLING);
            if exists {
                module.exprs.for_each_operand(id, |operand| self.require(operand < id, id, "comes before an operand"));
            }
        }
        for (position, statement) in module.body.iter().enumerate() {
            let exists = match *statement {
                Statement::Declare(signal) => is_signal(signal),
                Statement::Connect { sink, value, .. } => is_expr(sink) && is_expr(value),
                Statement::Invalidate { sink: operand, .. } | Statement::When { condition: operand, .. } => {
                    is_expr(operand)
                }
                Statement::Else | Statement::End => true,
                Statement::Effect(effect) => module.effects.is_valid(effect),
                Statement::Attach { nets, .. } => {
                    module.exprs.holds(nets) && module.exprs[nets].iter().copied().all(is_expr)
                }
            };
            self.require(exists, StatementAt(position), DANGLING);
        }
        for (id, register) in &module.registers {
            self.require(register.operands().all(is_expr), id, DANGLING);
        }
        for (id, instance) in &module.instances {
            self.require(instance.module < own_id, id, "comes before its definition, or lies inside it");
            self.require(instance.ports.iter().copied().all(is_signal), id, DANGLING);
        }
        for (id, memory) in &module.memories {
            self.require(memory.ports.iter().flat_map(|port| port.signals()).all(is_signal), id, DANGLING);
        }
        for (id, effect) in &module.effects {
            self.require(effect.operands().all(is_expr), id, DANGLING);
        }
    }
}
