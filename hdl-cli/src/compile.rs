//! `hdl compile`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{Args, Command, ValueEnum};
use hdl_compiler::output::Output;
use hdl_compiler::pipeline::{Compiled, Pipeline};
use hdl_compiler::{firrtl, passes, verilog};
use hdl_core::ir::Form;
use hdl_core::report::Result;

use crate::load::Source;
use crate::terminal;
use crate::timings::Timings;

/// Compile FIRRTL to Verilog, or to FIRRTL of a lower form
#[derive(Args)]
#[command(after_help = terminal::EXIT_CODES)]
pub struct Compile {
    #[command(flatten)]
    source: Option<Source>,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// What to write
    #[arg(short = 'X', value_name = "FORM", default_value = "verilog")]
    form: Target,

    /// Write a Verilog file for each module into this folder, with `filelist.f`
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    split: Option<PathBuf>,

    /// Leave out the source of each statement
    #[arg(long)]
    no_locators: bool,

    /// 0 keeps every signal, port and instance; 1 optimises
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=1))]
    level: u8,

    /// Swap synchronous memories of at least this many bits for external SRAM modules
    #[arg(long, value_name = "BITS")]
    sram_bits: Option<u64>,

    /// List the shapes of those modules in this file
    #[arg(long, value_name = "FILE", requires = "sram_bits")]
    sram_list: Option<PathBuf>,

    /// Write the order of the passes, and read no design
    #[arg(long, value_name = "AS", conflicts_with_all = ["input", "annotation_file", "split", "sram_list"])]
    passes: Option<Listing>,

    /// Show how long each step took
    #[arg(long)]
    timings: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// Verilog-2005
    Verilog,
    /// FIRRTL with its bundles and `when`s, and every width inferred
    High,
    /// FIRRTL with ground types and one connection to each sink
    Middle,
    /// That, optimised and deduplicated
    Low,
}

#[derive(Clone, Copy, ValueEnum)]
enum Listing {
    /// A name on each line
    List,
    /// A drawing for Graphviz
    Dot,
}

impl Compile {
    pub fn run(self) -> Result<()> {
        self.check_usage();
        let (mut timings, mut files) = (Timings::start(), Output::default());
        if let Some(source) = &self.source {
            let compiled = source.load(self.level == 0, &mut timings, |circuit| match self.form {
                Target::High => passes::check(circuit),
                _ => self.pipeline().trust_input().run(circuit),
            })?;
            terminal::report(&compiled.warnings);
            compiled.timings.iter().for_each(|&(pass, time)| timings.record(pass, time));
            timings.measure("write", || self.write(&compiled, &mut files))?;
            // Freeing a chip takes longer than leaving it to the system.
            std::mem::forget(compiled);
        } else {
            let order = self.pipeline().order()?;
            let text = if let Some(Listing::Dot) = self.passes { order.graphviz() } else { order.to_string() };
            self.deliver(&mut files, |out| out.write_all(text.as_bytes()))?;
        }
        files.commit()?;
        if self.timings {
            timings.print();
        }
        Ok(())
    }

    /// Exits over what depends on the value of `-X`.
    fn check_usage(&self) {
        let mistake = match self.form {
            Target::High | Target::Middle if self.sram_bits.is_some() => "'--sram-bits' needs '-X verilog' or '-X low'",
            Target::High | Target::Middle | Target::Low if self.split.is_some() => "'--split' needs '-X verilog'",
            _ => return,
        };
        let command = Command::new("hdl compile").styles(terminal::STYLES);
        Self::augment_args(command).error(ErrorKind::ArgumentConflict, mistake).exit()
    }

    fn pipeline(&self) -> Pipeline<'static> {
        let mut options = passes::Options::default();
        (options.optimise, options.sram_bits) = (self.level > 0, self.sram_bits);
        Pipeline::standard(&options).stop_at(match self.form {
            Target::High => Form::High,
            Target::Middle => Form::Middle,
            Target::Low | Target::Verilog => Form::Low,
        })
    }

    fn write(&self, Compiled { circuit, srams, .. }: &Compiled, files: &mut Output) -> Result<()> {
        if let Some(path) = &self.sram_list {
            files.file(path, |out| srams.iter().try_for_each(|sram| writeln!(out, "{sram}")))?;
        }
        if self.form != Target::Verilog {
            let mut options = firrtl::WriteOptions::default();
            options.locators = !self.no_locators;
            let text = firrtl::write(circuit, &options)?;
            return self.deliver(files, |out| out.write_all(text.as_bytes()));
        }
        let options = verilog::Options::default().locators(!self.no_locators);
        match &self.split {
            Some(folder) => verilog::write_split(circuit, &options, folder, files),
            None => self.deliver(files, |out| verilog::write(circuit, &options, out)),
        }
    }

    fn deliver(&self, files: &mut Output, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match self.output.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) => files.file(path, write),
            None => terminal::print(write),
        }
    }
}
