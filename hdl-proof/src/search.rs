//! Bounded model checking and k-induction, in one unrolling.
//!
//! Step k is asked whether it can fail after k steps that did not. If it can from the initial state, that refutes the
//! design. If it cannot from any state, no later step can either, and that is the proof.

use std::time::Instant;

use hdl_core::report::{Diagnostic, Result};
use hdl_sim::flat::{self, Hierarchy};

use crate::design::Design;
use crate::encode::{Purpose, encode};
use crate::options::ProofOptions;
use crate::replay::{Replay, Run};
use crate::report::{ProofReport, Verdict, counted};
use crate::smt::{Budget, Halt, Outcome, Unrolling};
use crate::system::{Event, Goal, System};
use crate::terms::Term;
use crate::{miter, twins};

/// Seeks a proof of a design's assertions, and a run to each of its covers.
pub fn check(design: Design, options: &ProofOptions) -> Result<ProofReport> {
    run(design, Purpose::Check, options)
}

/// Seeks a proof that two designs give the same outputs.
pub fn check_equivalent(designs: [Design; 2], options: &ProofOptions) -> Result<ProofReport> {
    run(miter::join(designs)?, Purpose::Compare, options)
}

fn run(design: Design, purpose: Purpose, options: &ProofOptions) -> Result<ProofReport> {
    if options.depth == 0 {
        return Err(Diagnostic::error("the depth of a proof is at least 1").into());
    }
    let hierarchy = Hierarchy::new(design.circuit)?;
    let mut system = encode(&hierarchy, design.resets, purpose, options)?;
    if system.failures.is_empty() && system.covers.is_empty() {
        let top = hierarchy.module(0);
        let lack = if purpose == Purpose::Compare { "output" } else { "`hw_assert!` and no `hw_cover!`" };
        let error = Diagnostic::error(format!("there is nothing to prove: `{}` has no {lack}", top.name));
        return Err(error.at(top.locator, "").into());
    }
    let twins = if purpose == Purpose::Compare { twins::find(&mut system) } else { Vec::new() };
    let budget = Budget { options, began: Instant::now() };
    let mut search = Search { hierarchy: &hierarchy, options, safe_cycles: 0 };
    let outcome = twins::always_equal(&system, twins, budget)
        .and_then(|merged| search.verdict(Unrolling::new(&system, &merged, budget)?));
    outcome.or_else(|halt| match halt {
        Halt::Error(error) => Err(error),
        Halt::Unknown(what) => {
            let reason = Diagnostic::error(format!("unknown: the solver `{}` {what}", options.solver.display()))
                .help("allow more time with `ProofOptions::timeout`, or make the design or the depth smaller");
            let reason = match search.safe_cycles {
                0 => reason,
                cycles => reason.note(format!("nothing fails in the first {}", counted(cycles, "cycle"))),
            };
            Ok(ProofReport::no_proof(Verdict::Unknown, [reason]))
        }
    })
}

struct Search<'a> {
    hierarchy: &'a Hierarchy,
    options: &'a ProofOptions,
    safe_cycles: usize,
}

fn conditions(goals: &[Goal]) -> impl Iterator<Item = Term> {
    goals.iter().map(|goal| goal.happens)
}

impl Search<'_> {
    fn verdict(&mut self, mut unrolling: Unrolling<'_>) -> Outcome<ProofReport> {
        let system = unrolling.system;
        let cycles = system.reset_cycles as usize + self.options.depth as usize;
        let (mut covers, mut reached, mut running) = (system.covers.clone(), String::new(), Vec::new());
        let (mut initial, mut induction, mut obstacle) = (String::new(), system.failures.is_empty().then_some(0), None);
        while unrolling.steps < cycles && !(induction.is_some() && covers.is_empty() && system.assumptions.is_empty()) {
            let step = unrolling.extend();
            if step == 0 {
                initial = unrolling.all(system.initial.iter().copied(), 0);
            }
            if induction.is_none() {
                let fails = unrolling.any(conditions(&system.failures), step, true);
                if unrolling.is_satisfiable(&[&initial, &fails])? {
                    return self.refutation(&mut unrolling);
                }
                self.safe_cycles = step + 1;
                if self.options.induction && !unrolling.is_satisfiable(&[&fails])? {
                    induction = Some(step);
                } else if self.options.induction && step + 1 == cycles {
                    obstacle = Some(self.witness(&mut unrolling, &system.failures, true)?);
                }
            }
            conditions(&system.failures).for_each(|failure| unrolling.assert(failure, step, false));
            if !system.assumptions.is_empty() {
                running.push(unrolling.all(system.running, step));
                if !unrolling.is_satisfiable(&Vec::from_iter(running.iter().chain([&initial]).map(String::as_str)))? {
                    return Ok(vacuity(system, step));
                }
            }
            reached += &self.reach(&mut unrolling, &initial, &mut covers)?;
        }
        Ok(match (induction, obstacle) {
            _ if !covers.is_empty() => {
                ProofReport::no_proof(Verdict::Uncovered, covers.iter().map(|it| self.unreached(it, cycles)))
            }
            (Some(steps), _) => ProofReport::proof(summary(system, steps) + &reached),
            (None, obstacle) => bound(cycles, obstacle),
        })
    }

    /// Replays the run that was just found, to the first of `goals` that happens in it.
    fn witness(&self, unrolling: &mut Unrolling<'_>, goals: &[Goal], is_recorded: bool) -> Outcome<Witness> {
        let levels = unrolling.values(conditions(goals), unrolling.steps - 1)?;
        let position = levels.iter().position(|level| level.bit(0)).unwrap_or(0);
        let wave = match &self.options.wave {
            _ if !is_recorded => None,
            Some(file) => Some(file.clone()),
            None => flat::requested_wave()?,
        };
        let (goal, origins) = (goals[position], &unrolling.system.origins);
        Ok(Witness {
            position,
            goal,
            replay: Run::fetch(unrolling)?.replay(self.hierarchy, origins, goal, wave.as_deref())?,
        })
    }

    fn refutation(&self, unrolling: &mut Unrolling<'_>) -> Outcome<ProofReport> {
        let Witness { replay, .. } = self.witness(unrolling, &unrolling.system.failures, true)?;
        let failure = replay.failure.clone().expect("the simulator reports a failure that it has repeated");
        let mut report =
            ProofReport::no_proof(Verdict::Refuted, [illustrated(failure, "the run, as simulated", &replay)]);
        report.counterexample = replay.values;
        Ok(report)
    }

    /// Removes the covers that the last step can reach, and returns the story of each.
    fn reach(&self, unrolling: &mut Unrolling<'_>, initial: &str, covers: &mut Vec<Goal>) -> Outcome<String> {
        let (step, mut text) = (unrolling.steps - 1, String::new());
        while !covers.is_empty() {
            let is_reached = unrolling.any(conditions(covers), step, true);
            if !unrolling.is_satisfiable(&[initial, &is_reached])? {
                break;
            }
            let Witness { position, goal, replay } = self.witness(unrolling, covers, false)?;
            text += &format!(
                "\n\nthe cover at {} is reached in cycle {step}:\n{}",
                goal.locator,
                replay.waveform.trim_end()
            );
            covers.remove(position);
        }
        Ok(text)
    }

    fn unreached(&self, cover: &Goal, cycles: usize) -> Diagnostic {
        let error = Diagnostic::error(format!("a cover is not reached in {}", counted(cycles, "cycle")));
        let error = match cover.event {
            Event::Effect { instance, .. } => error.note(format!("in `{}`", self.hierarchy.path(instance))),
            Event::Difference(_) => error,
        };
        error.at(cover.locator, "").help("if it takes longer, raise `ProofOptions::depth`")
    }
}

struct Witness {
    position: usize,
    goal: Goal,
    replay: Replay,
}

fn illustrated(diagnostic: Diagnostic, title: &str, replay: &Replay) -> Diagnostic {
    replay.notes.iter().fold(diagnostic.note(format!("{title}:\n{}", replay.waveform.trim_end())), Diagnostic::note)
}

fn summary(system: &System, steps: usize) -> String {
    match system.failures.len() {
        0 => "proved: there are only covers".into(),
        count => format!("proved: {}, by induction over {}", counted(count, "check"), counted(steps, "cycle")),
    }
}

fn bound(cycles: usize, obstacle: Option<Witness>) -> ProofReport {
    let message = format!("not proved: nothing fails in the first {}, but a longer run may", counted(cycles, "cycle"));
    let Some(Witness { goal, replay, .. }) = obstacle else {
        return ProofReport::no_proof(
            Verdict::Bounded,
            [Diagnostic::error(message).note("the induction is switched off")],
        );
    };
    let reason = Diagnostic::error(message)
        .at(goal.locator, "the induction fails here")
        .help("assert what rules out the first state of that run, or raise `ProofOptions::depth`");
    ProofReport::no_proof(
        Verdict::Bounded,
        [illustrated(reason, "it fails from a state that may be out of reach", &replay)],
    )
}

fn vacuity(system: &System, step: usize) -> ProofReport {
    let reason = Diagnostic::error(format!("the proof is vacuous: no run keeps to the assumptions up to cycle {step}"));
    let reason = system.assumptions.iter().fold(reason, |reason, &assumption| reason.at(assumption, ""));
    ProofReport::no_proof(
        Verdict::Vacuous,
        [reason.note("runs in which a reset comes again, or a clock pauses, do not count")],
    )
}
