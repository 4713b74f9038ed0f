//! A ground expression for each leaf of each expression.

use hdl_core::ir::{Constant, ExprId, ExprKind, Exprs, Module, SignalKind, Type, TypeKind, eval};
use rustc_hash::FxHashMap;

use super::Leaves;
use super::declarations::is_dissolved_node;
use crate::passes::build;

pub(super) fn lower(old: &Module, new: &mut Exprs, leaves: &mut Leaves) {
    // Reading each field of `table[i]` in turn must not build the whole element each time.
    let mut elements = FxHashMap::default();
    for (id, expr) in old.exprs.iter() {
        let start = leaves.end();
        leaves.of_expr[id] = match expr.kind {
            ExprKind::Signal(signal) => match old.signals[signal].kind {
                SignalKind::Node(value) if is_dissolved_node(&old.signals[signal]) => leaves.of_expr[value],
                _ => leaves.of_signal[signal],
            },
            ExprKind::Member(aggregate, position) => {
                let (_, offset) = old.exprs[aggregate].ty.member(position).expect("the verifier found the member");
                leaves.of_expr[aggregate] + offset
            }
            ExprKind::Element { vector, index } => {
                let (run, ty, index) = (leaves.of_expr[vector], old.exprs[vector].ty, leaves.ground(index));
                *elements.entry((run, ty, index)).or_insert_with(|| element(new, leaves, run, ty, index))
            }
            ExprKind::Aggregate(members) => {
                for &member in &old.exprs[members] {
                    let first = leaves.of_expr[member] as usize;
                    leaves.pool.extend_from_within(first..first + old.exprs[member].ty.leaf_count() as usize);
                }
                start
            }
            ExprKind::Mux { condition, then, otherwise, branch } => {
                let condition = leaves.ground(condition);
                expr.ty.for_each_leaf(|leaf| {
                    let position = leaves.end() - start;
                    let (then, otherwise) = (leaves.leaf(then, position), leaves.leaf(otherwise, position));
                    let mux = ExprKind::Mux { condition, then, otherwise, branch };
                    leaves.pool.push(if leaf.ty.width() == 0 { leaves.nothing } else { new.push(mux, leaf.ty) });
                });
                start
            }
            _ => {
                let lowered = if expr.ty.width() == 0 { leaves.nothing } else { ground(&old.exprs, new, leaves, id) };
                leaves.pool.push(lowered);
                start
            }
        };
    }
}

/// A `Select` for each leaf. It stays even with one option, since as a sink it ignores an index out of range.
fn element(new: &mut Exprs, leaves: &mut Leaves, run: u32, vector: Type, index: ExprId) -> u32 {
    let TypeKind::Vector(element, length) = vector.kind() else { unreachable!("the verifier found a vector") };
    let stride = element.leaf_count();
    if let Some(fixed) = new.constant(index).and_then(Constant::to_u64).filter(|&fixed| fixed < length.into()) {
        return run + fixed as u32 * stride;
    }
    let start = leaves.end();
    element.for_each_leaf(|leaf| {
        let first = run + leaves.end() - start;
        let lowered = match (leaf.ty.width(), length) {
            (0, _) => leaves.nothing,
            (_, 0) => build::zero(new, leaf.ty),
            _ => {
                let options = new.list((0..length).map(|option| leaves.pool[(first + option * stride) as usize]));
                new.push(ExprKind::Select { index, options }, leaf.ty)
            }
        };
        leaves.pool.push(lowered);
    });
    start
}

/// An operator whose result has bits, though an operand may have none.
fn ground(old: &Exprs, new: &mut Exprs, leaves: &Leaves, id: ExprId) -> ExprId {
    let (ty, is_empty) = (old[id].ty, |operand| old.width(operand) == 0);
    let kind = match old[id].kind {
        ExprKind::Unary(op, value) if is_empty(value) => {
            ExprKind::Constant(eval::unary(op, Constant::ZERO, 0, ty.width()))
        }
        ExprKind::Binary(op, left, _) if is_empty(left) => {
            ExprKind::Constant(eval::binary(op, Constant::ZERO, Constant::ZERO, 0))
        }
        ExprKind::Binary(_, value, amount) if is_empty(amount) => return leaves.ground(value),
        ExprKind::Select { index, options } if is_empty(index) => return leaves.ground(old[options][0]),
        ExprKind::Concat(parts) => {
            let mut parts = old[parts].iter().filter(|&&part| !is_empty(part)).map(|&part| leaves.ground(part));
            if parts.clone().nth(1).is_none() {
                return parts.next().expect("a part has the bits");
            }
            ExprKind::Concat(new.list(parts))
        }
        kind => new.import(kind, old, |operand| leaves.ground(operand)),
    };
    new.push(kind, ty)
}
