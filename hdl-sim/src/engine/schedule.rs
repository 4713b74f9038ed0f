//! Groups a netlist's nodes into blocks, gives them slots, and works out who wakes whom.

use super::program::{Block, Instruction, Program, Stages, Wake};
use crate::netlist::graph::{Graph, NodeId};
use crate::netlist::op::Op;
use crate::netlist::parts::Netlist;

/// Any changed input runs a whole block, and each block costs about as much as two instructions.
const LARGEST_BLOCK: u32 = 12;

const UNUSED: u32 = u32::MAX;
/// Read by several blocks, or by something that must be woken.
const SHARED: u32 = u32::MAX - 1;
/// Read only where its changes wake nothing.
const SAMPLED: u32 = u32::MAX - 2;

pub fn schedule(mut netlist: Netlist, memories: usize) -> Program {
    let graph = std::mem::take(&mut netlist.graph);
    let roots = block_roots(&graph, &mut netlist);
    let (mut slots, mut constants) = (vec![0; graph.nodes.len()], Vec::new());
    let mut order = Vec::new();
    for (node, id) in graph.nodes.iter().zip(0..).filter(|&(_, id)| roots[id as usize] != UNUSED) {
        match graph.value(id) {
            Some(value) => {
                slots[id as usize] = netlist.state_words + constants.len() as u32;
                constants.push(value);
            }
            None if node.op == Op::State => slots[id as usize] = node.operands[0],
            None => order.push(id),
        }
    }
    // A block reads only the roots of others, and those come before its own.
    order.sort_by_key(|&id| roots[id as usize]);
    let first_result = netlist.state_words + constants.len() as u32;
    order.iter().zip(first_result..).for_each(|(&id, slot)| slots[id as usize] = slot);

    let mut readers =
        Readers { pairs: Vec::new(), state_words: netlist.state_words, first_result, memories: memories as u32 };
    let (mut instructions, mut blocks) = (Vec::with_capacity(order.len()), Vec::new());
    for block in order.chunk_by(|&a, &b| roots[a as usize] == roots[b as usize]) {
        let (bit, start) = (blocks.len() as u32, instructions.len() as u32);
        blocks.push(Block { instructions: start, wakes: 0 });
        for &id in block {
            let node = graph.nodes[id as usize];
            graph.for_each_operand(id, |operand| {
                if slots[operand as usize] < first_result + start {
                    readers.add(slots[operand as usize], bit);
                }
            });
            if let (Op::Read, Some(memory)) = (node.op, graph.value(node.operands[1])) {
                readers.add_memory(memory as u32, bit);
            }
            let [a, b, c] = node.operands.map(|operand| slots[operand as usize]);
            instructions.push(Instruction { op: node.op, width: node.width, immediate: node.immediate, a, b, c });
        }
    }
    for_each_use(&mut netlist, |node, _| *node = slots[*node as usize]);
    let stages = readers.add_stages(&netlist, blocks.len());
    blocks.push(Block { instructions: instructions.len() as u32, wakes: 0 });
    let (wakes, source_wakes) = readers.into_wakes(&mut blocks);
    let Netlist { state_words, domains, feedback, effects, writes, externals, registers, observed, forced, .. } =
        netlist;
    Program {
        state_words: state_words as usize,
        constants,
        instructions,
        blocks,
        wakes,
        source_wakes,
        stages,
        lists: graph.lists.iter().map(|list| list.iter().map(|&node| slots[node as usize]).collect()).collect(),
        wides: graph.wides,
        domains,
        feedback,
        effects,
        writes,
        externals,
        registers,
        observed,
        forced,
    }
}

/// Visits each node that something other than logic reads, and says whether its changes must wake that.
fn for_each_use(netlist: &mut Netlist, mut visit: impl FnMut(&mut NodeId, bool)) {
    netlist.feedback.iter_mut().for_each(|(_, node)| visit(node, true));
    netlist.registers.iter_mut().for_each(|register| visit(&mut register.next, true));
    netlist.externals.iter_mut().flat_map(|it| &mut it.ports).flatten().for_each(|node| visit(node, true));
    netlist.observed.iter_mut().flatten().for_each(|node| visit(node, false));
    for domain in &mut netlist.domains {
        domain.reset.iter_mut().chain([&mut domain.clock]).for_each(|node| visit(node, false));
    }
    for effect in &mut netlist.effects {
        visit(&mut effect.fires, true);
        effect.values.iter_mut().flatten().for_each(|node| visit(node, false));
    }
    for write in &mut netlist.writes {
        visit(&mut write.enable, true);
        write.data.iter_mut().chain(&mut write.mask).chain([&mut write.address]).for_each(|node| visit(node, false));
    }
}

/// For each node, the last node of its block. A node that only one block reads joins that block.
fn block_roots(graph: &Graph, netlist: &mut Netlist) -> Vec<u32> {
    let mut roots = vec![UNUSED; graph.nodes.len()];
    for_each_use(netlist, |&mut node, wakes| {
        let root = &mut roots[node as usize];
        *root = if wakes || *root == SHARED { SHARED } else { SAMPLED };
    });
    let mut sizes = vec![0; graph.nodes.len()];
    for id in (0..graph.nodes.len() as NodeId).rev() {
        let root = match roots[id as usize] {
            UNUSED => continue,
            _ if matches!(graph.nodes[id as usize].op, Op::State | Op::Constant) => continue,
            reader if reader < SAMPLED && sizes[reader as usize] < LARGEST_BLOCK => reader,
            _ => id,
        };
        roots[id as usize] = root;
        sizes[root as usize] += 1;
        graph.for_each_operand(id, |operand| {
            let reader = &mut roots[operand as usize];
            *reader = if matches!(*reader, UNUSED | SAMPLED) || *reader == root { root } else { SHARED };
        });
    }
    roots
}

/// Pairs of a source of changes and the bit of something that reads it.
/// Sources are numbered: the words of state, the memories, and then the instructions.
struct Readers {
    pairs: Vec<(u32, u32)>,
    state_words: u32,
    first_result: u32,
    memories: u32,
}

impl Readers {
    fn add(&mut self, slot: u32, bit: u32) {
        if slot < self.state_words {
            self.pairs.push((slot, bit));
        } else if slot >= self.first_result {
            self.pairs.push((self.state_words + self.memories + (slot - self.first_result), bit));
        }
    }

    fn add_memory(&mut self, memory: u32, bit: u32) {
        self.pairs.push((self.state_words + memory, bit));
    }

    fn add_stages(&mut self, netlist: &Netlist, blocks: usize) -> Stages {
        let mut end = blocks.div_ceil(64);
        let blocks = 0..end;
        let mut stage = |count: usize, watched: &mut dyn Iterator<Item = (usize, u32)>| {
            watched.for_each(|(index, slot)| self.add(slot, (end * 64 + index) as u32));
            end += count.div_ceil(64);
            end - count.div_ceil(64)..end
        };
        let Netlist { feedback, effects, writes, externals, registers, .. } = netlist;
        let pins = externals.iter().enumerate();
        let mut pins = pins.flat_map(|(index, it)| it.ports.iter().flatten().map(move |&slot| (index, slot)));
        Stages {
            blocks,
            feedback: stage(feedback.len(), &mut feedback.iter().map(|it| it.1).enumerate()),
            effects: stage(effects.len(), &mut effects.iter().map(|it| it.fires).enumerate()),
            writes: stage(writes.len(), &mut writes.iter().map(|it| it.enable).enumerate()),
            externals: stage(externals.len(), &mut pins),
            registers: stage(registers.len(), &mut registers.iter().map(|it| it.next).enumerate()),
        }
    }

    /// Also tells each block where its wakes start.
    fn into_wakes(mut self, blocks: &mut [Block]) -> (Vec<Wake>, Vec<u32>) {
        self.pairs.sort_unstable_by_key(|&(source, bit)| u64::from(source) << 32 | u64::from(bit));
        let (mut wakes, mut pairs) = (Vec::<Wake>::new(), self.pairs.iter().peekable());
        let mut add_wakes = |last_source: u32| {
            let start = wakes.len();
            while let Some(&(_, bit)) = pairs.next_if(|pair| pair.0 <= last_source) {
                match wakes[start..].last_mut().filter(|wake| wake.word == bit / 64) {
                    Some(wake) => wake.bits |= 1 << (bit % 64),
                    None => wakes.push(Wake { word: bit / 64, bits: 1 << (bit % 64) }),
                }
            }
            start as u32
        };
        let sources = self.state_words + self.memories;
        let mut source_wakes = Vec::from_iter((0..sources).map(&mut add_wakes));
        for index in 0..blocks.len() {
            let last = blocks.get(index + 1).map_or(u32::MAX, |next| sources + next.instructions - 1);
            blocks[index].wakes = add_wakes(last);
        }
        source_wakes.push(blocks[0].wakes);
        (wakes, source_wakes)
    }
}
