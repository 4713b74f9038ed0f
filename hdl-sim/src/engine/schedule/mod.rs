//! From a netlist to a program.

mod blocks;
mod cones;
mod edges;
mod slots;
mod wakes;

use self::cones::Cone;
use self::slots::Slots;
use self::wakes::Readers;
use super::program::{Instruction, Program, Stages};
use crate::netlist::graph::{Graph, NodeId};
use crate::netlist::hierarchy::Memory;
use crate::netlist::op::Op;
use crate::netlist::parts::Netlist;

pub fn schedule(mut netlist: Netlist, memories: &[Memory]) -> Program {
    let mut graph = std::mem::take(&mut netlist.graph);
    let (blocks, mut stages) = arrange(&mut graph, &mut netlist);
    let slots = slots::allocate(&graph, &mut netlist, &blocks);
    for_each_use(&mut netlist, |node| *node = slots.of[*node as usize]);
    let mut readers = Readers::find(&graph, &netlist, &blocks, &slots, &mut stages);
    let (wakes, sources) = readers.wakes(slots.first_temporary + memories.len() as u32);
    let enables = blocks.iter().map(|block| Some(slots.of[block.registers.first()?.enable? as usize])).collect();
    let (instructions, blocks) = instructions(&graph, &blocks, &slots);
    let Netlist { state_words, domains, feedback, effects, writes, externals, observed, forced, .. } = netlist;
    Program {
        state_words: state_words as usize,
        lists: graph.lists.iter().map(|list| list.iter().map(|&node| slots.of[node as usize]).collect()).collect(),
        constants: slots.constants,
        first_temporary: slots.first_temporary as usize,
        slots: slots.count as usize,
        widths: slots.widths,
        instructions,
        blocks,
        enables,
        wakes,
        sources,
        stages,
        first_flags: readers.first_flags,
        wides: graph.wides,
        memories: memories.into(),
        domains,
        feedback,
        effects,
        writes,
        externals,
        observed,
        forced,
    }
}

/// The blocks in the order of their bits. Empty ones fill up the last word of each stage.
fn arrange(graph: &mut Graph, netlist: &mut Netlist) -> (Vec<Cone>, Stages) {
    let all = blocks::join(graph, &mut cones::cut(graph, netlist));
    let (mut blocks, clocked): (Vec<_>, _) = all.into_iter().partition(|block| block.registers.is_empty());
    let mut clocked = edges::order(graph, clocked, netlist.state_words);
    blocks.extend(edges::copy_early_writes(graph, &mut clocked, netlist.state_words));
    let fill = |blocks: &mut Vec<Cone>| {
        blocks.resize_with(blocks.len().next_multiple_of(64), Cone::default);
        blocks.len() / 64
    };
    let mut stages = Stages::default();
    stages.blocks.push(0..fill(&mut blocks));
    let mut clocked = clocked.into_iter().peekable();
    for domain in 0..netlist.domains.len() as u32 {
        let start = fill(&mut blocks);
        blocks.extend(std::iter::from_fn(|| clocked.next_if(|block| block.registers[0].domain == domain)));
        stages.blocks.push(start..fill(&mut blocks));
    }
    (blocks, stages)
}

/// Also gives where those of each block start.
fn instructions(graph: &Graph, blocks: &[Cone], slots: &Slots) -> (Vec<Instruction>, Vec<u32>) {
    let (mut instructions, mut starts) = (Vec::new(), vec![0]);
    for block in blocks {
        for &id in &block.nodes {
            let (node, result) = (graph.nodes[id as usize], slots.of[id as usize]);
            let [a, b, c] = node.operands.map(|operand| slots.of[operand as usize]);
            instructions.push(Instruction {
                op: node.op,
                width: node.width,
                immediate: node.immediate,
                a,
                b,
                c,
                result,
            });
        }
        for register in &block.registers {
            let (a, result) = (slots.of[register.next as usize], register.slot);
            instructions.push(Instruction { op: Op::Copy, width: 64, immediate: 0, a, b: a, c: a, result });
        }
        starts.push(instructions.len() as u32);
    }
    (instructions, starts)
}

/// Visits each node that something other than a block reads.
fn for_each_use(netlist: &mut Netlist, mut visit: impl FnMut(&mut NodeId)) {
    netlist.feedback.iter_mut().for_each(|(_, node)| visit(node));
    netlist.externals.iter_mut().flat_map(|it| &mut it.ports).flatten().for_each(&mut visit);
    netlist.observed.iter_mut().flatten().for_each(&mut visit);
    for domain in &mut netlist.domains {
        domain.reset.iter_mut().chain([&mut domain.clock]).for_each(&mut visit);
    }
    for effect in &mut netlist.effects {
        effect.values.iter_mut().flatten().chain([&mut effect.fires]).for_each(&mut visit);
    }
    for write in &mut netlist.writes {
        write
            .data
            .iter_mut()
            .chain(&mut write.mask)
            .chain([&mut write.address, &mut write.enable])
            .for_each(&mut visit);
    }
}
