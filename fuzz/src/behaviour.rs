//! Optimisation keeps what a circuit does, as the interpreter of the compiler's tests sees it.

use fastrand::Rng;
use hdl_core::ir::Circuit;
use num_bigint::BigInt;

use crate::interpreter::Interpreter;

const CYCLES: u32 = 4;
/// The instances can double with each module.
const MOST_MODULES: usize = 8;

/// Both are in the low form.
pub fn assert_same(plain: &Circuit, optimised: &Circuit) {
    if plain.modules.len() > MOST_MODULES {
        return;
    }
    let (mut runs, random) = ([plain, optimised].map(Interpreter::new), &mut Rng::with_seed(0));
    for cycle in 0..CYCLES {
        let inputs = Vec::from_iter(runs[0].input_widths().into_iter().map(|width| input(random, width)));
        let [expected, found] = runs.each_mut().map(|run| {
            let (outputs, mut effects) = (run.apply(&inputs), run.tick());
            // Inlining may change their order.
            effects.sort();
            (outputs, effects)
        });
        assert_eq!(found, expected, "cycle {cycle}, inputs {inputs:?}\n{plain}\n{optimised}");
    }
}

fn input(random: &mut Rng, width: u32) -> BigInt {
    match random.u8(..4) {
        0 => random.i8(-1..4).into(),
        _ => (0..width.div_ceil(64)).fold(BigInt::ZERO, |bits, _| bits << 64 | BigInt::from(random.u64(..))),
    }
}
