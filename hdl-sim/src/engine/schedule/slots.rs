//! Gives each node its slot.

use super::cones::Cone;
use super::for_each_use;
use crate::netlist::graph::Graph;
use crate::netlist::op::Op;
use crate::netlist::parts::Netlist;

pub struct Slots {
    /// For each node that is used.
    pub of: Vec<u32>,
    pub constants: Vec<u64>,
    pub first_temporary: u32,
    pub count: u32,
    pub widths: Vec<u8>,
}

pub fn allocate(graph: &Graph, netlist: &mut Netlist, blocks: &[Cone]) -> Slots {
    let (mut homes, mut is_shared) = (vec![u32::MAX; graph.nodes.len()], vec![false; graph.nodes.len()]);
    for_each_use(netlist, |node| is_shared[*node as usize] = true);
    for (block, index) in blocks.iter().zip(0..) {
        block.nodes.iter().for_each(|&node| homes[node as usize] = index);
        block.for_each_operand(graph, |node| is_shared[node as usize] |= homes[node as usize] != index);
        block.registers.iter().filter_map(|it| it.enable).for_each(|enable| is_shared[enable as usize] = true);
    }
    let (mut of, mut constants) = (vec![0; graph.nodes.len()], Vec::new());
    for (node, id) in graph.nodes.iter().zip(0..).filter(|&(_, id)| is_shared[id as usize]) {
        if let Some(value) = graph.value(id) {
            of[id as usize] = netlist.state_words + constants.len() as u32;
            constants.push(value);
        } else if node.op == Op::State {
            of[id as usize] = node.operands[0];
        }
    }
    let mut first_temporary = netlist.state_words + constants.len() as u32;
    for &node in blocks.iter().flat_map(|block| &block.nodes).filter(|&&node| is_shared[node as usize]) {
        of[node as usize] = first_temporary;
        first_temporary += 1;
    }
    let mut widths = vec![64; first_temporary as usize];
    for (id, node) in graph.nodes.iter().enumerate().filter(|&(id, _)| is_shared[id]) {
        widths[of[id] as usize] = node.width;
    }
    let mut count = first_temporary;
    for block in blocks {
        for (&node, slot) in block.nodes.iter().filter(|&&node| !is_shared[node as usize]).zip(first_temporary..) {
            (of[node as usize], count) = (slot, count.max(slot + 1));
        }
    }
    Slots { of, constants, first_temporary, count, widths }
}
