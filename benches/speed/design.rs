//! A FIRRTL design that runs by itself, and firtool's Verilog for it.

use std::cell::OnceCell;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{self, Clock, Usage};
use crate::{Result, tools};

pub struct Design {
    pub name: String,
    pub file: PathBuf,
    /// Its name depends on the text, so what is kept there never goes stale.
    pub folder: PathBuf,
    pub top: String,
    pub clock_port: Option<String>,
    reference: OnceCell<std::result::Result<Reference, String>>,
}

/// What the fastest firtool made of a design.
pub struct Reference {
    pub version: String,
    pub usage: Usage,
    pub verilog: PathBuf,
}

impl Design {
    pub fn open(file: &Path) -> Result<Self> {
        let text = fs::read_to_string(file).map_err(|error| format!("cannot read `{}`: {error}", file.display()))?;
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let top = text.lines().find_map(|line| declared(line, "circuit"));
        let top = top.ok_or(format!("`{}` has no `circuit` line", file.display()))?;
        let body = text.lines().skip_while(|line| declared(line, "module") != Some(top)).skip(1);
        let mut body = body.take_while(|line| declared(line, "module").is_none());
        let clock_port = body.find_map(|line| declared(line, "input").filter(|_| line.contains(": Clock")));
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        Ok(Self {
            folder: tools::folder(&format!("{name}-{:x}", hasher.finish()))?,
            name,
            file: file.into(),
            top: top.into(),
            clock_port: clock_port.map(String::from),
            reference: OnceCell::new(),
        })
    }

    /// Three rows share one measurement.
    pub fn reference(&self, clock: Clock) -> Result<&Reference> {
        let fastest = self.reference.get_or_init(|| {
            let programs = tools::FIRTOOL.find_all().map_err(|error| error.to_string())?;
            let attempts = programs.iter().map(|program| self.firtool(program).map_err(|error| error.to_string()));
            let seconds =
                |it: &std::result::Result<Reference, _>| it.as_ref().map_or(f64::MAX, |it| it.usage.seconds(clock));
            attempts.min_by(|a, b| seconds(a).total_cmp(&seconds(b))).expect("a list has at least one entry")
        });
        Ok(fastest.as_ref().map_err(String::clone)?)
    }

    fn firtool(&self, program: &Path) -> Result<Reference> {
        const ENABLE_LAYERS: &str = "--default-layer-specialization";
        let version = tools::version(program, "firtool-")?;
        let verilog = self.folder.join(format!("firtool-{version}.sv"));
        let mut command = Command::new(program);
        command.args(["--disable-annotation-unknown", "--disable-all-randomization"]);
        if String::from_utf8(measure::run(Command::new(program).arg("--help"))?.stdout)?.contains(ENABLE_LAYERS) {
            command.arg(format!("{ENABLE_LAYERS}=enable"));
        }
        let usage = measure::best(command.arg(&self.file).arg("-o").arg(&verilog))?;
        fs::write(&verilog, without_file_lists(&fs::read_to_string(&verilog)?))?;
        Ok(Reference { version, usage, verilog })
    }
}

/// The name in a line such as `public module Top :`.
fn declared<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let mut words = line.split([' ', '\t', ':']).filter(|word| !word.is_empty() && *word != "public");
    words.next().filter(|word| *word == keyword).and_then(|_| words.next())
}

/// firtool appends other files to its Verilog, and a list of file names does not parse.
fn without_file_lists(text: &str) -> String {
    let is_list = |part: &str| part.lines().next().is_some_and(|heading| heading.contains(".f\""));
    Vec::from_iter(text.split("----- FILE ").filter(|part| !is_list(part))).concat()
}
