//! From the command line to a design.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use hdl_command::{Timings, terminal};
use hdl_compiler::annotations::attach_json;
use hdl_core::ir::{Circuit, Locator, Name};
use hdl_core::report::{Diagnostic, Error, Result, sources};
use hdl_firrtl::{self as firrtl, Design, ReadOptions};

#[derive(Args)]
pub struct Source {
    /// The FIRRTL file, or `-` for standard input
    #[arg(value_name = "IN.fir")]
    input: PathBuf,

    /// Read more annotations from this JSON file; may be repeated
    #[arg(long, value_name = "FILE")]
    annotation_file: Vec<PathBuf>,
}

impl Source {
    /// Reads the design with its annotations, shows its warnings, and runs `passes` on it.
    pub fn load<T>(
        &self,
        keep_temporaries: bool,
        timings: &mut Timings,
        passes: impl Fn(Circuit) -> Result<T>,
    ) -> Result<T> {
        let mut options = ReadOptions::default();
        options.keep_temporaries = keep_temporaries;
        for path in &self.annotation_file {
            options.annotation_texts.push(read_text(path)?);
        }
        let mut bytes = Some(timings.measure("load", || self.bytes())?);
        let design = timings.measure("read", || self.read(bytes.as_deref().unwrap_or_default(), &options))?;
        terminal::report(&design.warnings);
        // A file can be read again, and a chip's text is a good part of the memory.
        bytes.take_if(|_| !self.is_standard_input() && self.input.is_file());

        passes(design.circuit).map_err(|error| {
            // Only now is it worth knowing the FIRRTL line of each statement.
            options.locate_statements = true;
            let design = bytes.map_or_else(|| self.bytes(), Ok).and_then(|bytes| self.read(&bytes, &options));
            design.ok().and_then(|design| passes(design.circuit).err()).unwrap_or(error)
        })
    }

    fn is_standard_input(&self) -> bool {
        self.input == Path::new("-")
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        if !self.is_standard_input() {
            return read_file(&self.input);
        }
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map_err(|error| cannot_read("standard input", &error))?;
        Ok(bytes)
    }

    fn read(&self, bytes: &[u8], options: &ReadOptions) -> Result<Design> {
        let name = if self.is_standard_input() { "<stdin>".into() } else { self.input.to_string_lossy() };
        let mut design = firrtl::read_with(bytes, &name, options)?;
        if let Some((json, start)) = design.annotations.take() {
            attach_json(&mut design.circuit, &json, start)?;
        }
        for (path, json) in self.annotation_file.iter().zip(&options.annotation_texts) {
            let file = Name::new(&path.to_string_lossy());
            sources::register_text(file, json);
            attach_json(&mut design.circuit, json, Locator::new(file, 1, 1))?;
        }
        Ok(design)
    }
}

/// Any character of an annotation may reach the output, so none is guessed.
fn read_text(path: &Path) -> Result<String> {
    let bytes = read_file(path)?;
    let text = firrtl::decode(&bytes);
    match text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)) {
        Some(line) if str::from_utf8(&bytes).is_err() => {
            let message = format!("line {} of `{}` is neither UTF-8 nor UTF-16", line + 1, path.display());
            Err(Diagnostic::error(message).help("save the file as UTF-8").into())
        }
        _ => Ok(text.into_owned()),
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| cannot_read(&format!("`{}`", path.display()), &error))
}

fn cannot_read(what: &str, error: &io::Error) -> Error {
    Diagnostic::error(format!("cannot read {what}: {error}")).into()
}
