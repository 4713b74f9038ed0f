//! A netlist in the order it runs. Every value has a *slot* in one array: the state, the constants, the results that
//! leave their block, and then the temporaries, which all blocks share.
//!
//! Instructions form *blocks*. Each block, and each other thing that happens at an edge, has a bit that says it is
//! awake. A slot that changes wakes its readers.
//!
//! The blocks of logic come first. Those of a domain run at its edge and write its registers in place, so each has a
//! second bit, its *switch*, which is low while those registers hold their values.

use std::ops::Range;

use hdl_core::ir::BinaryOp;

use crate::netlist::hierarchy::Memory;
use crate::netlist::op::Op;
use crate::netlist::parts::{Domain, Effect, External, Write};

#[derive(Clone, Copy)]
pub struct Instruction {
    pub op: Op,
    pub width: u8,
    pub immediate: u8,
    pub a: u32,
    pub b: u32,
    pub c: u32,
    pub result: u32,
}

/// Some bits of one word of flags. A change sets those that say what is awake, and flips switches.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Wake {
    pub word: u32,
    pub bits: u64,
}

/// The words of flags that belong to each kind of thing.
#[derive(Default)]
pub struct Stages {
    /// The logic, and then each domain.
    pub blocks: Vec<Range<usize>>,
    pub feedback: Range<usize>,
    pub effects: Range<usize>,
    pub writes: Range<usize>,
    pub externals: Range<usize>,
    /// How far after a word of blocks its switches are. No switch comes before this word.
    pub switches: usize,
}

/// The parts that come from the netlist hold slots in place of its nodes.
pub struct Program {
    pub state_words: usize,
    pub constants: Vec<u64>,
    pub first_temporary: usize,
    pub slots: usize,
    /// For each slot but the temporaries. No bit above it is ever set.
    #[cfg_attr(not(feature = "jit"), expect(dead_code))]
    pub widths: Vec<u8>,
    pub instructions: Vec<Instruction>,
    /// Where the instructions of each bit of the logic and the domains start, and then where the last end.
    pub blocks: Vec<u32>,
    /// For each block, the slot that its switch follows.
    pub enables: Vec<Option<u32>>,
    pub wakes: Vec<Wake>,
    /// Where the wakes of each slot but the temporaries start, then those of each memory, and then where the last end.
    pub sources: Vec<u32>,
    pub stages: Stages,
    /// Everything is awake at first.
    pub first_flags: Vec<u64>,
    pub lists: Vec<Vec<u32>>,
    pub wides: Vec<(BinaryOp, u32)>,
    pub memories: Vec<Memory>,
    pub domains: Vec<Domain>,
    pub feedback: Vec<(u32, u32)>,
    pub effects: Vec<Effect>,
    pub writes: Vec<Write>,
    pub externals: Vec<External>,
    pub observed: Vec<Vec<u32>>,
    pub forced: Vec<u32>,
}

#[cfg(feature = "jit")]
impl Program {
    pub fn wakes_of(&self, slot: u32) -> &[Wake] {
        if slot as usize >= self.first_temporary {
            return &[];
        }
        &self.wakes[self.sources[slot as usize] as usize..self.sources[slot as usize + 1] as usize]
    }

    pub fn constant(&self, slot: u32) -> Option<u64> {
        self.constants.get((slot as usize).checked_sub(self.state_words)?).copied()
    }

    /// Each slot that may change and is no temporary, with its value.
    pub fn values(&self, slots: &[u64]) -> impl Iterator<Item = (u32, u64)> {
        (0..self.first_temporary as u32)
            .filter(|&slot| self.constant(slot).is_none())
            .map(|slot| (slot, slots[slot as usize]))
    }

    pub fn operands<'a>(
        &'a self,
        &Instruction { op, a, b, c, .. }: &Instruction,
    ) -> impl Iterator<Item = u32> + use<'a> {
        let list = self.constant(b).filter(|_| matches!(op, Op::Select | Op::Wide));
        [a, b, c].into_iter().chain(list.into_iter().flat_map(|list| &self.lists[list as usize]).copied())
    }

    pub fn block(&self, bit: usize) -> Range<usize> {
        self.blocks[bit] as usize..self.blocks[bit + 1] as usize
    }
}
