//! Takes aggregates apart, turns nodes into wires and removes whatever has no bits. `when`s stay.

mod declarations;
mod leaf_names;
mod statements;
mod values;

use cranelift_entity::{EntityRef, SecondaryMap};
use hdl_core::ir::{Circuit, ExprId, Exprs, Module, Name, SignalId, Type};

use super::build;
use crate::parallel;

/// The names of each module's lowered ports, which its instances share.
pub(super) struct PortNames(Vec<Vec<Name>>);

impl PortNames {
    pub(super) fn of(circuit: &Circuit) -> Self {
        let names = if circuit.has_firrtl_abi { leaf_names::of_firrtl_ports } else { leaf_names::of_ports };
        Self(parallel::map(circuit.modules.values(), names))
    }
}

/// `index` is the module's place in its circuit.
pub(super) fn lower_types(module: &mut Module, index: usize, PortNames(port_names): &PortNames) {
    let mut new = Module::new(module.name, module.locator);
    (new.doc, new.attributes, new.annotations) = (module.doc, module.attributes, module.annotations);
    (new.public, new.dedup_group, new.no_dedup) = (module.public, module.dedup_group, module.no_dedup);
    (new.external, new.branches) = (module.external.take(), std::mem::take(&mut module.branches));
    new.groups = std::mem::take(&mut module.groups);
    new.exprs = Exprs::with_capacity(module.exprs.len());
    let mut leaves = Leaves::new(module, &mut new.exprs);
    declarations::lower(module, &mut new, &mut leaves, &port_names[index], |child| &port_names[child.index()]);
    values::lower(module, &mut new.exprs, &mut leaves);
    statements::lower(module, &mut new, &leaves);
    // Nothing reads it now, and the middle form has no expression without bits.
    new.exprs[leaves.nothing].ty = Type::BOOL;
    *module = new;
}

/// The ground expressions that old signals and expressions became. Each has a run of `pool`, one entry per leaf,
/// so a member of an aggregate costs nothing.
struct Leaves {
    pool: Vec<ExprId>,
    of_signal: SecondaryMap<SignalId, u32>,
    of_expr: SecondaryMap<ExprId, u32>,
    /// Stands for every leaf of no bits.
    nothing: ExprId,
}

impl Leaves {
    fn new(old: &Module, exprs: &mut Exprs) -> Self {
        Self {
            pool: Vec::with_capacity(old.exprs.len()),
            of_signal: SecondaryMap::with_capacity(old.signals.len()),
            of_expr: SecondaryMap::with_capacity(old.exprs.len()),
            nothing: build::zero(exprs, Type::uint(0)),
        }
    }

    /// Where the next run will start.
    fn end(&self) -> u32 {
        self.pool.len() as u32
    }

    fn leaf(&self, old: ExprId, position: u32) -> ExprId {
        self.pool[(self.of_expr[old] + position) as usize]
    }

    fn ground(&self, old: ExprId) -> ExprId {
        self.leaf(old, 0)
    }

    /// The leaves of a signal that have bits, each with its position.
    fn signal(&self, module: &Module, old: SignalId) -> impl Iterator<Item = (u32, ExprId)> {
        let run = &self.pool[self.of_signal[old] as usize..][..module.signals[old].ty.leaf_count() as usize];
        (0..).zip(run.iter().copied()).filter(|&(_, leaf)| leaf != self.nothing)
    }
}
