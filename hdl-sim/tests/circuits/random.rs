use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;
use hdl_compiler::{OutputOptions, passes, verilog};
use hdl_core::ir::{Circuit, SignalKind};
use hdl_sim::{SimOptions, Simulation};
use num_bigint::BigInt;

use crate::generator::{CONTROLS, circuit, number};

const CYCLES: usize = 40;
/// Enough for a value to settle through every memory in turn.
const RESET_CYCLES: usize = 4;

struct Case {
    circuit: Circuit,
    outputs: Vec<&'static str>,
    /// The inputs of each cycle.
    stimulus: Vec<Vec<(&'static str, BigInt)>>,
}

fn case(seed: u64) -> Case {
    let random = &mut Rng::with_seed(seed);
    let circuit = circuit(random, false);
    let top = &circuit.modules[circuit.top];
    let ports = top.ports.iter().map(|&port| top.signals[port]).filter(|port| port.ty.width() > 0);
    let (inputs, outputs): (Vec<_>, Vec<_>) = ports.partition(|port| port.kind == SignalKind::Input);
    let stimulus = (0..CYCLES).map(|cycle| {
        let mut values = Vec::from_iter(
            ["reset", "clear"].map(|name| (name, (cycle < RESET_CYCLES || random.u8(..12) == 0).into())),
        );
        // In the second half, inputs mostly keep their values, so that logic falls asleep.
        for port in &inputs[CONTROLS.len() - 1..] {
            if cycle < CYCLES / 2 || random.u8(..5) == 0 {
                values.push((port.name.unwrap().as_str(), number(random, port.ty.width()).to_biguint().into()));
            }
        }
        values
    });
    Case {
        stimulus: stimulus.collect(),
        outputs: outputs.iter().map(|port| port.name.unwrap().as_str()).collect(),
        circuit,
    }
}

fn simulated(case: &Case, optimise: bool) -> Vec<String> {
    simulated_with(case, &SimOptions::default().optimise(optimise))
}

fn simulated_with(case: &Case, options: &SimOptions) -> Vec<String> {
    let mut sim = Simulation::new(case.circuit.clone(), options).unwrap();
    sim.set_period(1, 14);
    let mut values = Vec::new();
    for (cycle, inputs) in case.stimulus.iter().enumerate() {
        inputs.iter().for_each(|(name, value)| sim.poke(name, value).unwrap());
        let outputs = case.outputs.iter().filter(|_| cycle >= RESET_CYCLES);
        values.extend(outputs.map(|name| format!("{cycle} {name} {:x}", sim.peek(name).unwrap().to_bigint())));
        sim.step().unwrap();
    }
    values
}

fn under_icarus(case: &Case) -> Vec<String> {
    let low = passes::compile(case.circuit.clone(), &passes::PipelineOptions::default()).unwrap();
    let (top, mut text) = (&low.modules[low.top], verilog::emit(&low, &OutputOptions::default()).to_string());
    text += "module bench;\n";
    for port in top.ports.iter().map(|&port| top.signals[port]) {
        let (kind, start) = if port.kind == SignalKind::Input { ("reg", " = 0") } else { ("wire", "") };
        writeln!(text, "{kind} [{}:0] {}{start};", port.ty.width() - 1, port.name.unwrap()).unwrap();
    }
    let names = Vec::from_iter(top.ports.iter().map(|&port| top.signals[port].name.unwrap().as_str()));
    writeln!(
        text,
        "Top dut({});\nalways #50 clock = !clock;\nalways #70 other = !other;\ninitial begin",
        names.join(", ")
    )
    .unwrap();
    for (cycle, inputs) in case.stimulus.iter().enumerate() {
        text += "#1;\n";
        inputs.iter().for_each(|(name, value)| writeln!(text, "{name} = 256'h{value:x};").unwrap());
        text += "#1;\n";
        for name in case.outputs.iter().filter(|_| cycle >= RESET_CYCLES) {
            writeln!(text, "$display(\"{cycle} {name} %0h\", {name});").unwrap();
        }
        text += "#98;\n";
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.v"), text + "$finish;\nend\nendmodule\n").unwrap();
    let output =
        Command::new("sh").args(["-c", "iverilog -g2005 all.v && vvp -n a.out"]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .filter(|line| !line.contains("$finish"))
        .map(String::from)
        .collect()
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("HDL_SEEDS").map_or(40, |count| count.parse().unwrap())
}

#[track_caller]
fn assert_same(found: &[String], expected: &[String], seed: u64) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(found, expected)| assert_eq!(found, expected, "seed {seed}"));
}

#[test]
fn optimising_changes_no_value() {
    for (seed, case) in seeds().map(|seed| (seed, case(seed))) {
        assert_same(&simulated(&case, true), &simulated(&case, false), seed);
    }
}

#[test]
#[cfg_attr(not(feature = "jit"), ignore = "needs the feature jit")]
fn machine_code_agrees_with_the_interpreter() {
    for (seed, case) in seeds().step_by(4).map(|seed| (seed, case(seed))) {
        assert_same(&simulated_with(&case, &hdl_sim::mixed_engines(seed)), &simulated(&case, false), seed);
    }
}

#[test]
#[ignore = "needs iverilog"]
fn the_simulator_agrees_with_icarus() {
    for (seed, case) in seeds().map(|seed| (seed, case(seed))) {
        let expected = under_icarus(&case);
        [false, true].into_iter().for_each(|optimise| assert_same(&simulated(&case, optimise), &expected, seed));
    }
}
