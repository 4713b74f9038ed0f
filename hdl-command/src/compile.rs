//! Does what the options say.

use std::io::{self, Write};
use std::path::Path;

use hdl_compiler::output::Output;
use hdl_compiler::pipeline::{Compiled, Pipeline};
use hdl_compiler::verilog::{self, system};
use hdl_compiler::vhdl::Translation;
use hdl_compiler::{OutputOptions, dot, passes};
use hdl_core::ir::{Circuit, Form};
use hdl_core::report::Result;

use crate::options::{Options, Target};
use crate::terminal;
use crate::timings::Timings;

impl Options {
    /// The passes up to the form that is asked for.
    pub fn pipeline(&self) -> Pipeline<'static> {
        // A picture shows the design as it was written, and a model leaves open what optimising would settle.
        let optimise = self.optimise && !matches!(self.target, Target::Dot | Target::Btor2);
        let mut options = passes::PipelineOptions::default().optimise(optimise);
        if let Some(bits) = self.sram_bits {
            options = options.sram_bits(bits);
        }
        Pipeline::with_options(&options).stop_at(match self.target {
            Target::High => Form::High,
            Target::Middle => Form::Middle,
            Target::Low | Target::Vhdl | Target::Verilog | Target::SystemVerilog | Target::Dot | Target::Btor2 => {
                Form::Low
            }
        })
    }

    /// Checks a circuit from one of the front ends, and brings it to that form.
    pub fn compile(&self, circuit: Circuit) -> Result<Compiled> {
        match self.target {
            Target::High => passes::check(circuit),
            _ => self.pipeline().trust_input().run(circuit),
        }
    }

    /// Shows the warnings, and writes all of the files or none.
    pub fn write(&self, compiled: Compiled, timings: &mut Timings) -> Result<()> {
        terminal::report(&compiled.warnings);
        compiled.timings.iter().for_each(|&(pass, time)| timings.record(pass, time));
        let mut files = Output::default();
        timings.measure("write", || self.stage(&compiled, &mut files))?;
        // Freeing a chip takes longer than leaving it to the system.
        std::mem::forget(compiled);
        files.commit()
    }

    /// Writes `text` where a circuit would go.
    pub fn write_text(&self, text: &str) -> Result<()> {
        let mut files = Output::default();
        self.deliver(&mut files, |out| out.write_all(text.as_bytes()))?;
        files.commit()
    }

    fn stage(&self, Compiled { circuit, srams, .. }: &Compiled, files: &mut Output) -> Result<()> {
        if let Some(path) = &self.sram_list {
            files.file(path, |out| srams.iter().try_for_each(|sram| writeln!(out, "{sram}")))?;
        }
        let options = OutputOptions::default().locators(self.locators);
        let text = match (self.target, &self.split) {
            (Target::Verilog, Some(folder)) => return verilog::write_split(circuit, &options, folder, files),
            (Target::Verilog, None) => return self.deliver(files, |out| verilog::write(circuit, &options, out)),
            (Target::SystemVerilog, Some(folder)) => return system::write_split(circuit, &options, folder, files),
            (Target::SystemVerilog, None) => return self.deliver(files, |out| system::write(circuit, &options, out)),
            (Target::Vhdl, Some(folder)) => return Translation::new(circuit, &options)?.write_split(folder, files),
            (Target::Vhdl, None) => {
                let vhdl = Translation::new(circuit, &options)?;
                return self.deliver(files, |out| vhdl.write(out));
            }
            (Target::Dot, _) => dot::draw(circuit, self.module.as_deref(), !self.optimise)?,
            (Target::Btor2, _) => hdl_proof::btor2(hdl_proof::Design::of_low(circuit.clone()), self.locators)?,
            (Target::High | Target::Middle | Target::Low, _) => {
                let mut options = hdl_firrtl::WriteOptions::default();
                options.locators = self.locators;
                hdl_firrtl::write(circuit, &options)?
            }
        };
        self.deliver(files, |out| out.write_all(text.as_bytes()))
    }

    fn deliver(&self, files: &mut Output, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match self.output.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) => files.file(path, write),
            None => terminal::print(write),
        }
    }
}
