//! Finds when registers hold their values. Most do in most cycles, and the logic before them then need not run.

use rustc_hash::FxHashMap;

use super::graph::{Graph, NodeId};
use super::op::Op;
use super::parts::Netlist;

/// How many multiplexers of one register are looked through. It bounds the recursion too.
const MOST_MULTIPLEXERS: u32 = 64;

/// Gives an enable to the registers that share one. For a single word, working it out costs as much as it saves.
pub fn find_enables(netlist: &mut Netlist) {
    let Netlist { graph, registers, .. } = netlist;
    let loads = Vec::from_iter(registers.iter().map(|it| load(graph, it.next, it.slot, &mut { MOST_MULTIPLEXERS })));
    let mut sharers = FxHashMap::<NodeId, u32>::default();
    loads.iter().for_each(|load| *sharers.entry(load.enable).or_default() += 1);
    for (register, load) in registers.iter_mut().zip(loads) {
        if sharers[&load.enable] > 1 && graph.value(load.enable).is_none() {
            (register.enable, register.next) = (Some(graph.computed(load.enable)), load.value);
        }
    }
}

struct Load {
    enable: NodeId,
    /// It counts only while `enable` is high.
    value: NodeId,
}

fn load(graph: &mut Graph, next: NodeId, slot: u32, budget: &mut u32) -> Load {
    let node = graph.nodes[next as usize];
    match (node.op, node.operands) {
        (Op::State, [read, ..]) if read == slot => Load { enable: Graph::ZERO, value: next },
        (Op::Mux, [condition, then, otherwise]) if *budget > 0 => {
            *budget -= 1;
            let (then, otherwise) = (load(graph, then, slot, budget), load(graph, otherwise, slot, budget));
            let value = match (then.enable, otherwise.enable) {
                (Graph::ZERO, _) => otherwise.value,
                (_, Graph::ZERO) => then.value,
                _ => graph.mux(condition, then.value, otherwise.value),
            };
            Load { enable: graph.mux(condition, then.enable, otherwise.enable), value }
        }
        _ => Load { enable: Graph::ONE, value: next },
    }
}
