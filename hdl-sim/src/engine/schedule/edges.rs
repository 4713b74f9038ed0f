//! Orders the blocks that write registers. Each must see the values from before the edge, so it goes before those
//! whose registers it reads. Where a cycle forbids that, it reads a copy, which is made with the logic.

use rustc_hash::FxHashMap;

use super::cones::Cone;
use crate::netlist::graph::{Graph, NodeId};
use crate::netlist::op::Op;

const NONE: u32 = u32::MAX;

/// For each word of state, the position of the block that writes it.
fn writers(blocks: &[Cone], state_words: u32) -> Vec<u32> {
    let mut writers = vec![NONE; state_words as usize];
    for (block, position) in blocks.iter().zip(0..) {
        block.registers.iter().for_each(|register| writers[register.slot as usize] = position);
    }
    writers
}

fn writer_of(graph: &Graph, writers: &[u32], node: NodeId) -> u32 {
    let node = graph.nodes[node as usize];
    if node.op == Op::State { writers[node.operands[0] as usize] } else { NONE }
}

/// By domain, and then with readers before writers as far as may be.
pub fn order(graph: &Graph, mut blocks: Vec<Cone>, state_words: u32) -> Vec<Cone> {
    let writers = writers(&blocks, state_words);
    let (mut seen, mut finished) = (vec![false; blocks.len()], Vec::with_capacity(blocks.len()));
    let mut stack = Vec::from_iter((0..blocks.len() as u32).map(|block| (block, false)));
    while let Some((block, is_finished)) = stack.pop() {
        if is_finished {
            finished.push(block);
        } else if !std::mem::replace(&mut seen[block as usize], true) {
            stack.push((block, true));
            blocks[block as usize].for_each_operand(graph, |node| {
                let writer = writer_of(graph, &writers, node);
                stack.extend((seen.get(writer as usize) == Some(&false)).then_some((writer, false)));
            });
        }
    }
    let mut blocks = Vec::from_iter(finished.iter().rev().map(|&block| std::mem::take(&mut blocks[block as usize])));
    blocks.sort_by_key(|block| block.registers[0].domain);
    blocks
}

/// Makes the blocks read a copy of each register that is written too early for them. Returns the blocks that copy.
pub fn copy_early_writes(graph: &mut Graph, blocks: &mut [Cone], state_words: u32) -> Vec<Cone> {
    let writers = writers(blocks, state_words);
    let mut copiers = Vec::from_iter(blocks.iter().map(|_| Cone::default()));
    let mut copies = FxHashMap::default();
    for (block, position) in blocks.iter_mut().zip(0..) {
        let mut safe = |graph: &mut Graph, node: NodeId, written: u32| match writer_of(graph, &writers, node) {
            writer if writer < written => *copies.entry(node).or_insert_with(|| {
                let copy = graph.copy(node);
                copiers[writer as usize].nodes.push(copy);
                copy
            }),
            _ => node,
        };
        for &node in &block.nodes {
            graph.replace_operands(node, |graph, operand| safe(graph, operand, position));
        }
        // A block writes its registers last, one after the other.
        block.registers.iter_mut().for_each(|register| register.next = safe(graph, register.next, position + 1));
    }
    copiers.retain(|block| !block.nodes.is_empty());
    copiers
}
