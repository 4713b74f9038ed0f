//! Repeats the solver's run in the simulator, which shares none of the encoding. Nothing is reported that it denies.

use std::collections::BTreeMap;
use std::path::Path;

use hdl_core::ir::{Check, Constant, EffectKind, SignalKind};
use hdl_core::report::{Diagnostic, Error, Result};
use hdl_sim::flat::{self, Place};
use hdl_sim::{Reading, SimOptions, Simulation};

use crate::miter::SIDES;
use crate::run::Run;
use crate::system::{Event, Goal};

/// A waveform shows this many cycles, and this many registers beside the ports.
const CYCLES_SHOWN: usize = 24;
const REGISTERS_SHOWN: usize = 16;
const INNER_ASSUMPTION: &str =
    "only the top may assume: keep to this, assume it there too, or set `ProofOptions::assume_in_instances`";

/// What the simulator made of a run.
pub struct Replay {
    pub goal: Goal,
    /// What it says of the last cycle. A cover gives nothing.
    pub failure: Option<Diagnostic>,
    pub waveform: String,
    pub notes: Vec<String>,
    pub values: Vec<BTreeMap<String, Reading>>,
}

/// It is an error unless the goal happens in the last cycle, and no check fails before.
pub fn replay(run: &Run<'_>, wave: Option<&Path>) -> Result<Replay> {
    let (origins, mut simulation, mut values) = (&run.system.origins, start(run)?, Vec::new());
    wave.map_or(Ok(()), |file| simulation.record_wave(file))?;
    let denied = |error: Error| denial(run.goal, error.diagnostics()[0].message());
    for (cycle, step) in run.steps.iter().enumerate() {
        origins.ports.iter().zip(&step.ports).for_each(|(port, &value)| simulation.deposit(port.0, value));
        let forced = origins.open_values.iter().zip(&step.open_values).filter(|(open, _)| open.place.is_some());
        simulation.begin_cycle(forced.map(|(_, &value)| value)).map_err(denied)?;
        values.push(simulation.watched().collect());
        if cycle + 1 < run.steps.len() {
            simulation.end_cycle(&edges(run, cycle)).map_err(denied)?;
        }
    }
    let waveform = simulation.waveform(CYCLES_SHOWN - 1);
    let failure = finish(run, simulation)?;
    let mut notes = run.notes();
    notes.extend(wave.map(|file| format!("every signal is in `{}`", file.display())));
    Ok(Replay { goal: run.goal, failure, waveform, notes, values })
}

fn start(run: &Run<'_>) -> Result<Simulation> {
    let (hierarchy, origins) = (run.hierarchy, &run.system.origins);
    let externals = hierarchy.circuit.modules.values().filter_map(|module| module.external.as_ref());
    let options = externals.fold(SimOptions::default(), |options, it| options.model(it.name.as_str(), |_| ()));
    let mut simulation = Simulation::new(hierarchy.circuit.clone(), &options)?;
    simulation.prepare_replay(origins.open_values.iter().filter_map(|open| open.place).collect());
    if let Event::Difference(output) = run.goal.event {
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
    origins.registers.iter().zip(&run.registers).for_each(|(it, &value)| simulation.deposit(it.0, value));
    for (read, &(address, word)) in run.steps.iter().flat_map(|step| origins.reads.iter().zip(&step.reads)) {
        if let Some(address) = address.to_u64().filter(|&it| it < hierarchy.memories[read.memory as usize].depth) {
            simulation.store_entry(read.memory, address, &word.to_biguint().into())?;
        }
    }
    Ok(simulation)
}

/// The ports of the clocks that tick in a cycle, with the levels that they go to.
fn edges(run: &Run<'_>, cycle: usize) -> Vec<(Place, bool)> {
    let ticking = run.system.origins.clocks.iter().enumerate().filter(|&(clock, _)| run.ticks(clock, cycle));
    ticking.map(|(_, clock)| (clock.port, clock.level)).collect()
}

/// Ends the last cycle, and gives the failure in it.
fn finish(run: &Run<'_>, mut simulation: Simulation) -> Result<Option<Diagnostic>> {
    let (goal, cycle, before) = (run.goal, run.steps.len() - 1, simulation.fired());
    let outputs = match goal.event {
        Event::Difference(name) => Some(SIDES.map(|side| simulation.peek(&format!("{side}.{name}")))),
        Event::Effect { .. } => None,
    };
    let failure = simulation.end_cycle(&edges(run, cycle)).err().map(|error| error.diagnostics()[0].clone());
    simulation.finish_wave()?;
    let after = simulation.fired();
    let has_fired = |goal: &Goal| goal.effect().is_some_and(|(effect, _)| before.get(&effect) != after.get(&effect));
    if run.system.assumptions.iter().any(has_fired) {
        return Err(denial(goal, "an assumption fails").into());
    }
    match (goal.event, outputs) {
        (Event::Difference(name), Some([Ok(left), Ok(right)])) if differ(&left, &right) => {
            let message = format!("the designs differ: `{name}` is {left} on the left and {right} on the right");
            Ok(Some(Diagnostic::error(message).at(goal.locator, "").note(format!("in cycle {cycle}"))))
        }
        (Event::Effect { instance, effect, .. }, _) if has_fired(&goal) => {
            Ok(match run.hierarchy.module(instance).effects[effect].kind {
                EffectKind::Check(Check::Cover, _) => None,
                EffectKind::Check(Check::Assume, _) => failure.map(|failure| failure.help(INNER_ASSUMPTION)),
                EffectKind::Stop(_) => simulation.stop_report().cloned(),
                _ => failure,
            })
        }
        _ => Err(denial(goal, "it does not happen").into()),
    }
}

/// In their bits: one may be signed and the other not.
fn differ(left: &Reading, right: &Reading) -> bool {
    let bits = |value: &Reading| Constant::wrapping(&value.to_bigint(), value.width() as u32);
    bits(left) != bits(right)
}

fn denial(goal: Goal, why: &str) -> Diagnostic {
    Diagnostic::error("internal error: the simulator does not repeat the run that the solver found")
        .at(goal.locator, "the run is for this")
        .note(format!("in the simulator: {why}"))
        .note("this is a fault of `hdl` or of the solver, and says nothing about the design")
}
