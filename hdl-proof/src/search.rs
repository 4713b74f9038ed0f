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
use crate::replay::{Replay, replay};
use crate::report::ProofReport;
use crate::run::Run;
use crate::smt::{Budget, Halt, Outcome, Unrolling};
use crate::system::Goal;
use crate::terms::Term;
use crate::{findings, miter, twins};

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
        Halt::Unknown(what) => Ok(findings::unknown(options, &what, search.safe_cycles)),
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
                    return self.failure(&mut unrolling).map(findings::refuted);
                }
                self.safe_cycles = step + 1;
                if self.options.induction && !unrolling.is_satisfiable(&[&fails])? {
                    induction = Some(step);
                } else if self.options.induction && step + 1 == cycles {
                    obstacle = Some(self.failure(&mut unrolling)?);
                }
            }
            conditions(&system.failures).for_each(|failure| unrolling.assert(failure, step, false));
            if !system.assumptions.is_empty() {
                running.push(unrolling.all(system.running, step));
                if !unrolling.is_satisfiable(&Vec::from_iter(running.iter().chain([&initial]).map(String::as_str)))? {
                    return Ok(findings::vacuous(system, step));
                }
            }
            reached += &self.reach(&mut unrolling, &initial, &mut covers)?;
        }
        Ok(match induction {
            _ if !covers.is_empty() => findings::uncovered(self.hierarchy, &covers, cycles),
            Some(steps) => findings::proved(system, steps, &reached),
            None => findings::bounded(cycles, obstacle),
        })
    }

    /// Replays the run that was just found to the first failure in it, and records its wave if that is asked for.
    fn failure(&self, unrolling: &mut Unrolling<'_>) -> Outcome<Replay> {
        let wave = self.options.wave.clone().map_or_else(flat::requested_wave, |file| Ok(Some(file)))?;
        let failures = &unrolling.system.failures;
        let goal = failures[first_to_happen(unrolling, failures)?];
        Ok(replay(&Run::fetch(unrolling, self.hierarchy, goal)?, wave.as_deref())?)
    }

    /// Removes the covers that the last step can reach, and returns the story of each.
    fn reach(&self, unrolling: &mut Unrolling<'_>, initial: &str, covers: &mut Vec<Goal>) -> Outcome<String> {
        let (step, mut text) = (unrolling.steps - 1, String::new());
        while !covers.is_empty() {
            let is_reached = unrolling.any(conditions(covers), step, true);
            if !unrolling.is_satisfiable(&[initial, &is_reached])? {
                break;
            }
            let position = first_to_happen(unrolling, covers)?;
            let cover = covers.remove(position);
            text += &findings::story_of_cover(&replay(&Run::fetch(unrolling, self.hierarchy, cover)?, None)?, step);
        }
        Ok(text)
    }
}

/// The position of the first of `goals` that happens at the end of the run that was just found.
fn first_to_happen(unrolling: &mut Unrolling<'_>, goals: &[Goal]) -> Outcome<usize> {
    let levels = unrolling.values(conditions(goals), unrolling.steps - 1)?;
    Ok(levels.iter().position(|level| level.bit(0)).unwrap_or(0))
}
