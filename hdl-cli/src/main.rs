//! The `hdl` command.

mod compile;
mod load;
mod sim;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use hdl_command::terminal;

/// A compiler and simulator for FIRRTL, as Chisel 3 to 7 write it
#[derive(Parser)]
#[command(name = "hdl", version, styles = terminal::STYLES, after_help = terminal::EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Compile(compile::Compile),
    Sim(sim::Sim),
}

fn main() -> ExitCode {
    terminal::exit_code(match Arguments::parse().command {
        Command::Compile(compile) => compile.run().map(|()| ExitCode::SUCCESS),
        Command::Sim(sim) => sim.run(),
    })
}
