//! Rules for multiplexers and selections.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{BinaryOp, BranchId, Constant, ExprId, ExprKind, Module, Type, eval};

use super::builder::Builder;
use crate::passes::walk::{self, Connections};

/// A wire that more `when`s than this decide reads better as statements than as a formula.
const MOST_WHENS_IN_A_FORMULA: u8 = 2;

#[derive(Clone, Copy)]
pub(super) struct Mux {
    pub condition: ExprId,
    pub then: ExprId,
    pub otherwise: ExprId,
    pub branch: Option<BranchId>,
}

/// The multiplexers that should stay `if` statements: those of a register, and those of a large tree.
pub(super) fn statement_like(module: &Module, connections: &Connections) -> SecondaryMap<ExprId, bool> {
    let whens = || {
        module.exprs.iter().filter_map(|(id, expr)| match expr.kind {
            ExprKind::Mux { then, otherwise, branch, .. } if branch.is_some() => Some((id, then, otherwise)),
            _ => None,
        })
    };
    let mut sizes = SecondaryMap::<ExprId, u8>::new();
    whens()
        .for_each(|(id, then, otherwise)| sizes[id] = sizes[then].saturating_add(sizes[otherwise]).saturating_add(1));
    let mut marked = SecondaryMap::new();
    for (signal, connection) in connections.iter().filter_map(|(signal, connection)| Some((signal, (*connection)?))) {
        marked[connection.value] |= walk::is_register(module, signal) && sizes[connection.value] > 0;
    }
    for (id, then, otherwise) in whens().rev() {
        if marked[id] || sizes[id] > MOST_WHENS_IN_A_FORMULA {
            [id, then, otherwise].into_iter().for_each(|member| marked[member] = sizes[member] > 0);
        }
    }
    marked
}

impl Builder {
    pub(super) fn mux(&mut self, mut mux: Mux, ty: Type, is_statement: bool) -> ExprId {
        if let Some(value) = self.exprs.constant(mux.condition) {
            return if value == Constant::ONE { mux.then } else { mux.otherwise };
        }
        if let Some(condition) = self.inverted(mux.condition).filter(|_| mux.branch.is_none()) {
            mux = Mux { condition, then: mux.otherwise, otherwise: mux.then, ..mux };
        }
        let arms = |arm: ExprId| match self.exprs[arm].kind {
            ExprKind::Mux { condition, then, otherwise, .. } if condition == mux.condition => (then, otherwise),
            _ => (arm, arm),
        };
        let Mux { condition, branch, .. } = mux;
        let (then, otherwise) = (arms(mux.then).0, arms(mux.otherwise).1);
        if self.are_equal(then, otherwise) {
            return then;
        }
        let is_logic = ty.width() == 1 && !is_statement && !self.is_variant(then) && !self.is_variant(otherwise);
        let gate = if is_logic { self.as_gate(condition, then, otherwise) } else { None };
        gate.unwrap_or_else(|| self.add(ExprKind::Mux { condition, then, otherwise, branch }, ty))
    }

    fn as_gate(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> Option<ExprId> {
        let (op, gate, other) = match () {
            () if self.is_zero(otherwise) || otherwise == condition => (BinaryOp::And, condition, then),
            () if self.is_ones(then) || then == condition => (BinaryOp::Or, condition, otherwise),
            () if self.is_zero(then) => (BinaryOp::And, self.not(condition), otherwise),
            () if self.is_ones(otherwise) => (BinaryOp::Or, self.not(condition), then),
            () => return None,
        };
        Some(self.binary(op, gate, other, Type::BOOL))
    }

    pub(super) fn select(&mut self, index: ExprId, options: &[ExprId], ty: Type) -> ExprId {
        if let Some(index) = self.exprs.constant(index) {
            return options[eval::selected(index, options.len())];
        }
        let index = self.unpadded(index);
        let addressable = 1usize.checked_shl(self.width(index)).unwrap_or(usize::MAX);
        match options[..options.len().min(addressable)] {
            [first, ref rest @ ..] if rest.iter().all(|&option| self.are_equal(option, first)) => first,
            [otherwise, then] if addressable == 2 => {
                self.mux(Mux { condition: index, then, otherwise, branch: None }, ty, false)
            }
            ref options => {
                let options = self.list(options);
                self.add(ExprKind::Select { index, options }, ty)
            }
        }
    }
}
