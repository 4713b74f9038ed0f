//! Joins cones that tend to wake together into blocks. Starting a block costs as much as many operations do.

use rustc_hash::FxHashSet;

use super::cones::{Cone, Cones};
use crate::netlist::graph::{Graph, NodeId};
use crate::netlist::op::Op;

const NONE: u32 = u32::MAX;
/// A cone looks for company through this many of its inputs, which keeps the search linear.
const MOST_INPUTS_TRIED: usize = 16;
const MOST_OPERATIONS: usize = 30;

/// The expected work in a cycle, in operations. The more inputs, the likelier one changes, but they often do together.
fn cost(inputs: usize, size: usize) -> f32 {
    const INPUTS_FOR_EVEN_ODDS: f32 = 100.0;
    const START: f32 = 4.0;
    const CHECK: f32 = 0.1;
    inputs as f32 / (inputs as f32 + INPUTS_FOR_EVEN_ODDS) * (size as f32 + START) + CHECK
}

/// Each block of logic comes after those that it reads.
pub fn join(graph: &Graph, Cones { cones, owners }: &mut Cones) -> Vec<Cone> {
    let (mut inputs, mut depths) = (Vec::with_capacity(cones.len()), Vec::<u32>::with_capacity(cones.len()));
    for (cone, index) in cones.iter().zip(0..) {
        let mut own = Vec::new();
        cone.for_each_operand(graph, |node| {
            own.extend(
                (owners[node as usize] != index && graph.nodes[node as usize].op != Op::Constant).then_some(node),
            );
        });
        own.sort_unstable_by(|a, b| b.cmp(a));
        own.dedup();
        let before = own.iter().filter_map(|&node| depths.get(owners[node as usize] as usize)).max();
        depths.push(if cone.registers.is_empty() { before.map_or(0, |depth| depth + 1) } else { NONE });
        inputs.push(own);
    }
    // Cones of one depth cannot read each other, so in this order each is free to join its like.
    let mut order = Vec::from_iter(0..cones.len());
    order.sort_by_key(|&cone| depths[cone]);
    let mut joiner = Joiner {
        blocks: Vec::new(),
        input_counts: Vec::new(),
        reads: FxHashSet::default(),
        homes: vec![NONE; graph.nodes.len()],
        readers: vec![[NONE; 3]; graph.nodes.len()],
    };
    order.into_iter().for_each(|cone| joiner.add(std::mem::take(&mut cones[cone]), &inputs[cone]));
    joiner.blocks
}

struct Joiner {
    blocks: Vec<Cone>,
    input_counts: Vec<usize>,
    /// Each block with each of its inputs.
    reads: FxHashSet<(u32, NodeId)>,
    /// For each node, its block.
    homes: Vec<u32>,
    /// For each node, the last blocks that came to read it.
    readers: Vec<[u32; 3]>,
}

impl Joiner {
    fn is_new(&self, block: u32, input: NodeId) -> bool {
        self.homes[input as usize] != block && !self.reads.contains(&(block, input))
    }

    /// The block that gains most from taking a cone in, if any does.
    fn best(&self, cone: &Cone, inputs: &[NodeId]) -> Option<u32> {
        let latest = inputs.iter().map(|&input| self.homes[input as usize]).filter(|&home| home != NONE).max();
        let readers = inputs.iter().take(MOST_INPUTS_TRIED).flat_map(|&input| self.readers[input as usize]);
        let newest = (self.blocks.len() as u32).checked_sub(1);
        let mut candidates = Vec::from_iter(readers.chain(latest).chain(newest));
        candidates.sort_unstable();
        candidates.dedup();
        let timing = |cone: &Cone| cone.registers.first().map(|register| (register.domain, register.enable));
        let gains = candidates.into_iter().filter(|&it| it != NONE && Some(it) >= latest).filter_map(|candidate| {
            let (block, count) = (&self.blocks[candidate as usize], self.input_counts[candidate as usize]);
            let size = block.size() + cone.size();
            if timing(block) != timing(cone) || size > MOST_OPERATIONS {
                return None;
            }
            let new = inputs.iter().filter(|&&input| self.is_new(candidate, input)).count();
            Some((cost(count, block.size()) + cost(inputs.len(), cone.size()) - cost(count + new, size), candidate))
        });
        gains.filter(|gain| gain.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)).map(|gain| gain.1)
    }

    fn add(&mut self, cone: Cone, inputs: &[NodeId]) {
        let block = self.best(&cone, inputs).unwrap_or_else(|| {
            self.blocks.push(Cone::default());
            self.input_counts.push(0);
            self.blocks.len() as u32 - 1
        });
        for &input in inputs {
            if self.homes[input as usize] != block && self.reads.insert((block, input)) {
                self.input_counts[block as usize] += 1;
                let [last, earlier, _] = self.readers[input as usize];
                self.readers[input as usize] = [block, last, earlier];
            }
        }
        cone.nodes.iter().for_each(|&node| self.homes[node as usize] = block);
        self.blocks[block as usize].nodes.extend(cone.nodes);
        self.blocks[block as usize].registers.extend(cone.registers);
    }
}
