//! The system's Verilog in outside tools.

use std::process::Command;

use tempfile::TempDir;

use super::PRIMES;
use super::system_verilog;
use crate::system::System;
use crate::{CYCLES_PER_BIT, primes};

fn folder_with_verilog() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let verilog = hdl::verilog(|| System::new(primes::program(), CYCLES_PER_BIT)).unwrap();
    std::fs::write(folder.path().join("riscv.v"), &verilog).unwrap();
    folder
}

/// Whether the script succeeds, and all that it prints.
fn shell(folder: &TempDir, script: &str) -> (bool, String) {
    let output =
        Command::new("sh").args(["-ec", &format!("exec 2>&1; {script}")]).current_dir(folder).output().unwrap();
    (output.status.success(), String::from_utf8_lossy(&output.stdout).into_owned())
}

#[test]
#[ignore = "needs verilator"]
fn verilator_sends_the_primes_and_fails_an_empty_program() {
    let folder = folder_with_verilog();
    std::fs::write(folder.path().join("bench.sv"), include_str!("bench.sv")).unwrap();
    let build = "verilator --lint-only -Wall -Wno-DECLFILENAME -Wno-UNUSEDSIGNAL riscv.v
        verilator --binary --top-module bench -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' riscv.v bench.sv";
    let (built, log) = shell(&folder, build);
    assert!(built, "{log}");
    let (passed, sent) = shell(&folder, "obj_dir/Vbench");
    assert!(passed && sent.starts_with(PRIMES), "{sent}");
    let (passed, log) = shell(&folder, "echo 0 >empty.hex; obj_dir/Vbench +program=empty.hex");
    assert!(!passed && log.contains("halted 1, cause 2, value 00000200"), "{log}");
}

#[test]
#[ignore = "needs verilator and pyslang"]
fn the_system_verilog_agrees_with_the_verilog() {
    let top = || System::new(primes::program(), 4);
    system_verilog::agree(&hdl::verilog(top).unwrap(), &hdl::system_verilog(top).unwrap(), 20_000);
}

#[test]
#[ignore = "needs yosys and nextpnr-ice40"]
fn it_fits_an_ice40_with_its_memories_in_block_ram() {
    let script = "yosys -q -p 'synth_ice40 -top System -json riscv.json; select -assert-count 20 t:SB_RAM40_4K' riscv.v
        nextpnr-ice40 --hx8k --package ct256 --freq 12 --seed 1 --json riscv.json";
    let (routed, log) = shell(&folder_with_verilog(), script);
    assert!(routed && log.contains("PASS at 12.00 MHz"), "{log}");
}

#[path = "../../../tests/support/replay.rs"]
mod replay;

#[test]
#[ignore = "needs ghdl and iverilog"]
fn the_vhdl_behaves_as_the_verilog() {
    let system = || System::new(primes::program(), 3);
    replay::agree(&hdl::verilog(system).unwrap(), &hdl::vhdl(system).unwrap(), 1500);
}
