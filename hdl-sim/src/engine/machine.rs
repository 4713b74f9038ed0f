//! Settles a design after its inputs have changed, as an event-driven Verilog simulator would.
//!
//! Each round works out the logic, and then lets every clock that has risen act on the values from before its edge.
//! So a gated clock acts together with its source, and one that a register makes acts a round later.

use std::ops::Range;
use std::sync::Arc;

use super::interpreter::{self, Storage};
use super::limbs::Wide;
use super::program::Program;
use crate::netlist::parts::{Effect, External, Write};
use crate::options::SimOptions;

/// More than a ripple through the widest practical value takes.
const MOST_ROUNDS: usize = 1 << 17;

/// What a design reaches outside itself. It reads values from `slots`.
pub trait Host {
    /// The effect of this number fires.
    fn effect(&mut self, number: usize, effect: &Effect, slots: &[u64]);
    /// A port of the external of this number has changed. Adds the new words of its outputs to `outputs`, by slot.
    fn external(&mut self, number: usize, external: &External, slots: &[u64], outputs: &mut Vec<(u32, u64)>);
}

pub struct Machine {
    program: Arc<Program>,
    #[cfg(feature = "jit")]
    native: super::native::Engine,
    mixing_seed: Option<u64>,
    storage: Storage,
    /// Whether a block may be awake.
    stale: bool,
    /// For each domain, its clock and its reset as they last were.
    levels: Vec<[u64; 2]>,
    fired: Vec<bool>,
    outputs: Vec<(u32, u64)>,
}

impl Machine {
    /// With all state at zero.
    pub fn new(program: Program, memory_words: usize, options: &SimOptions) -> Self {
        let storage = Storage { memory: vec![0; memory_words], ..Storage::default() };
        Self::with_state(program, storage, options.mixing_seed)
    }

    /// Goes on with another program of the same design. The first `kept` words of state stay, and so do the memories.
    pub fn replace(&mut self, program: Program, kept: usize) {
        self.storage.slots.truncate(kept);
        *self = Self::with_state(program, std::mem::take(&mut self.storage), self.mixing_seed);
    }

    /// No clock or reset that is high in the next round counts as having risen.
    pub fn skip_edges(&mut self) {
        self.levels.fill([1; 2]);
    }

    fn with_state(program: Program, mut storage: Storage, mixing_seed: Option<u64>) -> Self {
        storage.slots.resize(program.state_words, 0);
        storage.slots.extend(&program.constants);
        storage.slots.resize(program.slots, 0);
        storage.wides = program.wides.iter().map(|&(op, width)| Wide::new(op, width)).collect();
        storage.flags.clone_from(&program.first_flags);
        storage.runs = vec![0; program.enables.len() + 1];
        let program = Arc::new(program);
        Self {
            #[cfg(feature = "jit")]
            native: super::native::Engine::new(&program, mixing_seed),
            mixing_seed,
            storage,
            stale: true,
            // A clock that starts high has no edge. A reset that does has.
            levels: vec![[1, 0]; program.domains.len()],
            fired: vec![false; program.domains.len()],
            outputs: Vec::new(),
            program,
        }
    }

    pub fn slots(&self) -> &[u64] {
        &self.storage.slots
    }

    /// The slots of each value that was asked for.
    pub fn observed(&self) -> &[Vec<u32>] {
        &self.program.observed
    }

    /// The first word of state of each place that can be forced.
    pub fn forced(&self) -> &[u32] {
        &self.program.forced
    }

    pub fn effects(&self) -> &[Effect] {
        &self.program.effects
    }

    /// Writes a word of state that no edge writes.
    #[inline]
    pub fn store(&mut self, slot: u32, value: u64) {
        if std::mem::replace(&mut self.storage.slots[slot as usize], value) != value {
            self.wake_readers(slot as usize);
        }
    }

    /// Writes a word of state that may be a register's. That takes its next value at the next edge, changed or not.
    pub fn overwrite(&mut self, slot: u32, value: u64) {
        self.store(slot, value);
        for domain in &self.program.stages.blocks[1..] {
            self.storage.flags[domain.clone()].copy_from_slice(&self.program.first_flags[domain.clone()]);
        }
    }

    #[inline(always)]
    fn wake_readers(&mut self, source: usize) {
        self.stale |= interpreter::wake(&self.program, source, &mut self.storage.flags);
    }

    pub fn memory(&self, memory: u32) -> &[u64] {
        &self.storage.memory[self.extent(memory)]
    }

    pub fn memory_mut(&mut self, memory: u32) -> &mut [u64] {
        self.wake_readers(self.program.first_temporary + memory as usize);
        let extent = self.extent(memory);
        &mut self.storage.memory[extent]
    }

    fn extent(&self, memory: u32) -> Range<usize> {
        let memory = self.program.memories[memory as usize];
        memory.start..memory.start + memory.depth as usize * memory.stride
    }

    /// Returns false if the design never comes to rest.
    #[must_use]
    pub fn settle(&mut self, host: &mut dyn Host) -> bool {
        let mut rounds = 0;
        while rounds < MOST_ROUNDS {
            rounds += 1;
            if std::mem::take(&mut self.stale) {
                self.run_stage(0);
            }
            if self.follow_feedback() {
                continue;
            }
            let edge = self.find_edges();
            if edge {
                self.run_effects(host);
                self.run_writes();
            }
            self.run_externals(host);
            if edge {
                self.run_registers();
            } else if self.outputs.is_empty() {
                return true;
            }
            if !self.outputs.is_empty() {
                self.store_outputs();
            }
        }
        false
    }

    /// Outputs of externals change together with registers. Of several values for one, only the last shows.
    fn store_outputs(&mut self) {
        self.outputs.reverse();
        self.outputs.sort_by_key(|output| output.0);
        self.outputs.dedup_by_key(|output| output.0);
        while let Some((slot, value)) = self.outputs.pop() {
            self.store(slot, value);
        }
    }

    /// Runs `task` for each bit of a stage that is awake. It returns whether that stays awake.
    #[inline(always)]
    fn sweep(&mut self, stage: Range<usize>, mut task: impl FnMut(&mut Self, usize) -> bool) {
        let mut word = stage.start;
        while word < stage.end {
            let mut bits = self.storage.flags[word];
            if bits != 0 {
                self.storage.flags[word] = 0;
            }
            while bits != 0 {
                let bit = bits.trailing_zeros();
                bits &= bits - 1;
                if task(self, (word - stage.start) * 64 + bit as usize) {
                    self.storage.flags[word] |= 1 << bit;
                }
            }
            word += 1;
        }
    }

    fn follow_feedback(&mut self) -> bool {
        let mut changed = false;
        self.sweep(self.program.stages.feedback.clone(), |this, index| {
            let (slot, source) = this.program.feedback[index];
            let value = this.storage.slots[source as usize];
            changed |= this.storage.slots[slot as usize] != value;
            this.store(slot, value);
            false
        });
        changed
    }

    fn find_edges(&mut self) -> bool {
        let (slots, mut any): (&[u64], _) = (&self.storage.slots, false);
        for (index, domain) in self.program.domains.iter().enumerate() {
            let now =
                [slots[domain.clock as usize], if let Some(reset) = domain.reset { slots[reset as usize] } else { 0 }];
            let before = std::mem::replace(&mut self.levels[index], now);
            self.fired[index] = now[0] > before[0] || now[1] > before[1];
            any |= self.fired[index];
        }
        any
    }

    fn run_effects(&mut self, host: &mut dyn Host) {
        self.sweep(self.program.stages.effects.clone(), |this, index| {
            let effect = &this.program.effects[index];
            let fires = this.storage.slots[effect.fires as usize] != 0;
            if fires && this.fired[effect.domain as usize] {
                host.effect(index, effect, &this.storage.slots);
            }
            fires
        });
    }

    fn run_writes(&mut self) {
        self.sweep(self.program.stages.writes.clone(), |this, index| {
            let &Write { domain, enable, memory, address, ref data, ref mask } = &this.program.writes[index];
            let (slots, layout) = (&this.storage.slots, this.program.memories[memory as usize]);
            let (enabled, address) = (slots[enable as usize] != 0, slots[address as usize]);
            if enabled && this.fired[domain as usize] && address < layout.depth {
                let entry = &mut this.storage.memory[layout.start + address as usize * layout.stride..];
                let mut changes = 0;
                for ((word, &data), &mask) in entry.iter_mut().zip(data).zip(mask) {
                    let change = (*word ^ slots[data as usize]) & slots[mask as usize];
                    *word ^= change;
                    changes |= change;
                }
                if changes != 0 {
                    this.wake_readers(this.program.first_temporary + memory as usize);
                }
            }
            enabled
        });
    }

    fn run_externals(&mut self, host: &mut dyn Host) {
        self.sweep(self.program.stages.externals.clone(), |this, index| {
            host.external(index, &this.program.externals[index], &this.storage.slots, &mut this.outputs);
            false
        });
    }

    fn run_registers(&mut self) {
        let mut domain = 0;
        while domain < self.fired.len() {
            if self.fired[domain] {
                self.run_stage(1 + domain);
                self.stale = true;
            }
            domain += 1;
        }
    }

    #[inline(always)]
    fn run_stage(&mut self, stage: usize) {
        #[cfg(feature = "jit")]
        self.native.run_stage(&mut self.storage, stage);
        #[cfg(not(feature = "jit"))]
        interpreter::run_stage(&self.program, &mut self.storage, stage);
    }
}
