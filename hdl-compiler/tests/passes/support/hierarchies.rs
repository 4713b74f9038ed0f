//! Random hierarchies, with copies of modules for deduplication to find.

use fastrand::Rng;
use hdl_core::ir::*;

use super::generator::random_module;
use super::sketch::{Sketch, circuit};

pub fn random_circuit(random: &mut Rng) -> Circuit {
    let mut modules = Vec::<Sketch>::new();
    for _ in 0..random.usize(..=2) {
        let mut module = random_module(random, &modules, false);
        if random.bool() {
            // An effect would keep each of its instances.
            module.module.body.retain(|statement| !matches!(statement, Statement::Effect(_)));
            module.module.effects = Default::default();
        }
        module.module.public = modules.is_empty() && random.u32(..8) == 0;
        let copy = random.bool().then(|| near_copy(random, &module));
        modules.extend([module].into_iter().chain(copy));
    }
    modules.push(random_module(random, &modules, true));
    let mut circuit = circuit(modules);
    circuit.modules[circuit.top].name = "Top".into();
    circuit
}

/// The same module, or one that differs in a single place.
fn near_copy(random: &mut Rng, original: &Sketch) -> Sketch {
    let mut module = original.module.clone();
    module.public = false;
    let expr = ExprId::from_u32(random.u32(..module.exprs.len() as u32));
    match (random.u32(..5), module.exprs[expr].kind) {
        (0 | 1, ExprKind::Constant(_)) => module.exprs[expr].kind = ExprKind::Constant(Constant::ZERO),
        (2, _) => module.memories.values_mut().for_each(|memory| memory.initial = None),
        (3, _) => module.registers.values_mut().flat_map(|it| &mut it.reset).for_each(|it| it.asynchronous ^= true),
        _ => {}
    }
    Sketch { module, ..*original }
}
