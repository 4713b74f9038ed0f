//! What happened since the last plan was weighed, beside the runs of the blocks.

use crate::engine::interpreter::Storage;
use crate::engine::program::Program;

/// One pass in this many is sampled. A prime is unlikely to fall in step with the design.
const SAMPLING: u32 = 31;

pub struct Profile {
    /// For each stage.
    pub passes: Vec<u32>,
    /// For each block, in how many of the sampled passes it was asleep with its switch high.
    idle: Vec<u32>,
}

impl Profile {
    pub fn new(program: &Program) -> Self {
        Self { passes: vec![0; program.stages.blocks.len()], idle: vec![0; program.enables.len()] }
    }

    #[inline]
    pub fn note_pass(&mut self, program: &Program, storage: &Storage, stage: usize) {
        self.passes[stage] += 1;
        if stage > 0 && self.passes[stage].is_multiple_of(SAMPLING) {
            for word in program.stages.blocks[stage].clone() {
                let mut idle = storage.flags[word + program.stages.switches] & !storage.flags[word];
                while idle != 0 {
                    self.idle[word * 64 + idle.trailing_zeros() as usize] += 1;
                    idle &= idle - 1;
                }
            }
        }
    }

    /// Whether a block was awake whenever its switch was high, in enough samples to go by.
    pub fn was_never_idle(&self, stage: usize, block: usize) -> bool {
        self.passes[stage] >= 8 * SAMPLING && self.idle[block] == 0
    }
}
