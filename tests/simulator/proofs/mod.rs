//! Proofs, held to the simulator, to `ir::eval` and to another model checker.

#[path = "../../../hdl-sim/tests/circuits/builder.rs"]
#[allow(dead_code, reason = "the simulator's own tests use the rest")]
mod builder;
mod encoding;
mod equivalence;
#[path = "../../../hdl-sim/tests/circuits/generator.rs"]
mod generator;
mod semantics;
mod verdicts;

use hdl::proof::{Report, Verdict};

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}

#[track_caller]
fn expect(report: hdl::Result<Report>, verdict: Verdict, parts: &[&str]) {
    let report = report.unwrap();
    assert_eq!(report.verdict(), verdict, "{report}");
    assert_eq!(report.proved().is_ok(), verdict == Verdict::Proved);
    assert_eq!(report.counterexample().is_empty(), verdict != Verdict::Refuted);
    assert_has(&report.to_string(), parts);
}
