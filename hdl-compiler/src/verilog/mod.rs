//! The Verilog-2005 back end.
//!
//! A plan decides what is named, what is written in place and which statements there are. `print`
//! spells that out in Verilog.

mod files;
mod modules;
mod options;
mod print;

use std::convert::Infallible;
use std::fmt;
use std::io::{self, Write};
use std::ops::{Deref, Range};

use hdl_core::ir::Circuit;

pub use self::files::write_split;
use self::modules::{for_each_module, sources};
pub use self::options::Options;
pub use self::print::is_reserved;
use crate::text::plan::Hierarchy;

/// The Verilog of a design: each module after those it instantiates.
#[derive(Clone, PartialEq, Eq)]
pub struct Verilog {
    text: String,
    modules: Vec<(String, Range<usize>)>,
}

impl Verilog {
    /// The name and text of each module. A text needs nothing from the others, so it can be a file of its own.
    pub fn modules(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.modules.iter().map(|(name, range)| (name.as_str(), &self.text[range.clone()]))
    }
}

/// Writes a circuit that is in the [low form](hdl_core::ir::Form::Low). External modules are instantiated, and their
/// sources follow the modules.
pub fn emit(circuit: &Circuit, options: &Options) -> Verilog {
    let (mut text, mut modules) = (String::new(), Vec::new());
    let Ok(()) = for_each_piece(circuit, options, |module, piece| {
        modules.extend(module.map(|name| (name.to_owned(), text.len()..text.len() + piece.len())));
        text.push_str(piece);
        Ok::<(), Infallible>(())
    });
    Verilog { text, modules }
}

/// Writes what [`emit`] gives, without holding all of it at once.
///
/// # Errors
///
/// Those of `out`.
pub fn write(circuit: &Circuit, options: &Options, out: &mut dyn Write) -> io::Result<()> {
    for_each_piece(circuit, options, |_, piece| out.write_all(piece.as_bytes()))
}

/// A piece that is a module comes with its name.
fn for_each_piece<E>(
    circuit: &Circuit,
    options: &Options,
    mut visit: impl FnMut(Option<&str>, &str) -> Result<(), E>,
) -> Result<(), E> {
    let (hierarchy, mut gap) = (Hierarchy::new(circuit, print::is_reserved), "");
    for_each_module(circuit, &hierarchy, options.locators, |id, text| {
        visit(None, std::mem::replace(&mut gap, "\n"))?;
        visit(Some(&hierarchy[id].name), &text)
    })?;
    for file in sources(circuit) {
        let text = file.text.as_str();
        let pieces = ["\n// File ", file.name.as_str(), "\n", text, if text.ends_with('\n') { "" } else { "\n" }];
        // Neither C++ nor a memory's contents can stand among modules.
        if [".v", ".sv", ".vh", ".svh"].iter().any(|ending| file.name.as_str().ends_with(ending)) {
            pieces.into_iter().try_for_each(|piece| visit(None, piece))?;
        }
    }
    Ok(())
}

impl fmt::Display for Verilog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Verilog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Deref for Verilog {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl AsRef<str> for Verilog {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

impl AsRef<[u8]> for Verilog {
    fn as_ref(&self) -> &[u8] {
        self.text.as_bytes()
    }
}

impl From<Verilog> for String {
    fn from(verilog: Verilog) -> Self {
        verilog.text
    }
}
