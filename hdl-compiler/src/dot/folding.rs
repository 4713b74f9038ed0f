//! Thins out a crowded picture. A wire that serves only one part is folded into it, as logic without a name is.

use std::cmp::Reverse;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{ExprId, Module};

use super::flows::Flows;
use super::parts::{Part, PartId, Parts};
use crate::passes::walk::connections;

/// A module with no more wires than this keeps them all.
const MOST_WIRES: usize = 24;

/// Takes their places from such wires, and says how many they were.
pub fn fold(module: &Module, Parts { parts, places }: &mut Parts, flows: &Flows) -> u64 {
    let mut wires = Vec::from_iter(parts.keys().filter(|&id| matches!(parts[id], Part::Wire(_))));
    if wires.len() <= MOST_WIRES {
        return 0;
    }
    let mut readers = SecondaryMap::<PartId, Vec<PartId>>::new();
    for ((from, to), flow) in flows {
        // A net without a direction counts as read at both ends.
        readers[from.part].extend((flow.forward || !flow.back).then_some(to.part));
        readers[to.part].extend((flow.back || !flow.forward).then_some(from.part));
    }
    let (drivers, mut latest) = (connections(module), SecondaryMap::<PartId, Option<ExprId>>::new());
    for (id, place) in places.iter().filter_map(|(id, place)| Some((id, (*place)?))) {
        latest[place.end.part] = latest[place.end.part].max(drivers[id].map(|driver| driver.value));
    }
    // The arena is a schedule, so this puts readers first. A wire without a driver is a net, which stays.
    wires.retain(|&wire| latest[wire].is_some());
    wires.sort_by_key(|&wire| Reverse((latest[wire], wire)));

    // A wire that nothing reads serves only itself.
    let mut served = SecondaryMap::<PartId, Option<PartId>>::new();
    for wire in wires {
        let mut ends = readers[wire]
            .iter()
            .filter(|&&reader| served[reader] != Some(reader))
            .map(|&reader| served[reader].unwrap_or(reader));
        served[wire] = ends
            .next()
            .map_or(Some(wire), |first| ends.all(|end| end == first).then_some(first).filter(|&it| it != wire));
    }
    for (id, place) in places.iter_mut() {
        place.take_if(|place| served[place.end.part].is_some() && drivers[id].is_some());
    }
    served.values().flatten().count() as u64
}
