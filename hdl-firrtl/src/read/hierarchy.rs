//! Which module instantiates which.

use super::limits;
use super::mistake::{Mistake, Offset, shortened};
use super::syntax::{Body, Interface};

/// The numbers of the modules, each after those it instantiates. Those of `first` come before all others.
pub(super) fn children_first(
    interfaces: &[Interface],
    bodies: &[Body],
    first: Option<usize>,
) -> Result<Vec<usize>, Mistake> {
    #[derive(Clone, Copy)]
    enum State {
        New,
        Open,
        Done,
    }
    let (mut states, mut order) = (vec![State::New; bodies.len()], Vec::with_capacity(bodies.len()));
    let mut path = Vec::new();
    for root in first.into_iter().chain(0..bodies.len()) {
        let mut next: Option<(usize, Offset)> = Some((root, 0));
        loop {
            match next.map(|(module, at)| (states[module], module, at)) {
                Some((State::New, module, _)) => {
                    states[module] = State::Open;
                    path.push((module, bodies[module].children()));
                }
                Some((State::Open, module, at)) => {
                    let cycle = path.iter().map(|&(open, _)| open).skip_while(|&open| open != module).chain([module]);
                    let names: Vec<_> = cycle.map(|module| interfaces[module].name.as_str()).collect();
                    let message = format!("`{}` contains itself: {}", names[0], shortened(names.join(" > ")));
                    return Err(Mistake::new(at, message));
                }
                Some((State::Done, ..)) => {}
                None => order.extend(path.pop().map(|(module, _)| module).inspect(|&done| states[done] = State::Done)),
            }
            let Some((_, children)) = path.last_mut() else { break };
            next = children.next();
        }
    }
    Ok(order)
}

/// Refuses a circuit whose declarations, with the ports of its instances, have too many leaves.
pub(super) fn check_size(interfaces: &[Interface], bodies: &[Body]) -> Result<(), Mistake> {
    let mut leaves = 0u64;
    for (interface, body) in interfaces.iter().zip(bodies) {
        let instances = body.children().map(|(child, _)| interfaces[child].port_leaves);
        leaves = instances.chain([body.leaves]).fold(leaves, u64::saturating_add);
        if leaves > limits::CIRCUIT_LEAVES {
            return Err(Mistake::too_many_leaves(interface.at));
        }
    }
    Ok(())
}
