//! `hdl compile`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use hdl_compiler::output::Output;
use hdl_compiler::{passes, verilog};
use hdl_core::report::Result;

use crate::load::Source;
use crate::terminal;
use crate::timings::Timings;

/// Compiles FIRRTL to Verilog
#[derive(Args)]
#[command(after_help = terminal::EXIT_CODES)]
pub struct Compile {
    #[command(flatten)]
    source: Source,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Leave out the comments that give each statement's source
    #[arg(long)]
    no_locators: bool,

    /// 0 keeps every signal, port and instance; 1 optimises
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=1))]
    level: u8,

    /// Show how long each step took
    #[arg(long)]
    timings: bool,
}

impl Compile {
    pub fn run(self) -> Result<()> {
        let mut timings = Timings::start();
        let circuit = timings.measure("read", || self.source.load(self.level == 0))?;
        let mut options = passes::Options::default();
        options.optimise = self.level > 0;
        let circuit = timings.measure("passes", || passes::compile(circuit, &options))?;
        timings.measure("write", || {
            let text = verilog::emit(&circuit, &verilog::Options::default().locators(!self.no_locators));
            let write = |out: &mut dyn Write| out.write_all(text.as_bytes());
            let Some(path) = self.output.as_deref().filter(|&path| path != Path::new("-")) else {
                return terminal::print(write);
            };
            let mut output = Output::default();
            output.file(path, write)?;
            output.commit()
        })?;
        // Freeing a chip takes longer than leaving it to the system.
        std::mem::forget(circuit);
        if self.timings {
            timings.print();
        }
        Ok(())
    }
}
