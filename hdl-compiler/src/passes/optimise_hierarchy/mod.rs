//! Optimises across ports. A definition changes only as all its instances allow, so no module is ever split.

mod constants;
mod liveness;
mod prune;
mod uses;

use hdl_core::ir::Circuit;
use rayon::prelude::*;

use self::uses::Uses;
use super::{hierarchy, simplify};

/// The modules must be scheduled, and all reachable.
pub(super) fn optimise_hierarchy(circuit: &mut Circuit) {
    let uses = Uses::of(circuit);
    let known = constants::find(circuit, &uses);
    let is_simplified: Vec<_> = (hierarchy::in_parallel(circuit).zip(known))
        .map(|(module, known)| known.map(|known| simplify::simplify(module, &known)).is_some())
        .collect();
    let live = liveness::find(circuit, &uses);
    prune::prune(circuit, &live, &is_simplified);
}
