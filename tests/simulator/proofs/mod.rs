//! Proofs, held to the simulator, to `ir::eval` and to another model checker.

mod assumptions;
#[path = "../../../hdl-sim/tests/circuits/builder.rs"]
#[allow(dead_code, reason = "the simulator's own tests use the rest")]
mod builder;
mod encoding;
mod equivalence;
#[path = "../../../hdl-sim/tests/circuits/generator.rs"]
mod generator;
mod parameters;
mod semantics;
mod verdicts;

use std::process::Command;

use hdl::proof::{ProofReport, Verdict};
use hdl_proof::Design;

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}

#[track_caller]
fn expect(report: hdl::Result<ProofReport>, verdict: Verdict, parts: &[&str]) {
    let report = report.unwrap();
    assert_eq!(report.verdict(), verdict, "{report}");
    assert_eq!(report.clone().into_result().is_ok(), verdict == Verdict::Proved);
    assert_eq!(report.counterexample().is_empty(), verdict != Verdict::Refuted);
    assert_has(&report.to_string(), parts);
}

/// For each design, whether the model checker Patronus finds a bad state in its BTOR2, up to that step.
fn fail_in_patronus(last_step: u32, designs: impl IntoIterator<Item = Design>) -> Vec<bool> {
    let folder = tempfile::tempdir().unwrap();
    let files = designs.into_iter().enumerate().map(|(number, design)| {
        let file = folder.path().join(format!("{number}.btor2"));
        std::fs::write(&file, hdl_proof::btor2(design, true).unwrap()).unwrap();
        file
    });
    let output = Command::new(std::env::var_os("COCOTB_PYTHON").unwrap_or("python3".into()))
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/tests/simulator/proofs/check_btor2.py"), &last_step.to_string()])
        .args(files)
        .output()
        .expect("Python");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().filter(|line| matches!(*line, "sat" | "unsat")).map(|line| line == "sat").collect()
}
