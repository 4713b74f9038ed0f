use hdl_compiler::{OutputOptions, passes, verilog};
use hdl_core::ir::{self, Circuit};
use hdl_firrtl::read;

use crate::tools::{Folder, bench};

/// A design with most of the language in it.
pub const SAMPLE: &str = include_str!("sample.fir");

/// A circuit of one module, `Top`. An empty version leaves the version line out.
pub fn top(version: &str, body: &str) -> String {
    let header = if version.is_empty() { String::new() } else { format!("FIRRTL version {version}\n") };
    let lines = body.lines().filter(|line| !line.trim().is_empty());
    let margin = lines.clone().map(|line| line.len() - line.trim_start().len()).min().unwrap_or(0);
    let body: String = lines.map(|line| format!("    {}\n", &line[margin..])).collect();
    format!("{header}circuit Top :\n  module Top :\n{body}")
}

#[track_caller]
pub fn high(text: &str) -> Circuit {
    let circuit = read(text.as_bytes(), "accepted.fir").unwrap().circuit;
    ir::verify(&circuit).unwrap();
    circuit
}

#[track_caller]
pub fn low(text: &str) -> Circuit {
    passes::compile(high(text), &passes::PipelineOptions::default()).unwrap()
}

pub fn emitted(circuit: &Circuit) -> String {
    verilog::emit(circuit, &OutputOptions::default()).to_string()
}

/// The first line of each error.
#[track_caller]
pub fn refusal(text: &str) -> String {
    let error = read(text.as_bytes(), "refused.fir").map(drop).expect_err("it is refused");
    Vec::from_iter(error.diagnostics().iter().map(|diagnostic| diagnostic.message())).join("\n")
}

/// The type of a signal of the top.
#[track_caller]
pub fn type_of(circuit: &Circuit, name: &str) -> String {
    let mut signals = circuit.modules[circuit.top].signals.values();
    signals.find(|signal| signal.name == Some(name.into())).expect("there is such a signal").ty.to_string()
}

/// What a script prints under Icarus, which is the same with and without optimisation.
#[track_caller]
pub fn simulate(text: &str, script: &str) -> String {
    let [plain, optimised] = [false, true].map(|optimise| {
        let options = passes::PipelineOptions::default().optimise(optimise);
        let circuit = passes::compile(high(text), &options).unwrap();
        let printed = Folder::new(&emitted(&circuit)).icarus(&bench(&circuit.modules[circuit.top], script));
        String::from_iter(printed.split_inclusive('\n').filter(|line| !line.contains("$finish")))
    });
    assert_eq!(plain, optimised, "{text}");
    plain
}
