//! Brings a design to the low form, without the optimisations that would settle what the language leaves open.

use hdl_compiler::passes;
use hdl_core::__private::{Site, elaborate};
use hdl_core::ir::{BinaryOp, Circuit, ExprKind, Module, Signal, SignalKind, Statement};
use hdl_core::report::Result;
use hdl_sim::flat;

/// A design that is ready for a proof.
pub struct Design {
    pub(crate) circuit: Circuit,
    /// The position of each declared reset among the ports, and the level that resets.
    pub(crate) resets: Vec<(usize, bool)>,
}

impl Design {
    /// The module that `top` instantiates.
    pub fn elaborate(top: &mut dyn FnMut(), site: Site) -> Result<Self> {
        let elaborated = elaborate(top, site);
        let resets = elaborated.interface.resets();
        Ok(Self { circuit: elaborated.then(lower)?, resets })
    }

    /// A circuit in the high form. Its resets are those that a simulation of it has.
    pub fn of(circuit: Circuit) -> Result<Self> {
        lower(circuit).map(Self::of_low)
    }

    /// As [`of`](Self::of), for a circuit in the low form. It is fit only for [`btor2`](crate::btor2).
    pub fn of_low(circuit: Circuit) -> Self {
        Self { resets: flat::conventional_resets(&circuit.modules[circuit.top]), circuit }
    }
}

fn lower(mut circuit: Circuit) -> Result<Circuit> {
    circuit.modules.values_mut().for_each(give_divisions_wires);
    let options = passes::PipelineOptions::default().optimise(false);
    passes::compile(circuit, &options)
}

/// A replay must be able to force the result of a division by zero, and only a signal can be forced.
fn give_divisions_wires(module: &mut Module) {
    let is_division = |kind| matches!(kind, ExprKind::Binary(BinaryOp::Div(_) | BinaryOp::Rem(_), ..));
    let divisions = module.exprs.iter().filter(|(_, expr)| is_division(expr.kind) && expr.ty.width() > 0);
    for (id, division) in Vec::from_iter(divisions.map(|(id, &expr)| (id, expr))) {
        let (mut wire, locator) = (Signal::new(None, division.ty, SignalKind::Wire, module.locator), module.locator);
        wire.keep = true;
        module.exprs[id].kind = ExprKind::Signal(module.signals.push(wire));
        let value = module.exprs.push(division.kind, division.ty);
        module.body.push(Statement::Connect { sink: id, value, locator });
    }
}
