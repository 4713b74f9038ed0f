//! The rows that start from a FIRRTL file.

use std::fs;
use std::process::Command;

use crate::design::Design;
use crate::measure::{self, Clock};
use crate::table::Table;
use crate::verilator::Verilator;
use crate::{Result, tools};

/// Less of a run than this, and the noise of its start would drown the rest.
const LEAST_SHARE_SIMULATING: f64 = 0.2;

pub fn compile(design: &Design, table: &mut Table) -> Result<()> {
    let reference = design.reference(table.clock)?;
    let (peer, theirs) = (format!("firtool {}", reference.version), reference.usage);
    let ours = tools::hdl_compile(&design.file, &design.folder.join("ours.v"))?;
    table.race(ours.seconds(table.clock), &peer, theirs.seconds(table.clock));
    table.memory(ours.megabytes, &peer, theirs.megabytes);
    Ok(())
}

pub fn simulate(design: &Design, table: &mut Table) -> Result<()> {
    let (verilator, reference) = (Verilator::find()?, design.reference(table.clock)?);
    let folder = design.folder.join(format!("optimised-{}-{}", reference.version, verilator.version));
    let model = folder.join("Model");
    if !model.exists() {
        verilator.build(design, &reference.verilog, &folder, "-O3 -march=native")?;
    }
    // firtool's Verilog prints on standard error.
    let expected = measure::run(&mut Command::new(&model))?.stderr;
    let printed = measure::run(&mut tools::hdl("sim", &design.file)?)?.stdout;
    if printed != expected {
        fs::write(design.folder.join("ours.txt"), printed)?;
        fs::write(design.folder.join("theirs.txt"), expected)?;
        return Err(format!("the two print different text: see `{}`", design.folder.display()).into());
    }
    let theirs = simulating(&mut Command::new(&model), table.clock)?;
    let ours = simulating(&mut tools::hdl("sim", &design.file)?, table.clock)?;
    table.race(ours, &format!("Verilator {}", verilator.version), theirs);
    Ok(())
}

pub fn start(design: &Design, table: &mut Table) -> Result<()> {
    let (verilator, reference) = (Verilator::find()?, design.reference(table.clock)?);
    let build = verilator.build(design, &reference.verilog, &design.folder.join("unoptimised"), "-O0")?;
    let ours = measure::best(tools::hdl("sim", &design.file)?.args(["--cycles", "1"]))?;
    let peer = format!("firtool {}, Verilator {}, C++", reference.version, verilator.version);
    table.race(ours.seconds(table.clock), &peer, reference.usage.seconds(table.clock) + build.seconds(table.clock));
    Ok(())
}

/// The seconds of a whole run, less those of a run that ends after the reset.
fn simulating(simulator: &mut Command, clock: Clock) -> Result<f64> {
    let whole = measure::best(simulator)?.seconds(clock);
    let rest = whole - measure::best(simulator.args(["--cycles", "0"]))?.seconds(clock);
    if rest <= whole * LEAST_SHARE_SIMULATING {
        return Err("the design stops too soon to be timed".into());
    }
    Ok(rest)
}
