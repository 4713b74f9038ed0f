//! From the outline of a file to its circuit.

use hdl_compiler::parallel;
use hdl_core::ir::{Circuit, Form, ModuleId};

use super::convert::{self, Signature};
use super::limits::Budget;
use super::mistake::Mistake;
use super::syntax::{Body, Declaration, DeclarationKind, Interface, Intrinsic};
use super::{hierarchy, infer, parse};

/// The circuit, unless one of the mistakes found is an error.
pub(super) fn circuit(text: &str, context: &parse::Context<'_>, mistakes: &mut Vec<Mistake>) -> Option<Circuit> {
    let (modules, found): (Vec<_>, Vec<_>) = parse::modules(context).into_iter().unzip();
    mistakes.extend(found.into_iter().flat_map(|found| found.list));
    let (mut interfaces, mut bodies): (Vec<_>, Vec<_>) = modules.into_iter().collect::<Option<_>>()?;
    let clock_gate = add_clock_gate(&mut interfaces, &mut bodies);
    let order = hierarchy::check_size(&interfaces, &bodies);
    let order = order.and_then(|()| hierarchy::children_first(&interfaces, &bodies, clock_gate));
    let order = order.map_err(|mistake| mistakes.push(mistake)).ok()?;
    let mut ids = vec![ModuleId::from_u32(0); order.len()];
    (0..).zip(order).for_each(|(id, number)| ids[number] = ModuleId::from_u32(id));

    let budget = Budget::default();
    let solution = infer::infer(&interfaces, &bodies, &budget);
    let inferred = parallel::map(interfaces.iter().zip(&bodies).enumerate(), |(number, (interface, body))| {
        (Signature::new(ids[number], number, interface, &solution), solution.mistakes(text, number, interface, body))
    });
    let (signatures, uninferred): (Vec<_>, Vec<_>) = inferred.into_iter().unzip();

    let circuit = convert::Circuit {
        text,
        interfaces: &interfaces,
        signatures: &signatures,
        solution: &solution,
        is_inferred: !uninferred.iter().any(|found| found.has_errors()),
        clock_gate,
        budget: &budget,
    };
    let converted =
        parallel::map(bodies.into_iter().enumerate(), |(number, body)| convert::convert(&circuit, number, &body));
    let (modules, ill_typed): (Vec<_>, Vec<_>) = converted.into_iter().unzip();
    if budget.is_spent() {
        // How far each module got depends on the threads, so what they found is left out.
        mistakes.push(Mistake::too_many_leaves(interfaces[context.outline.top].at));
        return None;
    }
    mistakes.extend(uninferred.into_iter().chain(ill_typed).flat_map(|found| found.list));

    let mut modules: Vec<_> = ids.iter().zip(modules).collect();
    modules.sort_unstable_by_key(|&(&id, _)| id);
    let modules = modules.into_iter().map(|(_, module)| module).collect();
    let is_sound = !mistakes.iter().any(|mistake| mistake.0.is_error);
    is_sound.then(|| {
        let mut circuit = Circuit::new(modules, ids[context.outline.top], Form::High);
        circuit.has_firrtl_abi = true;
        circuit
    })
}

/// The number of the cell for clock gates, if the circuit needs one.
fn add_clock_gate(interfaces: &mut Vec<Interface>, bodies: &mut Vec<Body>) -> Option<usize> {
    bodies.iter().flat_map(|body| &body.intrinsics).find(|one| one.name.as_str() == Intrinsic::CLOCK_GATE)?;
    let cell = parse::clock_gate();
    let declarations =
        vec![Declaration { name: None, at: 0, kind: DeclarationKind::Port, driven_at: None }; cell.ports.len()];
    bodies.push(Body { declarations, ..Body::default() });
    interfaces.push(cell);
    Some(interfaces.len() - 1)
}
