//! Runs a design cycle by cycle as a proof has found it to run: from any state, and with clocks that tick in any order.

use std::collections::BTreeMap;

use hdl_core::ir::{Constant, EffectId};
use hdl_core::report::Result;

use super::Simulation;
use crate::clocks::TICKS_PER_NANOSECOND;
use crate::netlist::place::{InstanceIndex, Place};
use crate::reading::{Reading, words_of};

impl Simulation {
    /// Starts again, with a switch at each of the `forced` places. What is deposited before the first cycle is no edge.
    pub fn prepare_replay(&mut self, forced: Vec<Place>) {
        self.request.forced = forced;
        self.rebuild();
        self.keep_history();
    }

    /// Sets an input of the top, a register, or what a synchronous read holds. It shows when the next cycle begins.
    pub fn deposit(&mut self, place: Place, value: Constant) {
        for (word, slot) in
            words_of(value, self.type_of(place)).into_iter().zip(self.hierarchy.slot(place.0, place.1)..)
        {
            self.machine.overwrite(slot, word);
        }
    }

    /// Gives each forced place a value, or releases it, and lets the logic follow.
    pub fn begin_cycle(&mut self, forced: impl Iterator<Item = Option<Constant>>) -> Result<()> {
        for (number, value) in forced.enumerate() {
            let bits = words_of(value.unwrap_or(Constant::ZERO), self.type_of(self.request.forced[number]));
            let setting = [u64::from(value.is_some())].into_iter().chain(bits);
            setting.zip(self.machine.forced()[number]..).for_each(|(word, slot)| self.machine.store(slot, word));
        }
        self.settle()
    }

    /// Takes these clock inputs to their levels, all at once, and back.
    pub fn end_cycle(&mut self, edges: &[(Place, bool)]) -> Result<()> {
        self.history.sample(self.machine.slots());
        for is_back in [false, true] {
            self.move_to(self.time + 5 * TICKS_PER_NANOSECOND)?;
            edges.iter().for_each(|&(port, level)| self.deposit(port, (level != is_back).into()));
            self.settle()?;
        }
        self.clocks[0].rises += 1;
        Ok(())
    }

    /// How often each effect has fired, of those that have.
    pub fn fired(&self) -> BTreeMap<(InstanceIndex, EffectId), u64> {
        let counts = self.machine.effects().iter().zip(&self.outside.counts).filter(|(_, count)| **count > 0);
        counts.map(|(effect, &count)| ((effect.instance, effect.source), count)).collect()
    }

    /// The rows of the text waveform, as they stand.
    pub fn watched(&self) -> impl Iterator<Item = (String, Reading)> {
        let (observed, slots) = (self.machine.observed(), self.machine.slots());
        self.history
            .rows
            .iter()
            .map(|row| (row.name.clone(), Reading::of_slots(row.ty, &observed[row.observed], slots)))
    }
}
