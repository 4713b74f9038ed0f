//! States that have one path in both of two designs. Where they can be shown to stay equal, they become one, and so
//! does the logic after them. Without that, an induction sees too little, and a solver has to compare every multiplier.

use hdl_core::ir::{BinaryOp, Constant};
use rustc_hash::FxHashMap;

use crate::miter::SIDES;
use crate::smt::{Budget, Outcome, Unrolling};
use crate::system::System;
use crate::terms::Term;

pub struct Twins {
    states: [Term; 2],
    are_equal: Term,
    will_be_equal: Term,
}

/// Twins whose contents do not differ are made to start with one value.
pub fn find(system: &mut System) -> Vec<Twins> {
    let of_side = |side: &'static str| {
        system.states.iter().filter_map(move |state| Some((state.name.strip_prefix(side)?.strip_prefix('.')?, state)))
    };
    let (mut rights, mut twins) = (FxHashMap::from_iter(of_side(SIDES[1])), Vec::new());
    // None may have two twins, which would then start alike although they are in one design.
    for (left, right) in of_side(SIDES[0]).filter_map(|(path, left)| Some((left, rights.remove(path)?))) {
        if system.terms.sort(left.term) == system.terms.sort(right.term) {
            let are_equal = system.terms.binary(BinaryOp::Eq, left.term, right.term);
            let will_be_equal = system.terms.binary(BinaryOp::Eq, left.next, right.next);
            system.initial.extend((left.contents == right.contents).then_some(are_equal));
            twins.push(Twins { states: [left.term, right.term], are_equal, will_be_equal });
        }
    }
    twins
}

/// The most twins that are equal at the start, and after any step before which they all were.
pub fn always_equal(system: &System, mut twins: Vec<Twins>, budget: Budget<'_>) -> Outcome<Vec<[Term; 2]>> {
    let states = |twins: &[Twins]| Vec::from_iter(twins.iter().map(|it| it.states));
    for is_start in [true, false] {
        while !twins.is_empty() {
            let mut unrolling = Unrolling::new(system, &states(if is_start { &[] } else { &twins }), budget)?;
            unrolling.extend();
            let claims = Vec::from_iter(twins.iter().map(|it| if is_start { it.are_equal } else { it.will_be_equal }));
            let given = unrolling.all(system.initial.iter().copied().filter(|_| is_start), 0);
            let broken = unrolling.any(claims.iter().copied(), 0, false);
            if !unrolling.is_satisfiable(&[&given, &broken])? {
                break;
            }
            let levels = unrolling.values(claims, 0)?;
            // Should the solver show none of them broken, none is trusted.
            let (is_shown, mut levels) = (levels.contains(&Constant::ZERO), levels.into_iter());
            twins.retain(|_| is_shown && levels.next() == Some(Constant::ONE));
        }
    }
    Ok(states(&twins))
}
