//! Runs the blocks that are awake.
//!
//! Tests run in debug builds, where an iterator or a method of `Vec` is a call. So this is indices and plain loops.

use super::limbs::Wide;
use super::program::{Block, Instruction, Program, Wake};
use crate::netlist::hierarchy::Memory;
use crate::netlist::op::{Op, compute};

/// All that changes as a program runs.
pub struct Storage {
    pub slots: Vec<u64>,
    pub awake: Vec<u64>,
    pub memories: Vec<Memory>,
    pub memory: Vec<u64>,
    pub wides: Vec<Wide>,
}

/// A block wakes only later ones, so one sweep settles them all.
pub fn evaluate(program: &Program, storage: &mut Storage) {
    let (instructions, blocks, wakes): (&[Instruction], &[Block], &[Wake]) =
        (&program.instructions, &program.blocks, &program.wakes);
    let (slots, awake): (&mut [u64], &mut [u64]) = (&mut storage.slots, &mut storage.awake);
    let (first_result, words) = (program.first_result(), program.stages.blocks.end);
    let mut word = 0;
    while word < words {
        let bits = awake[word];
        if bits == 0 {
            word += 1;
            continue;
        }
        awake[word] = bits & (bits - 1);
        let block = word * 64 + bits.trailing_zeros() as usize;
        let (start, end) = (blocks[block], blocks[block + 1]);
        let (mut index, last) = (start.instructions as usize, first_result + end.instructions as usize - 1);
        let before = slots[last];
        while index < end.instructions as usize {
            let Instruction { op, width, immediate, a, b, c } = instructions[index];
            let (a, b, c) = (slots[a as usize], slots[b as usize], slots[c as usize]);
            slots[first_result + index] = match op {
                Op::Select => {
                    let options: &[u32] = &program.lists[b as usize];
                    slots[options[if a < options.len() as u64 { a as usize } else { 0 }] as usize]
                }
                Op::Read => {
                    let Memory { start, depth, stride, .. } = storage.memories[b as usize];
                    if a < depth { storage.memory[start + a as usize * stride + c as usize] } else { 0 }
                }
                Op::Wide => {
                    storage.wides[a as usize].run(&program.lists[b as usize], slots);
                    slots[first_result + index].wrapping_add(1)
                }
                Op::Part => storage.wides[b as usize].result[c as usize],
                _ => compute(op, width, immediate, a, b, c),
            };
            index += 1;
        }
        if slots[last] != before {
            wake(wakes, start.wakes, end.wakes, awake);
        }
    }
}

#[inline(always)]
pub fn wake(wakes: &[Wake], mut index: u32, end: u32, awake: &mut [u64]) {
    while index < end {
        let Wake { word, bits } = wakes[index as usize];
        awake[word as usize] |= bits;
        index += 1;
    }
}
