//! The wording of each verdict.

use hdl_core::report::Diagnostic;
use hdl_sim::flat::Hierarchy;

use crate::options::ProofOptions;
use crate::replay::Replay;
use crate::report::{ProofReport, Verdict};
use crate::system::{Goal, System};

/// `reached` has the stories of the covers.
pub fn proved(system: &System, steps: usize, reached: &str) -> ProofReport {
    let summary = match system.failures.len() {
        0 => "there are only covers".into(),
        count => format!("{}, by induction over {}", counted(count, "check"), counted(steps, "cycle")),
    };
    ProofReport::proof(format!("proved: {summary}{reached}"))
}

pub fn story_of_cover(replay: &Replay, cycle: usize) -> String {
    format!("\n\nthe cover at {} is reached in cycle {cycle}:\n{}", replay.goal.locator, replay.waveform.trim_end())
}

/// `obstacle` is the run that defeats the induction, if one was tried.
pub fn bounded(cycles: usize, obstacle: Option<Replay>) -> ProofReport {
    let message = format!("not proved: nothing fails in the first {}, but a longer run may", counted(cycles, "cycle"));
    let reason = match obstacle {
        None => Diagnostic::error(message).note("the induction is switched off"),
        Some(replay) => {
            let reason = Diagnostic::error(message)
                .at(replay.goal.locator, "the induction fails here")
                .help("assert what rules out the first state of that run, or raise `ProofOptions::depth`");
            illustrated(reason, "it fails from a state that may be out of reach", &replay)
        }
    };
    ProofReport::no_proof(Verdict::Bounded, [reason])
}

pub fn refuted(replay: Replay) -> ProofReport {
    let failure = replay.failure.clone().expect("the simulator reports a failure that it has repeated");
    let mut report = ProofReport::no_proof(Verdict::Refuted, [illustrated(failure, "the run, as simulated", &replay)]);
    report.counterexample = replay.values;
    report
}

pub fn uncovered(hierarchy: &Hierarchy, covers: &[Goal], cycles: usize) -> ProofReport {
    let reasons = covers.iter().map(|cover| {
        let reason = Diagnostic::error(format!("a cover is not reached in {}", counted(cycles, "cycle")));
        let place = cover.effect().map(|((instance, _), _)| format!("in `{}`", hierarchy.path(instance)));
        let reason = place.into_iter().fold(reason, Diagnostic::note);
        reason.at(cover.locator, "").help("if it takes longer, raise `ProofOptions::depth`")
    });
    ProofReport::no_proof(Verdict::Uncovered, reasons)
}

pub fn vacuous(system: &System, step: usize) -> ProofReport {
    let reason = Diagnostic::error(format!("the proof is vacuous: no run keeps to the assumptions up to cycle {step}"));
    let reason = system.assumptions.iter().fold(reason, |reason, assumption| reason.at(assumption.locator, ""));
    let reason = reason.note("runs in which a reset comes again, or a clock pauses, do not count");
    ProofReport::no_proof(Verdict::Vacuous, [reason])
}

/// `what` is what the solver did instead of answering.
pub fn unknown(options: &ProofOptions, what: &str, safe_cycles: usize) -> ProofReport {
    let reason = Diagnostic::error(format!("unknown: the solver `{}` {what}", options.solver.display()))
        .help("allow more time with `ProofOptions::timeout`, or make the design or the depth smaller");
    let reason = match safe_cycles {
        0 => reason,
        cycles => reason.note(format!("nothing fails in the first {}", counted(cycles, "cycle"))),
    };
    ProofReport::no_proof(Verdict::Unknown, [reason])
}

fn illustrated(diagnostic: Diagnostic, title: &str, replay: &Replay) -> Diagnostic {
    replay.notes.iter().fold(diagnostic.note(format!("{title}:\n{}", replay.waveform.trim_end())), Diagnostic::note)
}

/// `1 cycle`, `2 cycles`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
