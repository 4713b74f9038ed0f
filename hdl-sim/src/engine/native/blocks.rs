//! Words of blocks in Cranelift's instructions: which run, and whom they wake.

use std::ops::Range;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::plan::{Plan, Tier};
use super::speculation::{Fate, Shortcut};
use super::translator::Translator;

const MOST_WAKES_WITHOUT_BRANCH: usize = 4;

fn bits_of(blocks: &[usize]) -> u64 {
    blocks.iter().fold(0, |bits, block| bits | 1 << (block % 64))
}

impl Translator<'_> {
    /// The whole function. `needed` are the plan's [`needed_flags`](Plan::needed_flags).
    pub fn words(mut self, plan: &Plan, needed: &[u64], words: Range<usize>) {
        for word in words {
            if plan.sleepless[word] != 0 {
                self.change_word(self.flags, word, |code, old| code.ins().bor_imm(old, plan.sleepless[word] as i64));
            }
            for phase in plan.phases(self.program, word).iter().filter(|phase| !phase.is_empty()) {
                if plan.tiers[phase[0]] == Tier::Always {
                    self.busy(plan, phase, needed);
                } else {
                    self.if_awake(phase, |this| this.sleepers(plan, phase, needed));
                }
            }
        }
        self.code.ins().return_(&[]);
    }

    fn busy(&mut self, plan: &Plan, blocks: &[usize], needed: &[u64]) {
        let in_full = |this: &mut Self| blocks.iter().for_each(|&block| this.block(block, Tier::Always, needed, &[]));
        let Some(Shortcut { assumptions, fates }) = Shortcut::find(self.program, blocks, &plan.steady) else {
            return in_full(self);
        };
        let failed = self.any_differs(&assumptions);
        let size = fates.iter().map(Vec::len).sum::<usize>() as i64;
        let counted = |this: &mut Self| {
            this.change_word(this.runs, this.program.enables.len(), |code, old| code.ins().iadd_imm(old, size));
            in_full(this);
        };
        let short = |this: &mut Self| {
            blocks.iter().zip(&fates).for_each(|(&block, fates)| this.block(block, Tier::Always, needed, fates));
        };
        self.branch(failed, counted, Some(short));
    }

    fn any_differs(&mut self, expected: &[(u32, u64)]) -> Value {
        let [narrow, wide] = [I32, I64].map(|ty| {
            let mut differences = self.number(0, ty);
            for &(slot, value) in expected {
                if self.type_of_slot(slot) == ty {
                    let (found, expected) = (self.word(ty, self.slots, slot as usize), self.number(value, ty));
                    let difference = if value == 0 { found } else { self.code.ins().bxor(found, expected) };
                    differences = self.code.ins().bor(differences, difference);
                }
            }
            self.convert(differences, I64)
        });
        self.code.ins().bor(narrow, wide)
    }

    fn sleepers(&mut self, plan: &Plan, blocks: &[usize], needed: &[u64]) {
        let word = blocks[0] / 64;
        for group in blocks.chunk_by(|&a, &b| plan.tiers[a].max(plan.tiers[b]) == Tier::Interpreted) {
            let body = |this: &mut Self| match plan.tiers[group[0]] {
                Tier::Interpreted => _ = this.call(this.callbacks.run_word, [word as u64, bits_of(group)]),
                _ => {
                    this.change_word(this.flags, word, |code, old| code.ins().band_imm(old, !bits_of(group) as i64));
                    this.change_word(this.runs, group[0], |code, old| code.ins().iadd_imm(old, 1));
                    this.block(group[0], Tier::WhenAwake, needed, &[]);
                }
            };
            if group.len() == blocks.len() { body(self) } else { self.if_awake(group, body) }
        }
    }

    /// The blocks are of one word.
    fn if_awake(&mut self, blocks: &[usize], body: impl FnOnce(&mut Self)) {
        let mut flags = self.word(I64, self.flags, blocks[0] / 64);
        if blocks.iter().any(|&block| self.program.enables[block].is_some()) {
            let switches = self.word(I64, self.flags, blocks[0] / 64 + self.program.stages.switches);
            flags = self.code.ins().band(flags, switches);
        }
        let any = self.code.ins().band_imm(flags, bits_of(blocks) as i64);
        self.seldom(any, body);
    }

    /// An instruction without a fate is computed.
    fn block(&mut self, block: usize, tier: Tier, needed: &[u64], fates: &[Fate]) {
        self.values.clear();
        self.folded.clear();
        for (position, index) in self.program.block(block).enumerate() {
            let (slot, fate) = (self.program.instructions[index].result, fates.get(position).copied());
            let mut value = match fate.unwrap_or(Fate::Computed) {
                Fate::Skipped => continue,
                Fate::Constant(value) => self.number(value, I64),
                Fate::Same(other) => self.read(other),
                Fate::Computed => self.operation(index),
            };
            let is_register = (slot as usize) < self.program.state_words;
            if let Some(enable) = self.program.enables[block].filter(|_| tier == Tier::Always && is_register) {
                let (enable, held) = (self.read(enable), self.read(slot));
                value = self.convert(value, self.type_of(held));
                value = self.code.ins().select(enable, value, held);
            }
            if (slot as usize) < self.program.first_temporary {
                let stored = self.convert(value, self.type_of_slot(slot));
                self.publish(slot, stored, tier, needed);
            }
            match fate {
                Some(Fate::Constant(value)) if !is_register => _ = self.folded.insert(slot, value),
                _ => _ = self.values.insert(slot, value),
            }
        }
    }

    /// Stores a result, and wakes its readers if it has changed.
    fn publish(&mut self, slot: u32, value: Value, tier: Tier, needed: &[u64]) {
        let wakes =
            self.program.wakes_of(slot).iter().map(|wake| (wake.word as usize, wake.bits & needed[wake.word as usize]));
        let wakes = Vec::from_iter(wakes.filter(|&(_, bits)| bits != 0));
        if wakes.is_empty() {
            return self.set_word(self.slots, slot as usize, value);
        }
        let old = self.read(slot);
        let changed = self.code.ins().icmp(IntCC::NotEqual, value, old);
        let store = |this: &mut Self, mask: Option<Value>| {
            this.set_word(this.slots, slot as usize, value);
            for &(word, bits) in &wakes {
                let bits = match mask {
                    Some(mask) => this.code.ins().band_imm(mask, bits as i64),
                    None => this.number(bits, I64),
                };
                let is_switch = word >= this.program.stages.switches;
                this.change_word(this.flags, word, |code, old| {
                    if is_switch { code.ins().bxor(old, bits) } else { code.ins().bor(old, bits) }
                });
            }
        };
        // What a sleeping block reads seldom changes, or it would not sleep. But after a wake, anything may.
        if tier == Tier::Always || wakes.len() > MOST_WAKES_WITHOUT_BRANCH {
            self.seldom(changed, |this| store(this, None));
        } else {
            let mask = self.code.ins().bmask(I64, changed);
            store(self, Some(mask));
        }
    }
}
