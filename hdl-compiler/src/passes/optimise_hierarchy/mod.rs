//! Optimises across ports. A definition changes only as all its instances allow, so no module is ever split.

mod constants;
mod liveness;
mod prune;
mod uses;

use hdl_core::ir::Circuit;

use self::uses::Uses;
use super::simplify;
use crate::parallel;

/// The modules must be scheduled, and all reachable.
pub(super) fn optimise_hierarchy(circuit: &mut Circuit) {
    let uses = Uses::of(circuit);
    let known = constants::find(circuit, &uses);
    let is_simplified = parallel::map(circuit.modules.values_mut().zip(known), |(module, known)| {
        known.map(|known| simplify::simplify(module, &known)).is_some()
    });
    let live = liveness::find(circuit, &uses);
    prune::prune(circuit, &live, &is_simplified);
}
