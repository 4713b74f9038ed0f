//! Waveform files. Instances, bundles and arrays are scopes. An enum has a second signal, `…_name`, with its variant.

mod format;
#[cfg(feature = "fst")]
mod fst;
mod header;
mod vcd;

use std::io;
use std::path::{Path, PathBuf};

use hdl_core::ir::TypeKind;
use hdl_core::report::{Diagnostic, Error, Result};
use rustc_hash::FxHashMap;

use self::format::Format;
use self::header::{Trace, declare};
use crate::engine::Machine;
use crate::netlist::hierarchy::Hierarchy;
use crate::netlist::place::Place;
use crate::reading::Reading;

pub struct Wave {
    file: PathBuf,
    format: Box<dyn Format>,
    traces: Vec<Trace>,
    /// The words of all traces as they were last written.
    written: Vec<u64>,
    digits: Vec<u8>,
}

impl Wave {
    pub fn create(file: &Path, hierarchy: &Hierarchy, observed: &FxHashMap<Place, usize>) -> Result<Self> {
        let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
        let open = match extension.to_str() {
            Some("vcd") => vcd::open,
            #[cfg(feature = "fst")]
            Some("fst") => fst::open,
            _ => {
                let help =
                    if cfg!(feature = "fst") { "`.vcd` or `.fst`" } else { "`.vcd`; `.fst` needs the feature `fst`" };
                let diagnostic = Diagnostic::error(format!("`{}` is in no known waveform format", file.display()));
                return Err(diagnostic.help(format!("end its name with {help}")).into());
            }
        };
        let (declarations, traces) = declare(hierarchy, observed);
        let folder = file.parent().map_or(Ok(()), std::fs::create_dir_all);
        let format = folder.and_then(|()| open(file, &declarations)).map_err(|error| failure(file, &error))?;
        Ok(Self { file: file.into(), format, traces, written: Vec::new(), digits: Vec::new() })
    }

    /// Writes what has changed. Call it once for each time, when nothing more will happen at it.
    pub fn record(&mut self, time: u64, machine: &Machine) -> Result<()> {
        self.write_changes(time, machine).map_err(|error| failure(&self.file, &error))
    }

    fn write_changes(&mut self, time: u64, machine: &Machine) -> io::Result<()> {
        self.format.time(time)?;
        let (observed, slots, mut offset) = (machine.observed(), machine.slots(), 0);
        for trace in &self.traces {
            let value = &observed[trace.observed];
            let mut changed = self.written.len() <= offset;
            self.written.resize(self.written.len().max(offset + value.len()), 0);
            let words = &mut self.written[offset..][..value.len()];
            offset += value.len();
            for (word, &slot) in words.iter_mut().zip(value) {
                changed |= std::mem::replace(word, slots[slot as usize]) != slots[slot as usize];
            }
            if !changed {
                continue;
            }
            self.digits.clear();
            let bits = (0..trace.ty.width() as usize).rev();
            self.digits.extend(bits.map(|bit| b'0' + (words[bit / 64] >> (bit % 64) & 1) as u8));
            self.format.bits(trace.variable, &self.digits)?;
            if let TypeKind::Enum(_) = trace.ty.kind() {
                let name = Reading::new(trace.ty, words.iter().copied()).variant();
                self.format.text(trace.variable + 1, name.unwrap_or("?"))?;
            }
        }
        Ok(())
    }

    /// A last tick gives the last values a length, so that a viewer shows them.
    pub fn finish(mut self, time: u64, machine: &Machine) -> Result<()> {
        self.record(time, machine)?;
        self.format.time(time + 1).and_then(|()| self.format.finish()).map_err(|error| failure(&self.file, &error))
    }
}

fn failure(file: &Path, error: &io::Error) -> Error {
    Diagnostic::error(format!("cannot write `{}`: {error}", file.display())).into()
}
