//! Verilator's model of a design.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::design::Design;
use crate::measure::{self, Usage};
use crate::{Result, tools};

const FLAGS: &str = "--cc --exe --build -j 0 -O3 --assert --no-timing --x-assign 0 --x-initial 0 --prefix Model \
                     -Wno-fatal -Wno-lint -Wno-style";

pub struct Verilator {
    program: PathBuf,
    pub version: String,
}

impl Verilator {
    pub fn find() -> Result<Self> {
        let program = tools::VERILATOR.find()?;
        Ok(Self { version: tools::version(&program, "Verilator ")?, program })
    }

    /// Builds the program `Model` in a fresh `folder`, with these flags for the C++ that runs in each cycle.
    pub fn build(&self, design: &Design, verilog: &Path, folder: &Path, optimise: &str) -> Result<Usage> {
        let clock = design.clock_port.as_ref().ok_or(format!("`{}` has no input of type Clock", design.top))?;
        if folder.exists() {
            fs::remove_dir_all(folder)?;
        }
        fs::create_dir_all(folder)?;
        let driver = folder.join("driver.cpp");
        fs::write(&driver, format!("#define CLOCK {clock}\n{}", include_str!("driver.cpp")))?;
        let mut command = Command::new(&self.program);
        command.args(FLAGS.split_whitespace()).args(["--top-module", &design.top, "--Mdir"]).arg(folder);
        command.args([verilog, &driver]).args(["-MAKEFLAGS", &format!("OPT_FAST=\"{optimise}\"")]);
        Ok(measure::once(&command)?.0)
    }
}
