//! A pipelined RV32I processor with memory and a serial port. `docs/riscv.md` describes it.

mod assembler;
mod board;
mod bus;
mod core;
mod decode;
mod execute;
mod fetch;
mod hex;
mod primes;
mod system;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;

use hdl::prelude::*;

use crate::board::Board;
use crate::decode::{Cause, RESULT_REGISTER};
use crate::system::System;

const USAGE: &str = "usage: riscv [--verilog] [PROGRAM.hex]\n       riscv --dot [MODULE]";
const MOST_CYCLES: u64 = 1_000_000;
/// 115,200 baud from a clock of 12 MHz.
const CYCLES_PER_BIT: usize = 104;

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()));
    let result = match arguments.split_first() {
        Some((flag, files)) if flag == "--verilog" => load(files).and_then(print_verilog),
        Some((flag, modules)) if flag == "--dot" => draw(modules).and_then(|it| Ok(write!(std::io::stdout(), "{it}")?)),
        _ => load(&arguments).and_then(simulate),
    };
    result.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn load(files: &[String]) -> Result<Vec<u32>, Box<dyn Error>> {
    match files {
        [] => Ok(primes::program()),
        [file] if !file.starts_with('-') => {
            let text = std::fs::read_to_string(file).map_err(|error| format!("{file}: {error}"))?;
            Ok(hex::parse(&text).map_err(|error| format!("{file}:{error}"))?)
        }
        _ => Err(USAGE.into()),
    }
}

fn print_verilog(program: Vec<u32>) -> Result<(), Box<dyn Error>> {
    Ok(write!(std::io::stdout(), "{}", hdl::verilog(|| System::new(program, CYCLES_PER_BIT))?)?)
}

fn draw(modules: &[String]) -> Result<String, Box<dyn Error>> {
    let top = || System::new(Vec::new(), CYCLES_PER_BIT);
    match modules {
        [] => Ok(hdl::dot(top)?),
        [module] => Ok(hdl::dot_module(top, module)?),
        _ => Err(USAGE.into()),
    }
}

/// Succeeds only if the program passes.
fn simulate(program: Vec<u32>) -> Result<(), Box<dyn Error>> {
    let (mut sim, board) = Simulator::new(|| Board::new(program))?;
    sim.reset();
    let halt = board.run(&mut sim, MOST_CYCLES, |byte| drop(std::io::stdout().write_all(&[byte])));
    let halt = halt.ok_or(format!("failed: still running after {MOST_CYCLES} cycles"))?;
    let failure = match (halt.cause.to_variant(), halt.value.to_u64()) {
        (Cause::Call, 1) => {
            eprintln!("passed after {} cycles", sim.cycle());
            return Ok(());
        }
        (Cause::Call, result) => format!("x{RESULT_REGISTER} is {result}, not 1"),
        (Cause::Breakpoint, pc) => format!("a breakpoint at {pc:#x}"),
        (Cause::Illegal, pc) => format!("an illegal instruction at {pc:#x}"),
        (Cause::Misaligned, pc) => format!("the instruction at {pc:#x} has a misaligned address"),
    };
    Err(format!("failed: {failure}").into())
}
