//! From the command line to a design.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use hdl_compiler::firrtl::{self, ReadOptions};
use hdl_core::ir::Circuit;
use hdl_core::report::{Diagnostic, Error, Result};

use crate::terminal;

#[derive(Args)]
pub struct Source {
    /// The FIRRTL file, or `-` for standard input
    #[arg(value_name = "IN.fir")]
    input: PathBuf,
}

impl Source {
    /// Reads the design, and shows its warnings.
    pub fn load(&self, keep_temporaries: bool) -> Result<Circuit> {
        let (bytes, name) = self.read()?;
        let mut options = ReadOptions::default();
        options.keep_temporaries = keep_temporaries;
        let design = firrtl::read_with(&bytes, &name, &options)?;
        terminal::report(&design.warnings);
        Ok(design.circuit)
    }

    fn read(&self) -> Result<(Vec<u8>, String)> {
        if self.input != Path::new("-") {
            return Ok((read_file(&self.input)?, self.input.display().to_string()));
        }
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map_err(|error| cannot_read("standard input", &error))?;
        Ok((bytes, "<stdin>".into()))
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| cannot_read(&format!("`{}`", path.display()), &error))
}

fn cannot_read(what: &str, error: &io::Error) -> Error {
    Diagnostic::error(format!("cannot read {what}: {error}")).into()
}
