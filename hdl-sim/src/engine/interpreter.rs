//! Runs the blocks that are awake.
//!
//! Tests run in debug builds, where an iterator or a method of `Vec` is a call. So this is indices and plain loops.

use std::ops::Range;

use super::limbs::Wide;
use super::program::{Instruction, Program, Wake};
use crate::netlist::hierarchy::Memory;
use crate::netlist::op::{Op, compute};

/// All that changes as a program runs.
#[derive(Default)]
pub struct Storage {
    pub slots: Vec<u64>,
    pub flags: Vec<u64>,
    pub memory: Vec<u64>,
    pub wides: Vec<Wide>,
    /// How often each block has been woken and run lately, and then how many instructions have missed their shortcut.
    pub runs: Vec<u64>,
}

/// Runs the logic, or the blocks of a domain.
pub fn run_stage(program: &Program, storage: &mut Storage, stage: usize) {
    let Range { start: mut word, end } = program.stages.blocks[stage];
    while word < end {
        if storage.flags[word] != 0 {
            run_word(program, storage, word, u64::MAX);
        }
        word += 1;
    }
}

/// Runs those `candidates` that are awake, from the lowest up. A block whose switch is low stays awake.
pub fn run_word(program: &Program, storage: &mut Storage, word: usize, mut candidates: u64) {
    let (instructions, blocks): (&[Instruction], &[u32]) = (&program.instructions, &program.blocks);
    let (slots, flags): (&mut [u64], &mut [u64]) = (&mut storage.slots, &mut storage.flags);
    let first_temporary = program.first_temporary as u32;
    candidates &= flags[word + program.stages.switches];
    while flags[word] & candidates != 0 {
        let bit = (flags[word] & candidates).trailing_zeros();
        flags[word] ^= 1 << bit;
        candidates &= !1 << bit;
        let block = word * 64 + bit as usize;
        #[cfg(feature = "jit")]
        {
            storage.runs[block] += 1;
        }
        let (mut index, end) = (blocks[block] as usize, blocks[block + 1] as usize);
        while index < end {
            let instruction = &instructions[index];
            let value = evaluate(program, instruction, slots, &storage.memory, &mut storage.wides);
            if instruction.result < first_temporary && slots[instruction.result as usize] != value {
                wake(program, instruction.result as usize, flags);
            }
            slots[instruction.result as usize] = value;
            index += 1;
        }
    }
}

#[inline(always)]
#[expect(clippy::ptr_arg, reason = "making a slice is a call in a debug build, and few instructions need these")]
pub fn evaluate(program: &Program, it: &Instruction, slots: &[u64], memory: &Vec<u64>, wides: &mut Vec<Wide>) -> u64 {
    let (a, b, c) = (slots[it.a as usize], slots[it.b as usize], slots[it.c as usize]);
    match it.op {
        Op::Select => {
            let options: &[u32] = &program.lists[b as usize];
            slots[options[if a < options.len() as u64 { a as usize } else { 0 }] as usize]
        }
        Op::Read => {
            let Memory { start, depth, stride, .. } = program.memories[b as usize];
            if a < depth { memory[start + a as usize * stride + c as usize] } else { 0 }
        }
        Op::Wide => {
            wides[a as usize].run(&program.lists[b as usize], slots);
            slots[it.result as usize].wrapping_add(1)
        }
        Op::Part => wides[b as usize].result[c as usize],
        op => compute(op, it.width, it.immediate, a, b, c),
    }
}

/// Returns whether anything reads the source.
#[inline(always)]
pub fn wake(program: &Program, source: usize, flags: &mut [u64]) -> bool {
    let (sources, wakes): (&[u32], &[Wake]) = (&program.sources, &program.wakes);
    let (start, end) = (sources[source] as usize, sources[source + 1] as usize);
    let mut index = start;
    while index < end {
        let (word, bits) = (wakes[index].word as usize, wakes[index].bits);
        flags[word] = if word < program.stages.switches { flags[word] | bits } else { flags[word] ^ bits };
        index += 1;
    }
    start < end
}
