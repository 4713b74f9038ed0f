use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use fst_writer::{
    FstBodyWriter, FstFileType, FstHeaderWriter, FstInfo, FstScopeType, FstSignalId, FstSignalType, FstVarDirection,
    FstVarType,
};

use super::format::{Declaration, Format, Variable};

/// Changes are kept in memory up to this many bytes, since long runs of them compress well.
const BUFFERED: usize = 64 << 20;

struct Fst {
    writer: FstBodyWriter<BufWriter<File>>,
    /// With the width of each.
    signals: Vec<(FstSignalId, u32)>,
}

/// The writer has no strings, so a text is a vector of ASCII.
pub fn open(file: &Path, declarations: &[Declaration]) -> io::Result<Box<dyn Format>> {
    let (version, file_type) = ("hdl".into(), FstFileType::Verilog);
    let info = FstInfo { start_time: 0, timescale_exponent: -10, version, date: String::new(), file_type };
    let mut header = FstHeaderWriter::new(BufWriter::new(File::create(file)?), &info).map_err(io::Error::other)?;
    let mut signals = Vec::new();
    for declaration in declarations {
        let written = match declaration {
            Declaration::Instance(name) => header.scope(name, "", FstScopeType::Module),
            Declaration::Aggregate(name) => header.scope(name, "", FstScopeType::Struct),
            Declaration::End => header.up_scope(),
            Declaration::Variable(name, variable) => {
                let (width, kind) = match *variable {
                    Variable::Bits { width, is_register: true } => (width, FstVarType::Reg),
                    Variable::Bits { width, .. } => (width, FstVarType::Wire),
                    Variable::Text { bytes } => (8 * bytes as u32, FstVarType::Wire),
                };
                let signal = header.var(name, FstSignalType::bit_vec(width), kind, FstVarDirection::Implicit, None);
                signal.map(|signal| signals.push((signal, width)))
            }
        };
        written.map_err(io::Error::other)?;
    }
    Ok(Box::new(Fst { writer: header.finish().map_err(io::Error::other)?, signals }))
}

impl Format for Fst {
    fn time(&mut self, ticks: u64) -> io::Result<()> {
        if self.writer.size() > BUFFERED {
            self.writer.flush().map_err(io::Error::other)?;
        }
        self.writer.time_change(ticks).map_err(io::Error::other)
    }

    fn bits(&mut self, variable: usize, digits: &[u8]) -> io::Result<()> {
        self.writer.signal_change(self.signals[variable].0, digits).map_err(io::Error::other)
    }

    fn text(&mut self, variable: usize, text: &str) -> io::Result<()> {
        let bytes = text.bytes().chain(std::iter::repeat(b' ')).take(self.signals[variable].1 as usize / 8);
        self.bits(
            variable,
            &Vec::from_iter(bytes.flat_map(|byte| (0..8).rev().map(move |bit| b'0' + (byte >> bit & 1)))),
        )
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.writer.finish().map_err(io::Error::other)?.flush()
    }
}
