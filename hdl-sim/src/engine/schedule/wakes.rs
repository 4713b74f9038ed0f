//! Works out who wakes whom.

use super::cones::Cone;
use super::slots::Slots;
use crate::engine::program::{Stages, Wake};
use crate::netlist::graph::Graph;
use crate::netlist::op::Op;
use crate::netlist::parts::Netlist;

/// Pairs of a source of changes and the number of a flag. Sources are the slots, with memories for the temporaries.
#[derive(Default)]
pub struct Readers {
    pairs: Vec<(u32, u32)>,
    pub first_flags: Vec<u64>,
}

impl Readers {
    /// `netlist` holds slots already. Adds the stages after the domains.
    pub fn find(graph: &Graph, netlist: &Netlist, blocks: &[Cone], slots: &Slots, stages: &mut Stages) -> Self {
        let mut this = Self { pairs: Vec::new(), first_flags: vec![0; blocks.len() / 64] };
        let Netlist { feedback, effects, writes, externals, .. } = netlist;
        stages.feedback = this.stage(feedback.iter().map(|it| [it.1]));
        stages.effects = this.stage(effects.iter().map(|it| [it.fires]));
        stages.writes = this.stage(writes.iter().map(|it| [it.enable]));
        stages.externals = this.stage(externals.iter().map(|it| it.ports.iter().flatten().copied()));
        stages.switches = this.first_flags.len();
        this.first_flags.resize(stages.switches + blocks.len() / 64, 0);

        let mut homes = vec![u32::MAX; graph.nodes.len()];
        for (block, bit) in blocks.iter().zip(0..).filter(|(block, _)| block.size() > 0) {
            this.raise(bit);
            for &id in &block.nodes {
                homes[id as usize] = bit;
                let node = graph.nodes[id as usize];
                let memory = graph.value(node.operands[1]).filter(|_| node.op == Op::Read);
                this.pairs.extend(memory.map(|memory| (slots.first_temporary + memory as u32, bit)));
            }
            block.for_each_operand(graph, |node| {
                if homes[node as usize] != bit && graph.value(node).is_none() {
                    this.pairs.push((slots.of[node as usize], bit));
                }
            });
            // An enable starts low, as all results do.
            let switch = bit + 64 * stages.switches as u32;
            match block.registers.first().and_then(|register| register.enable) {
                Some(enable) => this.pairs.push((slots.of[enable as usize], switch)),
                None => this.raise(switch),
            }
        }
        this
    }

    fn raise(&mut self, flag: u32) {
        self.first_flags[flag as usize / 64] |= 1 << (flag % 64);
    }

    /// Each item is the slots that wake one thing.
    fn stage(&mut self, things: impl ExactSizeIterator<Item: IntoIterator<Item = u32>>) -> std::ops::Range<usize> {
        let start = self.first_flags.len();
        self.first_flags.resize(start + things.len().div_ceil(64), 0);
        for (watched, flag) in things.zip(64 * start as u32..) {
            self.raise(flag);
            self.pairs.extend(watched.into_iter().map(|slot| (slot, flag)));
        }
        start..self.first_flags.len()
    }

    /// All wakes, and where those of each source start.
    pub fn wakes(&mut self, sources: u32) -> (Vec<Wake>, Vec<u32>) {
        self.pairs.sort_unstable_by_key(|&(source, flag)| u64::from(source) << 32 | u64::from(flag));
        let (mut wakes, mut pairs) = (Vec::<Wake>::new(), self.pairs.iter().peekable());
        let starts = Vec::from_iter((0..=sources).map(|source| {
            let start = wakes.len();
            while let Some(&(_, flag)) = pairs.next_if(|pair| pair.0 == source) {
                match wakes[start..].last_mut().filter(|wake| wake.word == flag / 64) {
                    Some(wake) => wake.bits |= 1 << (flag % 64),
                    None => wakes.push(Wake { word: flag / 64, bits: 1 << (flag % 64) }),
                }
            }
            start as u32
        }));
        (wakes, starts)
    }
}
