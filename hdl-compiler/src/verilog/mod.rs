//! The Verilog-2005 back end, and in [`system`] that of SystemVerilog.
//!
//! A plan decides what is named, what is written in place and which statements there are. `print`
//! spells that out in Verilog.

mod keywords;
mod print;
mod structure;
pub mod system;

use std::io::{self, Write};
use std::path::Path;

use hdl_core::ir::Circuit;
use hdl_core::report::Result;

pub use self::keywords::is_reserved;
use crate::identifiers::Rules;
use crate::output::Output;
use crate::text::plan::{Hierarchy, Plan};
use crate::text::selector::{Pin, Selector, Variants};
use crate::text::{Language, OutputOptions, Units, Whole, whole_text};

const RULES: Rules = Rules::verilog(is_reserved);

const LANGUAGE: Language = Language {
    ending: ".sv",
    comment: "//",
    // Neither C++ nor a memory's contents can stand among modules.
    is_own: |name| [".v", ".sv", ".vh", ".svh"].iter().any(|ending| name.ends_with(ending)),
    // A header is included, not compiled.
    is_listed: |name| ![".h", ".vh", ".svh"].iter().any(|ending| name.ends_with(ending)),
    is_built_in: |_| false,
};

/// The Verilog of a design: each module after those it instantiates.
///
/// It is used as a string, so `std::fs::write(path, &text)` makes one file of it.
#[derive(Clone, PartialEq, Eq)]
pub struct Verilog(Whole);

whole_text!(Verilog, made by "verilog", in files that end in ".sv");

/// Writes a circuit that is in the [low form](hdl_core::ir::Form::Low). External modules are instantiated, and their
/// sources follow the modules.
pub fn emit(circuit: &Circuit, options: &OutputOptions) -> Verilog {
    with_units(circuit, options, |units| Verilog(units.whole()))
}

/// As [`emit`], and then the module that chooses among the variants.
///
/// # Errors
///
/// Names a parameter or a port that this module cannot have.
pub fn emit_family(family: &Variants, options: &OutputOptions) -> Result<Verilog> {
    with_units(&family.circuit, options, |units| {
        let pins = |top| Pin::all(&family.circuit.modules[top], &units.hierarchy[top].ports);
        let selector = Selector::new(family, units.hierarchy, RULES, pins)?;
        Ok(Verilog(units.whole_family(family, &print::selector(&selector, false, None))))
    })
}

/// Writes what [`emit`] gives, without holding all of it at once.
///
/// # Errors
///
/// Those of `out`.
pub fn write(circuit: &Circuit, options: &OutputOptions, out: &mut dyn Write) -> io::Result<()> {
    with_units(circuit, options, |units| units.write(out))
}

/// Writes `Module.sv` for each module and the sources of external modules into `folder`. `filelist.f` lists them all,
/// and `filelist_Module.f` the modules that a public one needs.
///
/// # Errors
///
/// Names a file that cannot be written.
pub fn write_split(circuit: &Circuit, options: &OutputOptions, folder: &Path, output: &mut Output) -> Result<()> {
    with_units(circuit, options, |units| units.write_split(folder, output))
}

fn with_units<T>(circuit: &Circuit, options: &OutputOptions, write: impl FnOnce(&Units<'_>) -> T) -> T {
    let hierarchy = &Hierarchy::new(circuit, RULES, &|_| Vec::new());
    let module = &|id| print::module(&Plan::new(circuit, hierarchy, id), options.locators);
    write(&Units { language: &LANGUAGE, circuit, hierarchy, package: None, module })
}
