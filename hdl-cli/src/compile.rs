//! `hdl compile`.

use clap::{Args, Command, ValueEnum};
use hdl_command::{Options, Timings, terminal};
use hdl_core::report::Result;

use crate::load::Source;

/// Compile FIRRTL to Verilog, SystemVerilog, VHDL, lowered FIRRTL, a picture or BTOR2
#[derive(Args)]
#[command(after_help = terminal::EXIT_CODES)]
pub struct Compile {
    #[command(flatten)]
    source: Option<Source>,

    #[command(flatten)]
    options: Options,

    /// Write the order of the passes, and read no design
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["input", "annotation_file", "split", "sram_list"])]
    passes: Option<Listing>,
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
        let mut command = Self::augment_args(Command::new("hdl compile").styles(terminal::STYLES));
        let options = &self.options;
        options.check(&mut command).unwrap_or_else(|error| error.exit());
        let mut timings = Timings::start();
        if let Some(source) = &self.source {
            let compiled = source.load(!options.optimise, &mut timings, |circuit| options.compile(circuit))?;
            options.write(compiled, &mut timings)?;
        } else {
            let order = options.pipeline().order()?;
            let text = if let Some(Listing::Dot) = self.passes { order.to_dot() } else { order.to_string() };
            options.write_text(&text)?;
        }
        if options.timings {
            timings.print();
        }
        Ok(())
    }
}
