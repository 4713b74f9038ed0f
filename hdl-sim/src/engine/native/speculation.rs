//! A short way through busy blocks, for as long as some of their inputs keep the values that they have had lately.
//!
//! Much of a design waits for things that are rare: resets, faults, units that the workload does not use. The short way
//! starts by checking its assumptions, and the blocks run in full whenever one fails.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::program::{Instruction, Program};
use crate::netlist::op::{Op, compute};

/// The slots that have not changed for a while, with their values.
pub type Steady = FxHashMap<u32, u64>;

/// What becomes of an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// Nothing needs it, or its slot holds its value already.
    Skipped,
    Constant(u64),
    /// The value of that slot.
    Same(u32),
    Computed,
}

#[derive(Default)]
pub struct Shortcut {
    /// Each slot must hold its value before the first block starts.
    pub assumptions: Vec<(u32, u64)>,
    /// For each block, and each of its instructions.
    pub fates: Vec<Vec<Fate>>,
}

impl Shortcut {
    /// Gives nothing unless it saves enough to be worth its checks.
    pub fn find(program: &Program, blocks: &[usize], steady: &Steady) -> Option<Self> {
        let mut folder = Folder { program, steady, written: FxHashMap::default(), assumed: FxHashSet::default() };
        let fates = Vec::from_iter(blocks.iter().map(|&block| folder.block(block)));
        let saved = fates.iter().flatten().filter(|&&fate| fate != Fate::Computed).count();
        let mut assumptions = Vec::from_iter(folder.assumed.iter().map(|slot| (*slot, steady[slot])));
        assumptions.sort_unstable();
        (!assumptions.is_empty() && saved > assumptions.len()).then_some(Self { assumptions, fates })
    }
}

struct Folder<'a> {
    program: &'a Program,
    steady: &'a Steady,
    /// The results so far.
    written: FxHashMap<u32, Fate>,
    assumed: FxHashSet<u32>,
}

/// A fate, and the operands whose known values it rests on.
type Verdict = (Fate, Vec<u32>);

impl Folder<'_> {
    fn block(&mut self, block: usize) -> Vec<Fate> {
        let instructions = &self.program.instructions[self.program.block(block)];
        let mut verdicts = Vec::with_capacity(instructions.len());
        for instruction in instructions {
            let (fate, mut reasons) = self.fold(instruction);
            let mut assumptions = Vec::from_iter(reasons.extract_if(.., |slot| self.is_assumed(*slot)));
            let origin = match fate {
                Fate::Same(slot) => self.written.get(&slot).copied().filter(|it| matches!(it, Fate::Same(_))),
                _ => None,
            };
            let is_stored = match origin.unwrap_or(fate) {
                Fate::Constant(value) if self.steady.get(&instruction.result) == Some(&value) => {
                    assumptions.push(instruction.result);
                    true
                }
                origin => {
                    origin == Fate::Same(instruction.result) && (instruction.result as usize) < self.program.state_words
                }
            };
            self.written.insert(instruction.result, origin.unwrap_or(fate));
            verdicts.push((fate, reasons, assumptions, is_stored));
        }
        // Backwards, so that only what some result rests on is computed or checked.
        let (mut needed, mut fates) = (FxHashSet::default(), vec![Fate::Skipped; instructions.len()]);
        for (index, (fate, reasons, assumptions, is_stored)) in verdicts.into_iter().enumerate().rev() {
            let instruction = &instructions[index];
            if !needed.remove(&instruction.result) && instruction.result as usize >= self.program.first_temporary {
                continue;
            }
            self.assumed.extend(assumptions);
            needed.extend(reasons);
            match fate {
                Fate::Same(slot) => needed.extend([slot]),
                Fate::Computed => needed.extend(self.program.operands(instruction)),
                _ => {}
            }
            fates[index] = if is_stored { Fate::Skipped } else { fate };
        }
        fates
    }

    fn is_assumed(&self, slot: u32) -> bool {
        !self.written.contains_key(&slot) && self.program.constant(slot).is_none()
    }

    fn known(&self, slot: u32) -> Option<u64> {
        match self.written.get(&slot) {
            Some(&Fate::Constant(value)) => Some(value),
            Some(_) => None,
            None => self.program.constant(slot).or_else(|| self.steady.get(&slot).copied()),
        }
    }

    fn fold(&self, &Instruction { op, width, immediate, a, b, c, .. }: &Instruction) -> Verdict {
        let same = |slot: u32, reason: u32| match self.known(slot) {
            Some(value) => (Fate::Constant(value), vec![slot, reason]),
            None => (Fate::Same(slot), vec![reason]),
        };
        let is_bit = width == 1;
        match (op, [a, b, c].map(|slot| self.known(slot))) {
            (Op::Mux, [Some(condition), ..]) => same(if condition == 0 { c } else { b }, a),
            (Op::Mux, [_, Some(then), Some(otherwise)]) if then == otherwise => same(b, c),
            (Op::Select, [Some(index), Some(list), _]) => {
                let options = &self.program.lists[list as usize];
                same(*options.get(index as usize).unwrap_or(&options[0]), a)
            }
            (Op::Copy, [None, ..]) => (Fate::Same(a), Vec::new()),
            (Op::And | Op::AndNot | Op::Shl | Op::Shr, [Some(0), ..]) => same(a, a),
            (Op::And, [_, Some(0), _]) => same(b, b),
            (Op::AndNot, [_, Some(1), _]) if is_bit => (Fate::Constant(0), vec![b]),
            (Op::Or, [Some(1), ..]) if is_bit => same(a, a),
            (Op::Or, [_, Some(1), _]) if is_bit => same(b, b),
            (Op::Or | Op::Xor | Op::AndNot, [_, Some(0), _]) => same(a, b),
            (Op::Or | Op::Xor, [Some(0), ..]) => same(b, a),
            (_, [Some(x), Some(y), Some(z)]) if op.is_pure() => {
                (Fate::Constant(compute(op, width, immediate, x, y, z)), vec![a, b, c])
            }
            _ => (Fate::Computed, Vec::new()),
        }
    }
}
