//! Repeats the solver's run in the simulator, which shares none of the encoding. Nothing is reported that it denies.

use std::collections::BTreeMap;
use std::path::Path;

use hdl_core::ir::{Check, Constant, EffectId, EffectKind, SignalKind};
use hdl_core::report::{Diagnostic, Error, Result};
use hdl_sim::flat::{self, Hierarchy, InstanceIndex};
use hdl_sim::{Reading, Simulation};

use crate::miter::SIDES;
use crate::smt::{Outcome, Unrolling};
use crate::system::{Event, Goal, Origins};

/// A waveform shows this many cycles, and this many registers beside the ports.
const CYCLES_SHOWN: usize = 24;
const REGISTERS_SHOWN: usize = 16;

/// A run as the solver gave it. Its lists follow those of the [`Origins`].
pub struct Run {
    registers: Vec<Constant>,
    steps: Vec<Step>,
}

struct Step {
    ports: Vec<Constant>,
    ticks: Vec<bool>,
    open_values: Vec<Option<Constant>>,
    /// For each read, its address, and the word that was there at the start.
    reads: Vec<(Constant, Constant)>,
}

/// What the simulator made of a run.
pub struct Replay {
    /// What it says of the last cycle. A cover gives nothing.
    pub failure: Option<Diagnostic>,
    pub waveform: String,
    /// What else one must know to follow it.
    pub notes: Vec<String>,
    pub values: Vec<BTreeMap<String, Reading>>,
}

impl Run {
    /// The one that was just found.
    pub fn fetch(unrolling: &mut Unrolling<'_>) -> Outcome<Self> {
        let origins = &unrolling.system.origins;
        let registers = unrolling.values(origins.registers.iter().map(|register| register.1), 0)?;
        let steps = (0..unrolling.steps).map(|step| {
            let ticks = unrolling.values(origins.clocks.iter().map(|clock| clock.ticks), step)?;
            let open = unrolling.values(origins.open_values.iter().flat_map(|it| [it.condition, it.value]), step)?;
            let addresses = unrolling.values(origins.reads.iter().map(|read| read.address), step)?;
            Ok(Step {
                ports: unrolling.values(origins.ports.iter().map(|port| port.1), step)?,
                ticks: ticks.iter().map(|ticks| ticks.bit(0)).collect(),
                open_values: open.chunks(2).map(|pair| pair[0].bit(0).then_some(pair[1])).collect(),
                reads: addresses.into_iter().zip(unrolling.first_words(step)?).collect(),
            })
        });
        Ok(Self { registers, steps: steps.collect::<Outcome<_>>()? })
    }

    /// It is an error unless `goal` happens in the last cycle, and no check fails before.
    pub fn replay(&self, hierarchy: &Hierarchy, origins: &Origins, goal: Goal, wave: Option<&Path>) -> Result<Replay> {
        let mut simulation = self.start(hierarchy, origins, goal)?;
        wave.map_or(Ok(()), |file| simulation.record_wave(file))?;
        let (last, mut values) = (self.steps.len() - 1, Vec::new());
        let denied = |error: Error| denial(goal, error.diagnostics()[0].message());
        for (cycle, step) in self.steps.iter().enumerate() {
            origins.ports.iter().zip(&step.ports).for_each(|(port, &value)| simulation.deposit(port.0, value));
            let forced = origins.open_values.iter().zip(&step.open_values).filter(|(open, _)| open.place.is_some());
            simulation.begin_cycle(forced.map(|(_, &value)| value)).map_err(denied)?;
            values.push(simulation.watched().collect());
            if cycle < last {
                simulation.end_cycle(&self.edges(origins, cycle, None)).map_err(denied)?;
            }
        }
        let waveform = simulation.waveform(CYCLES_SHOWN - 1);
        let failure = self.finish(simulation, hierarchy, origins, goal)?;
        let mut notes = self.notes(hierarchy, origins, goal);
        notes.extend(wave.map(|file| format!("every signal is in `{}`", file.display())));
        Ok(Replay { failure, waveform, notes, values })
    }

    fn start(&self, hierarchy: &Hierarchy, origins: &Origins, goal: Goal) -> Result<Simulation> {
        let externals = hierarchy.circuit.modules.values().filter_map(|module| module.external.as_ref());
        let options =
            externals.fold(hdl_sim::SimOptions::default(), |options, it| options.model(it.name.as_str(), |_| ()));
        let mut simulation = Simulation::new(hierarchy.circuit.clone(), &options)?;
        simulation.prepare_replay(origins.open_values.iter().filter_map(|open| open.place).collect());
        if let Event::Difference(output) = goal.event {
            SIDES.iter().try_for_each(|side| simulation.watch(&format!("{side}.{output}")))?;
        }
        let mut registers = Vec::from_iter(origins.registers.iter().map(|register| register.0));
        registers.retain(|it| matches!(hierarchy.module(it.0).signals[it.1].kind, SignalKind::Register(_)));
        registers.sort_unstable();
        for &place in registers.iter().take(REGISTERS_SHOWN) {
            // A register that has no path of its own is only missing from the picture.
            _ = flat::signal_path(hierarchy, place).map(|path| simulation.watch(&path));
        }
        origins.clocks.iter().for_each(|clock| simulation.deposit(clock.port, (!clock.level).into()));
        origins.registers.iter().zip(&self.registers).for_each(|(it, &value)| simulation.deposit(it.0, value));
        for (read, &(address, word)) in self.steps.iter().flat_map(|step| origins.reads.iter().zip(&step.reads)) {
            if let Some(address) = address.to_u64().filter(|&it| it < hierarchy.memories[read.memory as usize].depth) {
                simulation.store_entry(read.memory, address, &word.to_biguint().into())?;
            }
        }
        Ok(simulation)
    }

    /// The ports of the clocks that tick in a cycle, with the levels that they go to. The clock `also` ticks anyway.
    fn edges(&self, origins: &Origins, cycle: usize, also: Option<usize>) -> Vec<(flat::Place, bool)> {
        let ticking =
            origins.clocks.iter().enumerate().filter(|it| self.steps[cycle].ticks[it.0] || also == Some(it.0));
        ticking.map(|(_, clock)| (clock.port, clock.level)).collect()
    }

    fn finish(
        &self,
        mut sim: Simulation,
        hierarchy: &Hierarchy,
        origins: &Origins,
        goal: Goal,
    ) -> Result<Option<Diagnostic>> {
        let cycle = self.steps.len() - 1;
        let before = sim.fired();
        let outputs = match goal.event {
            Event::Difference(name) => Some(SIDES.map(|side| sim.peek(&format!("{side}.{name}")))),
            Event::Effect { .. } => None,
        };
        let outcome = sim.end_cycle(&self.edges(origins, cycle, clock_of(goal)));
        sim.finish_wave()?;
        let fired =
            Vec::from_iter(sim.fired().into_iter().filter(|it| before.get(&it.0) != Some(&it.1)).map(|it| it.0));
        let kind = |(instance, effect): (InstanceIndex, EffectId)| hierarchy.module(instance).effects[effect].kind;
        if fired.iter().any(|&effect| matches!(kind(effect), EffectKind::Check(Check::Assume, _))) {
            return Err(denial(goal, "an assumption fails").into());
        }
        match (goal.event, outputs) {
            (Event::Difference(name), Some([Ok(left), Ok(right)])) if differ(&left, &right) => {
                let message = format!("the designs differ: `{name}` is {left} on the left and {right} on the right");
                Ok(Some(Diagnostic::error(message).at(goal.locator, "").note(format!("in cycle {cycle}"))))
            }
            (Event::Effect { instance, effect, .. }, _) if fired.contains(&(instance, effect)) => {
                Ok(match kind((instance, effect)) {
                    EffectKind::Check(Check::Cover, _) => None,
                    EffectKind::Stop(_) => sim.stop_report().cloned(),
                    _ => outcome.err().map(|error| error.diagnostics()[0].clone()),
                })
            }
            _ => Err(denial(goal, "it does not happen").into()),
        }
    }

    fn notes(&self, hierarchy: &Hierarchy, origins: &Origins, goal: Goal) -> Vec<String> {
        let cycles = |holds: &dyn Fn(usize) -> bool| {
            let cycles = Vec::from_iter((0..self.steps.len()).filter(|&it| holds(it)).map(|it| it.to_string()));
            (!cycles.is_empty())
                .then(|| format!("cycle{} {}", if cycles.len() > 1 { "s" } else { "" }, cycles.join(", ")))
        };
        let mut notes = Vec::new();
        for (number, clock) in origins.clocks.iter().enumerate().filter(|_| origins.clocks.len() > 1) {
            let is_last = |cycle| cycle + 1 == self.steps.len() && clock_of(goal) == Some(number);
            let when = cycles(&|cycle| self.steps[cycle].ticks[number] || is_last(cycle));
            let name = flat::signal_path(hierarchy, clock.port).unwrap_or_default();
            notes.push(format!("`{name}` ticks in {}", when.as_deref().unwrap_or("no cycle")));
        }
        for (number, open) in origins.open_values.iter().enumerate() {
            let place = if open.locator.is_known() { format!(" ({})", open.locator) } else { String::new() };
            let when = cycles(&|cycle| self.steps[cycle].open_values[number].is_some());
            notes.extend(
                when.map(|when| format!("in {when}, the solver chose the value of {}{place}", open.description)),
            );
        }
        notes
    }
}

/// In their bits: one may be signed and the other not.
fn differ(left: &Reading, right: &Reading) -> bool {
    let bits = |value: &Reading| Constant::wrapping(&value.to_bigint(), value.width() as u32);
    bits(left) != bits(right)
}

fn clock_of(goal: Goal) -> Option<usize> {
    if let Event::Effect { clock, .. } = goal.event { Some(clock) } else { None }
}

fn denial(goal: Goal, why: &str) -> Diagnostic {
    Diagnostic::error("internal error: the simulator does not repeat the run that the solver found")
        .at(goal.locator, "the run is for this")
        .note(format!("in the simulator: {why}"))
        .note("this is a fault of `hdl` or of the solver, and says nothing about the design")
}
