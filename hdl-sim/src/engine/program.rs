//! A netlist in the order it runs. Every value has a *slot* in one array: the state, the constants, and then one slot
//! for each instruction.
//!
//! Instructions form *blocks*, of which only the last result is read elsewhere. Each block, and each thing that happens
//! at an edge, has a bit that says it is awake. A slot that changes wakes its readers.

use std::ops::Range;

use hdl_core::ir::BinaryOp;

use crate::netlist::op::Op;
use crate::netlist::parts::{Domain, Effect, External, Register, Write};

#[derive(Clone, Copy)]
pub struct Instruction {
    pub op: Op,
    pub width: u8,
    pub immediate: u8,
    pub a: u32,
    pub b: u32,
    pub c: u32,
}

/// Where its instructions and its wakes start. They end where the next block's do.
#[derive(Clone, Copy)]
pub struct Block {
    pub instructions: u32,
    pub wakes: u32,
}

/// Some bits of one word of the set of what is awake.
#[derive(Clone, Copy)]
pub struct Wake {
    pub word: u32,
    pub bits: u64,
}

/// The words of the set of what is awake that belong to each kind of thing.
#[derive(Default)]
pub struct Stages {
    pub blocks: Range<usize>,
    pub feedback: Range<usize>,
    pub effects: Range<usize>,
    pub writes: Range<usize>,
    pub externals: Range<usize>,
    pub registers: Range<usize>,
}

/// The parts that come from the netlist hold slots in place of its nodes.
pub struct Program {
    pub state_words: usize,
    pub constants: Vec<u64>,
    pub instructions: Vec<Instruction>,
    /// With one more at the end.
    pub blocks: Vec<Block>,
    pub wakes: Vec<Wake>,
    /// Where the wakes of each word of state start, then those of each memory, and then where the last end.
    pub source_wakes: Vec<u32>,
    pub stages: Stages,
    pub lists: Vec<Vec<u32>>,
    pub wides: Vec<(BinaryOp, u32)>,
    pub domains: Vec<Domain>,
    pub feedback: Vec<(u32, u32)>,
    pub effects: Vec<Effect>,
    pub writes: Vec<Write>,
    pub externals: Vec<External>,
    pub registers: Vec<Register>,
    pub observed: Vec<Vec<u32>>,
    pub forced: Vec<u32>,
}

impl Program {
    /// The slot of the first instruction.
    pub fn first_result(&self) -> usize {
        self.state_words + self.constants.len()
    }
}
