//! Folds constants, applies identities and shares equal expressions, in one pass over a scheduled module.
//!
//! A named wire is a wall: rules do not look through it, so its readers keep reading its name.

mod bits;
mod builder;
mod choices;
mod comparisons;
mod demand;
mod operators;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{Constant, ExprId, ExprKind, Module, SignalId, SignalKind, Statement, Type, UnaryOp};

use self::builder::{Builder, is_enum, resized};
use self::choices::Mux;
use super::self_resets;
use super::walk::{self, Connections};

pub(super) type Known = SecondaryMap<SignalId, Option<Constant>>;

/// What it leaves unused stays in the module, for the sweep. `known` has signals whose value never changes.
pub(super) fn simplify(module: &mut Module, known: &Known) {
    let widths = demand::demanded_widths(module);
    let connections = walk::connections(module);
    let mut simplifier = Simplifier {
        statement_like: choices::statement_like(module, &connections),
        module,
        known,
        connections,
        builder: Builder::with_capacity(module.exprs.len()),
        values: SecondaryMap::with_capacity(module.exprs.len()),
        reads: SecondaryMap::with_capacity(module.signals.len()),
    };
    for (id, _) in module.exprs.iter().filter(|&(id, _)| widths[id] > 0) {
        simplifier.values[id] = Some(simplifier.rebuild(id, widths[id]));
    }
    let Simplifier { builder, values, reads, .. } = simplifier;
    let built = |value: Option<ExprId>| value.expect("every root is demanded");
    walk::replace_exprs(module, builder.exprs, |signal| built(reads[signal]), |expr| built(values[expr]));

    let is_low = |bit| module.exprs.constant(bit) == Some(Constant::ZERO);
    module
        .registers
        .values_mut()
        .for_each(|register| register.reset = register.reset.filter(|reset| !is_low(reset.condition)));
    module
        .body
        .retain(|statement| !matches!(*statement, Statement::Effect(effect) if is_low(module.effects[effect].enable)));
    self_resets::replace_self_resets(module);
}

struct Simplifier<'a> {
    module: &'a Module,
    known: &'a Known,
    connections: Connections,
    statement_like: SecondaryMap<ExprId, bool>,
    builder: Builder,
    /// The demanded low bits of each old expression, and perhaps more.
    values: SecondaryMap<ExprId, Option<ExprId>>,
    reads: SecondaryMap<SignalId, Option<ExprId>>,
}

impl Simplifier<'_> {
    fn low_bits(&mut self, old: ExprId, width: u32) -> ExprId {
        let value = self.values[old].expect("the operands of a demanded expression are demanded");
        self.builder.truncate(value, width)
    }

    fn whole(&mut self, old: ExprId) -> ExprId {
        self.low_bits(old, self.module.exprs.width(old))
    }

    /// At least the lowest `width` bits of an old expression. Operands are taken as `demand` expects.
    fn rebuild(&mut self, id: ExprId, width: u32) -> ExprId {
        let old = &self.module.exprs;
        let (expr, narrow) = (old[id], resized(old[id].ty, width));
        let value = match expr.kind {
            ExprKind::Constant(value) => self.builder.constant(value, expr.ty),
            ExprKind::Signal(signal) => self.read(signal),
            ExprKind::Unary(op @ (UnaryOp::Not | UnaryOp::Neg | UnaryOp::Extend(_)), value) => {
                let value = self.low_bits(value, width.min(old.width(value)));
                self.builder.unary(op, value, narrow)
            }
            ExprKind::Unary(op, value) => {
                let value = self.whole(value);
                self.builder.unary(op, value, expr.ty)
            }
            ExprKind::Binary(op, left, right) if demand::works_upward(op) => {
                let left = self.low_bits(left, width);
                let right = if op.is_shift() { self.whole(right) } else { self.low_bits(right, width) };
                self.builder.binary(op, left, right, narrow)
            }
            ExprKind::Binary(op, left, right) => {
                let (left, right) = (self.whole(left), self.whole(right));
                self.builder.binary(op, left, right, expr.ty)
            }
            ExprKind::Slice { value, low } => {
                let value = self.values[value].expect("the operand of a demanded slice is demanded");
                self.builder.slice(value, low, narrow)
            }
            ExprKind::Concat(parts) => {
                let mut parts: Vec<_> =
                    demand::low_parts(old, parts, width).map(|(part, width)| self.low_bits(part, width)).collect();
                parts.reverse();
                self.builder.concat(&parts, narrow)
            }
            ExprKind::Mux { condition, then, otherwise, branch } => {
                let (condition, then, otherwise) =
                    (self.whole(condition), self.low_bits(then, width), self.low_bits(otherwise, width));
                self.builder.mux(Mux { condition, then, otherwise, branch }, narrow, self.statement_like[id])
            }
            ExprKind::Select { index, options } => {
                let index = self.whole(index);
                let options: Vec<_> = old[options].iter().map(|&option| self.low_bits(option, width)).collect();
                self.builder.select(index, &options, narrow)
            }
            other => unreachable!("{other:?} was lowered"),
        };
        self.with_variant_name(value, expr.ty)
    }

    /// A constant that stands for a value of an enum takes its type.
    fn with_variant_name(&mut self, value: ExprId, ty: Type) -> ExprId {
        match self.builder.exprs.constant(value) {
            Some(bits) if is_enum(ty) && ty.width() == self.builder.width(value) => self.builder.constant(bits, ty),
            _ => value,
        }
    }

    /// The signal, or the constant or other signal that it merely names.
    fn read(&mut self, id: SignalId) -> ExprId {
        let signal = &self.module.signals[id];
        let read = self.builder.add(ExprKind::Signal(id), signal.ty);
        self.reads[id] = Some(read);
        if let Some(value) = self.known[id] {
            return self.builder.constant(value, signal.ty);
        }
        if signal.is_pinned() || walk::is_register(self.module, id) {
            return read;
        }
        let Some(driver) = self.connections[id].and_then(|connection| self.values[connection.value]) else {
            return read;
        };
        match self.builder.exprs[driver].kind {
            ExprKind::Constant(_) => driver,
            ExprKind::Signal(_) if signal.kind != SignalKind::Output => driver,
            _ => read,
        }
    }
}
