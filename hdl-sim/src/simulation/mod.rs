//! A running design.

mod memories;
mod replay;
mod signals;
mod start;
mod time;

use std::path::Path;

use hdl_core::ir::{Check, EffectKind, Piece, Type};
use hdl_core::report::{Diagnostic, Result};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::clocks::Clock;
use crate::cover::Cover;
use crate::engine::Machine;
use crate::history::History;
use crate::netlist::Request;
use crate::netlist::graph::word_widths;
use crate::netlist::hierarchy::Hierarchy;
use crate::netlist::place::Place;
use crate::outside::{Moment, Outside};
use crate::reading::encode;
use crate::wave::Wave;

/// A running design, known only by its circuit. [`Simulator`](crate::Simulator) adds the Rust types of its ports.
///
/// After an error that the design caused, it does not run on.
pub struct Simulation {
    hierarchy: Hierarchy,
    /// Its first observed places are the top's ports.
    request: Request,
    observed: FxHashMap<Place, usize>,
    machine: Machine,
    outside: Outside,
    /// The first is the one that cycles are counted on.
    clocks: Vec<Clock>,
    /// The position of each reset among the ports, and the level that resets.
    resets: Vec<(usize, bool)>,
    time: u64,
    pub(crate) seed: u64,
    pub(crate) random: fastrand::Rng,
    history: History,
    wave: Option<Wave>,
}

impl Simulation {
    pub(crate) fn settle(&mut self) -> Result<()> {
        let (time, cycle) = (self.time, self.clocks[0].rises - self.clocks[0].high as u64);
        if !self.machine.settle(&mut Moment { outside: &mut self.outside, hierarchy: &self.hierarchy, time, cycle }) {
            let diagnostic = Diagnostic::error(format!("the design does not come to rest in cycle {cycle}"));
            self.outside
                .failures
                .push(diagnostic.note("a clock, an asynchronous reset or a model keeps changing itself"));
        }
        if self.outside.failures.is_empty() { Ok(()) } else { Err(self.outside.failures.iter().cloned().collect()) }
    }

    /// The number of rising edges of the main clock so far, those of resets included.
    pub(crate) fn cycle(&self) -> u64 {
        self.clocks[0].rises
    }

    /// The exit code, once the design has stopped itself.
    pub fn exit_code(&self) -> Option<i32> {
        self.outside.stop.as_ref().map(|(code, _)| *code)
    }

    /// Where and how the design has stopped itself, once it has.
    pub fn stop_report(&self) -> Option<&Diagnostic> {
        self.outside.stop.as_ref().map(|(_, report)| report)
    }

    /// What the design has printed and nobody has taken yet.
    pub fn printed(&mut self) -> &mut Vec<u8> {
        &mut self.outside.printed
    }

    pub(crate) fn coverage(&self) -> Vec<Cover> {
        let covers = self.machine.effects().iter().enumerate().filter_map(|(number, effect)| {
            let source = &self.hierarchy.module(effect.instance).effects[effect.source];
            let text = source.text.iter().map(|piece| if let Piece::Text(text) = piece { text.as_str() } else { "{}" });
            let label = source.name.map_or_else(|| text.collect(), |name| name.to_string());
            let count = self.outside.counts.get(number).copied().unwrap_or(0);
            let is_cover = matches!(source.kind, EffectKind::Check(Check::Cover, _));
            is_cover.then(|| Cover { instance: self.hierarchy.path(effect.instance), label, count })
        });
        covers.collect()
    }

    /// Records every signal that can be reached from now on, as VCD or FST by the file's extension.
    pub fn record_wave(&mut self, file: &Path) -> Result<()> {
        self.finish_wave()?;
        self.wave = Some(Wave::create(file, &self.hierarchy, &self.observed)?);
        Ok(())
    }

    /// Completes the file. Dropping the simulation does that too, but cannot return an error.
    pub fn finish_wave(&mut self) -> Result<()> {
        self.wave.take().map_or(Ok(()), |wave| wave.finish(self.time, &self.machine))
    }
}

impl Drop for Simulation {
    fn drop(&mut self) {
        if let Err(error) = self.finish_wave() {
            eprintln!("{error}");
        }
    }
}

fn random_words(random: &mut fastrand::Rng, width: u32) -> impl Iterator<Item = u64> {
    word_widths(width).map(|width| random.u64(..) >> (64 - width))
}

fn words_for(what: &str, value: &BigInt, ty: Type) -> Result<Vec<u64>> {
    Ok(encode(value, ty).map_err(|why| Diagnostic::error(why).note(format!("the value is for `{what}`")))?)
}
