//! Puts the separately driven parts of a sink together again.

use hdl_core::ir::{Branch, BranchId, ExprId, ExprKind, Module, Signal, SignalKind, Statement, Type};
use rustc_hash::FxHashMap;

use crate::passes::build;
use crate::passes::walk::Connection;

/// The `parts`, most significant first, as one value. A `when` that chooses for all of them chooses for the whole.
pub(super) fn join(module: &mut Module, parts: &[Connection]) -> ExprId {
    let values: Vec<_> = parts.iter().map(|part| part.value).collect();
    if shared_when(module, &values).is_some() {
        return hoist_whens(module, values);
    }
    // A nameless wire holds each part's own locator until the checks are done.
    let wires: Vec<_> = parts.iter().map(|&part| wire(module, part)).collect();
    build::concat(&mut module.exprs, &wires)
}

fn wire(module: &mut Module, Connection { value, locator }: Connection) -> ExprId {
    let ty = Type::uint(module.exprs.width(value));
    let wire = module.signals.push(Signal::new(None, ty, SignalKind::Wire, locator));
    let sink = module.exprs.push(ExprKind::Signal(wire), ty);
    module.body.push(Statement::Connect { sink, value, locator });
    sink
}

struct SharedWhen {
    condition: ExprId,
    branches: Vec<BranchId>,
    arms: [Vec<ExprId>; 2],
}

fn shared_when(module: &Module, values: &[ExprId]) -> Option<SharedWhen> {
    let mut shared = None;
    for &value in values {
        let ExprKind::Mux { condition, then, otherwise, branch } = module.exprs[value].kind else { return None };
        let when = shared.get_or_insert(SharedWhen { condition, branches: Vec::new(), arms: [Vec::new(), Vec::new()] });
        when.branches.push(branch.filter(|_| when.condition == condition)?);
        when.arms[0].push(then);
        when.arms[1].push(otherwise);
    }
    shared
}

fn hoist_whens(module: &mut Module, values: Vec<ExprId>) -> ExprId {
    // Arms share the value from before their `when`, so without this table the work would be exponential.
    let mut joined = FxHashMap::<Vec<ExprId>, ExprId>::default();
    let mut pending = vec![values.clone()];
    while let Some(parts) = pending.pop() {
        let whole = match shared_when(module, &parts) {
            None => build::concat(&mut module.exprs, &parts),
            Some(SharedWhen { condition, branches, arms }) => {
                if let Some(arm) = arms.iter().find(|&arm| !joined.contains_key(arm)) {
                    pending.extend([parts, arm.clone()]);
                    continue;
                }
                let sources = || branches.iter().map(|&branch| module.branches[branch]);
                let branch = Branch {
                    condition: sources().flat_map(|source| source.condition.positions()).copied().collect(),
                    then: sources().flat_map(|source| source.then.positions()).copied().collect(),
                    otherwise: sources().flat_map(|source| source.otherwise.positions()).copied().collect(),
                };
                let [then, otherwise] = arms.map(|arm| joined[&arm]);
                let mux = ExprKind::Mux { condition, then, otherwise, branch: Some(module.branches.push(branch)) };
                module.exprs.push(mux, Type::uint(module.exprs.width(then)))
            }
        };
        joined.insert(parts, whole);
    }
    joined[&values]
}
