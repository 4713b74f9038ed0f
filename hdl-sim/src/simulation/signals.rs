//! Reads, drives and forces signals.

use hdl_core::ir::{Signal, SignalKind, Type};
use hdl_core::report::{Diagnostic, Result};
use num_bigint::BigInt;

use super::{Simulation, random_words, words_for};
use crate::engine::schedule;
use crate::history::Row;
use crate::netlist::flatten;
use crate::netlist::place::Place;
use crate::paths;
use crate::reading::Reading;

impl Simulation {
    pub(crate) fn port(&self, position: usize) -> &Signal {
        let top = self.hierarchy.module(0);
        &top.signals[top.ports[position]]
    }

    pub(crate) fn port_words(&self, position: usize) -> impl Iterator<Item = u64> {
        self.machine.observed()[position].iter().map(|&slot| self.machine.slots()[slot as usize])
    }

    /// Gives an input new words. They take effect with [`Self::settle`].
    pub(crate) fn drive(&mut self, position: usize, words: &[u64]) {
        let first = self.hierarchy.slot(0, self.hierarchy.module(0).ports[position]);
        words.iter().zip(first..).for_each(|(&word, slot)| self.machine.store(slot, word));
    }

    /// Gives each input that is no clock, reset or parameter a new random value.
    pub fn randomise_inputs(&mut self, random: &mut fastrand::Rng) -> Result<()> {
        for position in 0..self.hierarchy.module(0).ports.len() {
            let Signal { kind, ty, .. } = *self.port(position);
            let is_reset = self.resets.iter().any(|reset| reset.0 == position);
            let is_fixed = is_reset || self.port(position).parameter().is_some();
            if kind == SignalKind::Input && ty != Type::CLOCK && !ty.is_analog() && !is_fixed {
                let first = self.hierarchy.slot(0, self.hierarchy.module(0).ports[position]);
                for (word, slot) in random_words(random, ty.width()).zip(first..) {
                    self.machine.store(slot, word);
                }
            }
        }
        self.settle()
    }

    pub(super) fn type_of(&self, (instance, signal): Place) -> Type {
        self.hierarchy.module(instance).signals[signal].ty
    }

    pub(super) fn rebuild(&mut self) {
        let program = schedule(flatten(&self.hierarchy, &self.request), &self.hierarchy.memories);
        self.machine.replace(program, self.hierarchy.state_words as usize);
        self.history.locate(self.machine.observed());
    }

    /// The position of a path among the observed values.
    fn find(&self, path: &str) -> Result<(Place, usize)> {
        let place = paths::signal(&self.hierarchy, path)?;
        let position = self.observed.get(&place).copied();
        let hidden =
            || Diagnostic::error(format!("`{path}` cannot be reached in an optimised simulation: only ports can"));
        Ok((place, position.ok_or_else(hidden)?))
    }

    /// The value of any named signal.
    pub fn peek(&self, path: &str) -> Result<Reading> {
        let (place, position) = self.find(path)?;
        Ok(Reading::of_slots(self.type_of(place), &self.machine.observed()[position], self.machine.slots()))
    }

    /// The number of entries of a memory.
    pub(crate) fn depth(&self, path: &str) -> Result<u64> {
        Ok(self.hierarchy.memories[paths::memory(&self.hierarchy, path)? as usize].depth)
    }

    /// Drives an input of the top.
    pub fn poke(&mut self, path: &str, value: &BigInt) -> Result<()> {
        let (place, position) = self.find(path)?;
        if position >= self.hierarchy.module(0).ports.len() || self.port(position).kind != SignalKind::Input {
            let diagnostic = Diagnostic::error(format!("cannot poke `{path}`: it is not an input of the top"));
            return Err(diagnostic.help("`force` overrides any signal").into());
        }
        self.drive(position, &words_for(path, value, self.type_of(place))?);
        self.settle()
    }

    /// Adds a named signal to the text waveform.
    pub fn watch(&mut self, path: &str) -> Result<()> {
        let (place, observed) = self.find(path)?;
        self.history.add(Row { name: path.into(), ty: self.type_of(place), observed });
        self.history.locate(self.machine.observed());
        Ok(())
    }

    /// The watched signals as text, over the last `cycles` and now.
    pub fn waveform(&self, cycles: usize) -> String {
        self.history.draw(cycles, self.cycle(), self.machine.slots())
    }

    /// Wires are gone from a program, so the first force of a signal makes a new one, with a switch in that place.
    pub(crate) fn force(&mut self, path: &str, value: &BigInt) -> Result<()> {
        let (place, _) = self.find(path)?;
        let words = words_for(path, value, self.type_of(place))?;
        let known = self.request.forced.iter().position(|&it| it == place);
        if known.is_none() {
            let settings =
                Vec::from_iter(self.request.forced.iter().zip(self.machine.forced()).flat_map(|(&place, &first)| {
                    (first..=first + self.type_of(place).width().div_ceil(64))
                        .map(|slot| (slot, self.machine.slots()[slot as usize]))
                }));
            self.request.forced.push(place);
            self.rebuild();
            self.machine.skip_edges();
            settings.into_iter().for_each(|(slot, word)| self.machine.store(slot, word));
            self.settle()?;
        }
        let switch = self.machine.forced()[known.unwrap_or(self.request.forced.len() - 1)];
        [1].into_iter().chain(words).zip(switch..).for_each(|(word, slot)| self.machine.store(slot, word));
        self.settle()
    }

    /// As in Verilog, a register keeps the forced value until its next edge.
    pub(crate) fn release(&mut self, path: &str) -> Result<()> {
        let (place @ (instance, signal), _) = self.find(path)?;
        let switch = self.request.forced.iter().position(|&it| it == place).map(|at| self.machine.forced()[at]);
        let Some(switch) = switch.filter(|&switch| self.machine.slots()[switch as usize] == 1) else {
            return Err(Diagnostic::error(format!("cannot release `{path}`: it is not forced")).into());
        };
        if let SignalKind::Register(_) = self.hierarchy.module(instance).signals[signal].kind {
            for word in 0..self.type_of(place).width().div_ceil(64) {
                let value = self.machine.slots()[(switch + 1 + word) as usize];
                self.machine.overwrite(self.hierarchy.slot(instance, signal) + word, value);
            }
        }
        self.machine.store(switch, 0);
        self.settle()
    }
}
