use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

use ::vcd::{IdCode, ScopeType, TimescaleUnit, Value, VarType, Writer};

use super::format::{Declaration, Format, Variable};

struct Vcd {
    writer: Writer<BufWriter<File>>,
    codes: Vec<IdCode>,
}

pub fn open(file: &Path, declarations: &[Declaration]) -> io::Result<Box<dyn Format>> {
    let (mut writer, mut codes) = (Writer::new(BufWriter::new(File::create(file)?)), Vec::new());
    writer.timescale(100, TimescaleUnit::PS)?;
    for declaration in declarations {
        match declaration {
            Declaration::Instance(name) => writer.add_module(name)?,
            Declaration::Aggregate(name) => writer.scope_def(ScopeType::Begin, name)?,
            Declaration::End => writer.upscope()?,
            Declaration::Variable(name, variable) => codes.push(match *variable {
                Variable::Bits { width, is_register: true } => writer.add_var(VarType::Reg, width, name, None)?,
                Variable::Bits { width, .. } => writer.add_wire(width, name)?,
                Variable::Text { .. } => writer.add_var(VarType::String, 1, name, None)?,
            }),
        }
    }
    writer.enddefinitions()?;
    Ok(Box::new(Vcd { writer, codes }))
}

impl Format for Vcd {
    fn time(&mut self, ticks: u64) -> io::Result<()> {
        self.writer.timestamp(ticks)
    }

    fn bits(&mut self, variable: usize, digits: &[u8]) -> io::Result<()> {
        match *digits {
            [digit] => self.writer.change_scalar(self.codes[variable], digit == b'1'),
            _ => self.writer.change_vector(self.codes[variable], digits.iter().map(|&it| Value::from(it == b'1'))),
        }
    }

    fn text(&mut self, variable: usize, text: &str) -> io::Result<()> {
        self.writer.change_string(self.codes[variable], &text.replace(char::is_whitespace, "_"))
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.writer.flush()
    }
}
