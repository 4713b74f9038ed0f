//! Chooses how each block runs, from how often it has lately.
//!
//! Whether a busy block is awake is hard for a processor to predict, and a wrong guess costs more than the block does.
//! So busy blocks run every time, and nothing spends time on waking them.

use super::profile::Profile;
use super::speculation::Steady;
use crate::engine::interpreter::Storage;
use crate::engine::program::{Program, Wake};

/// A block that runs in a greater share of the passes than this is busy.
const BUSY: f32 = 0.2;
/// And one that runs in a smaller share is not worth compiling.
const RARE: f32 = 0.001;
/// Rough nanoseconds that a missed shortcut costs for each instruction of its blocks, whose code is cold.
const SHORTCUT_SAVING: f32 = 1.0;

/// A block only ever moves down this list, so old and new code agree on what must be woken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Interpreted,
    WhenAwake,
    Always,
}

impl Tier {
    /// Rough nanoseconds for each time that the block's stage runs.
    fn cost(self, size: usize, rate: f32) -> f32 {
        match self {
            Self::Interpreted => rate * (20.0 + 5.0 * size as f32),
            Self::WhenAwake => rate * (15.0 + size as f32),
            Self::Always => 0.3 * size as f32,
        }
    }
}

#[derive(Clone)]
pub struct Plan {
    pub tiers: Vec<Tier>,
    /// For each word, the blocks that count as awake all the time: their switch alone says enough.
    pub sleepless: Vec<u64>,
    pub steady: Steady,
    /// How many plans came before.
    pub generation: u32,
}

impl Plan {
    pub fn interpreted(program: &Program) -> Self {
        Self {
            tiers: vec![Tier::Interpreted; program.enables.len()],
            sleepless: vec![0; program.enables.len() / 64],
            steady: Steady::default(),
            generation: 0,
        }
    }

    /// A better plan, and the nanoseconds that it would have saved.
    pub fn improved(&self, program: &Program, profile: &Profile, runs: &[u64]) -> (Self, f32) {
        let (tiers, sleepless) = (self.tiers.clone(), self.sleepless.clone());
        let mut plan = Self { tiers, sleepless, steady: Steady::default(), generation: self.generation + 1 };
        // Less is expected of each new set of assumptions, so a design that defeats them is soon left alone.
        let mut saved = SHORTCUT_SAVING * runs[self.tiers.len()] as f32 / (1 << self.generation.min(24)) as f32;
        for (stage, &passes) in profile.passes.iter().enumerate().filter(|(_, passes)| **passes > 0) {
            let words = &program.stages.blocks[stage];
            for (block, &runs) in runs.iter().enumerate().take(words.end * 64).skip(words.start * 64) {
                let (size, rate) = (program.block(block).len(), runs as f32 / passes as f32);
                let wanted = match rate {
                    _ if rate > BUSY => Tier::Always,
                    _ if rate > RARE => Tier::WhenAwake,
                    _ => Tier::Interpreted,
                };
                plan.tiers[block] = wanted.max(self.tiers[block]);
                saved += passes as f32 * (self.tiers[block].cost(size, rate) - plan.tiers[block].cost(size, rate));
                let is_sleepless = program.enables[block].is_some() && profile.was_never_idle(stage, block);
                plan.sleepless[block / 64] |= u64::from(is_sleepless) << (block % 64);
            }
        }
        (plan, saved.max(0.0))
    }

    /// Any plan that may follow this one.
    pub fn mixed(&self, program: &Program, storage: &Storage, random: &mut fastrand::Rng) -> Self {
        let share = random.f32();
        let steady = program.values(&storage.slots).filter(|_| random.f32() < share).collect();
        let mut plan = Self { steady, ..self.clone() };
        for block in (0..plan.tiers.len()).filter(|&block| !program.block(block).is_empty()) {
            plan.tiers[block] =
                plan.tiers[block].max([Tier::Interpreted, Tier::WhenAwake, Tier::Always][random.usize(..5) / 2]);
            plan.sleepless[block / 64] |=
                u64::from(program.enables[block].is_some() && random.u8(..4) == 0) << (block % 64);
        }
        plan
    }

    /// The number of instructions that need code.
    pub fn size(&self, program: &Program) -> usize {
        let compiled = (0..self.tiers.len()).filter(|&block| self.tiers[block] > Tier::Interpreted);
        compiled.map(|block| program.block(block).len()).sum()
    }

    /// For each word of flags, those that still matter.
    pub fn needed_flags(&self, program: &Program) -> Vec<u64> {
        let mut needed = vec![u64::MAX; program.first_flags.len()];
        for (word, tiers) in self.tiers.chunks(64).enumerate() {
            let always = tiers.iter().rev().fold(0, |bits, &tier| bits << 1 | u64::from(tier == Tier::Always));
            (needed[word], needed[word + program.stages.switches]) = (!always & !self.sleepless[word], !always);
        }
        needed
    }

    /// The blocks of a word in an order that they can run in: by turns those that always run, and the others.
    pub fn phases(&self, program: &Program, word: usize) -> Vec<Vec<usize>> {
        let own_wakes = |bit: usize| {
            let wakes =
                program.instructions[program.block(word * 64 + bit)].iter().flat_map(|it| program.wakes_of(it.result));
            wakes.filter(|wake| wake.word as usize == word).fold(0, |all, Wake { bits, .. }| all | bits)
        };
        let (wakes, mut phase_of): ([u64; 64], _) = (std::array::from_fn(own_wakes), [0; 64]);
        let mut phases = Vec::<Vec<usize>>::new();
        for bit in (0..64).filter(|bit| !program.block(word * 64 + bit).is_empty()) {
            // Two blocks keep their order if either reads what the other writes.
            let linked = (0..bit).filter(|&other| (wakes[other] >> bit | wakes[bit] >> other) & 1 == 1);
            let earliest = linked.map(|other| phase_of[other]).max().unwrap_or(0);
            let phase = earliest + (earliest + usize::from(self.tiers[word * 64 + bit] != Tier::Always)) % 2;
            phase_of[bit] = phase;
            phases.resize_with(phases.len().max(phase + 1), Vec::new);
            phases[phase].push(word * 64 + bit);
        }
        phases
    }
}
