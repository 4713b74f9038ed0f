//! The Verilog-2005 back end.
//!
//! `plan` decides what is named, what is written in place and which statements there are, in terms that any text
//! language has. `print` spells that out in Verilog.

mod plan;
mod print;

use std::fmt;
use std::ops::{Deref, Range};

use hdl_core::ir::Circuit;
use rayon::prelude::*;

use self::plan::{Hierarchy, Plan};

/// How Verilog is written.
#[derive(Clone, Debug)]
pub struct Options {
    locators: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { locators: true }
    }
}

impl Options {
    /// Whether each statement ends in a comment that says where its source is. It does by default.
    #[must_use]
    pub fn locators(mut self, locators: bool) -> Self {
        self.locators = locators;
        self
    }
}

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

/// Writes a circuit that is in the [low form](hdl_core::ir::Form::Low). External modules are instantiated, not defined.
pub fn emit(circuit: &Circuit, options: &Options) -> Verilog {
    let hierarchy = Hierarchy::new(circuit, print::is_reserved);
    let defined = Vec::from_iter(circuit.modules.keys().filter(|&id| circuit.modules[id].external.is_none()));
    let texts: Vec<String> =
        defined.par_iter().map(|&id| print::module(&Plan::new(circuit, &hierarchy, id), options.locators)).collect();

    let mut text = String::with_capacity(texts.iter().map(|module| module.len() + 1).sum());
    let mut modules = Vec::with_capacity(texts.len());
    for (id, module) in defined.into_iter().zip(texts) {
        if !text.is_empty() {
            text.push('\n');
        }
        modules.push((hierarchy[id].name.to_string(), text.len()..text.len() + module.len()));
        text.push_str(&module);
    }
    Verilog { text, modules }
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
