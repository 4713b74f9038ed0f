//! Random modules behave under a simulator as the model says. `VERILOG_SEEDS=100..900` tries other seeds.

use std::fmt::Write;
use std::ops::Range;

use hdl_compiler::{OutputOptions, verilog};
use hdl_core::ir::{Module, SignalKind};

use crate::design::Way;
use crate::generator::{Generator, random_bits};
use crate::model::Model;
use crate::system_verilog::{Pair, differences, lint};
use crate::tools::{Folder, bench};

const CYCLES: u32 = 24;

pub fn seeds(default: Range<u64>) -> Range<u64> {
    let Ok(text) = std::env::var("VERILOG_SEEDS") else { return default };
    let (start, end) = text.split_once("..").expect("VERILOG_SEEDS is a range");
    start.parse().unwrap()..end.parse().unwrap()
}

/// A bench with random inputs, and what it must print.
fn trial(module: &Module, seed: u64) -> (String, String) {
    let (mut random, mut model) = (fastrand::Rng::with_seed(seed), Model::new(module));
    let (mut script, mut expected) = (String::new(), String::new());
    let ports = |kind| {
        let ports = module.ports[1..].iter().map(|&port| (port, module.signals[port]));
        let ports = ports.filter(move |(_, port)| port.kind == kind && port.ty.width() > 0);
        ports.map(|(id, port)| (id, port.name.unwrap(), port.ty.width()))
    };
    for cycle in 0..CYCLES {
        for (id, name, width) in ports(SignalKind::Input) {
            let is_reset = name.as_str() == "reset";
            let value = if is_reset { (cycle % 16 == 0).into() } else { random_bits(&mut random, width) };
            writeln!(script, "{name} = {width}'h{value:x};").unwrap();
            model.set(id, value);
        }
        model.settle();
        script.push_str("#1;\n");
        for (id, name, _) in ports(SignalKind::Output).filter(|_| cycle > 0) {
            writeln!(script, "$display(\"{cycle} {name} %0h\", {name});").unwrap();
            writeln!(expected, "{cycle} {name} {:x}", model.get(id)).unwrap();
        }
        model.tick();
        script.push_str("tick;\n");
    }
    (bench(module, &script), expected)
}

/// Calls `check` with a design as built and its Verilog, by each way. Even seeds have values of no bits.
fn for_each_case(default: Range<u64>, check: impl Fn(Way, &Module, u64, &Folder)) {
    for seed in seeds(default) {
        let design = Generator::design(seed, (seed % 2) as u32);
        for way in Way::all_for(&design) {
            check(way, &design.module, seed, &Folder::new(&design.verilog_by(way)));
        }
    }
}

fn compare(default: Range<u64>, simulate: impl Fn(&Folder, &str) -> String) {
    for_each_case(default, |way, module, seed, folder| {
        let (bench, expected) = trial(module, seed);
        let printed = simulate(folder, &bench);
        for (printed, expected) in printed.lines().zip(expected.lines()) {
            assert!(
                printed == expected,
                "{}\nseed {seed}, {way:?}: {printed}, not {expected}",
                folder.read("design.v")
            );
        }
        assert_eq!(printed.lines().count(), expected.lines().count(), "seed {seed}, {way:?}");
    });
}

#[test]
fn the_default_seeds_reach_patterns_and_shared_blocks() {
    let text = String::from_iter(
        (0..8).map(|seed| Generator::design(seed, (seed % 2) as u32).verilog_by(Way::Optimised).to_string()),
    );
    let lines = Vec::from_iter(text.lines());
    let declares = |line: &&str| line.starts_with("  reg ");
    assert!(lines.windows(3).any(|it| it[..2].iter().all(declares) && it[2].contains("always @*")));
    assert!(text.contains("casez ("));
}

#[test]
#[ignore = "needs iverilog"]
fn icarus_agrees_with_the_model() {
    compare(0..8, Folder::icarus);
}

#[test]
#[ignore = "needs verilator"]
fn verilator_agrees_with_the_model() {
    compare(0..1, Folder::verilator);
}

#[test]
#[ignore = "needs yosys and iverilog"]
fn what_yosys_reads_agrees_with_the_model() {
    compare(0..2, |folder, bench| {
        folder.yosys("proc; check -assert; select -assert-none t:$dlatch; pmuxtree; opt_clean; write_verilog read.v");
        Folder::new(&folder.read("read.v")).icarus(bench)
    });
}

#[test]
#[ignore = "needs verilator"]
fn lint_is_clean() {
    for_each_case(0..4, |way, _, seed, folder| {
        println!("seed {seed}, {way:?}");
        // Random logic has comparisons that really are constant, and Verilator finds more of them than we do.
        folder.lint(&["-Wno-UNSIGNED", "-Wno-CMPCONST"]);
    });
}

#[test]
#[ignore = "needs verilator and pyslang"]
fn the_system_verilog_agrees_with_the_verilog() {
    let mut pairs = Vec::new();
    for seed in seeds(0..1) {
        let design = Generator::design(seed, (seed % 2) as u32);
        for way in Way::all_for(&design) {
            let system = verilog::system::emit(&design.circuit_by(way), &OutputOptions::default().locators(false));
            lint(&system, "-Wno-UNSIGNED -Wno-CMPCONST");
            pairs.push(Pair { verilog: design.verilog_by(way).into(), system: system.into() });
        }
    }
    assert_eq!(differences(&pairs, 200), [""; 0]);
}
