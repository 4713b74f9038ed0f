//! The VHDL back end, judged by snapshots, and by GHDL against the Verilog.

mod clocks;
mod effects;
mod externals;
mod memories;
mod names;
mod operators;
mod random;
mod readability;

use hdl_compiler::OutputOptions;
use hdl_compiler::vhdl::Translation;
use hdl_core::report::Result;

use crate::design::{Design, Way};
use crate::replay;

fn translated(design: &Design, way: Way) -> Result<String> {
    Ok(Translation::new(&design.circuit_by(way), &OutputOptions::default().locators(false))?.text().into())
}

#[track_caller]
fn agree(design: &Design, cycles: usize) {
    for way in Way::all_for(design) {
        println!("{way:?}");
        replay::agree(&design.verilog_by(way), &translated(design, way).unwrap(), cycles);
    }
}

fn vhdl(design: &Design) -> String {
    translated(design, Way::AsBuilt).unwrap()
}

fn refusal(design: &Design) -> String {
    translated(design, Way::AsBuilt).unwrap_err().to_string()
}

/// Runs `script` with a signal for each port of the last entity. `tick;` is one cycle of `clock`, if there is one.
fn run(vhdl: &str, script: &str) -> (bool, String) {
    let entity = vhdl.rsplit("\nentity ").next().unwrap().split("\nend entity;").next().unwrap();
    let ports = Vec::from_iter(entity.lines().filter_map(|line| line.trim().trim_end_matches(';').split_once(" : ")));
    let signals = ports.iter().map(|(name, ty)| format!("signal {name} : {};\n", ty.split_once(' ').unwrap().1));
    let (signals, names) = (String::from_iter(signals), Vec::from_iter(ports.iter().map(|port| port.0)).join(", "));
    let (top, tick) = (entity.split(' ').next().unwrap(), "clock <= '0', '1' after 1 ns; wait for 2 ns;");
    let bench = format!(
        "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;
        entity bench is end;
        architecture script of bench is {signals} begin
          dut : entity work.{top} port map ({names});
          process begin {} wait; end process;
        end;",
        script.replace("tick;", tick)
    );
    replay::ghdl(&[vhdl, &bench].concat(), &[])
}
