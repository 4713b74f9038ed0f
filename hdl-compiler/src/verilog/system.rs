//! The SystemVerilog back end. It shares its plan and most of its printer with Verilog.

use std::io::{self, Write};
use std::path::Path;

use hdl_core::ir::Circuit;
use hdl_core::report::Result;

use super::structure::Structure;
use super::{LANGUAGE, Options, print};
use crate::output::Output;
use crate::text::plan::Hierarchy;
use crate::text::{Units, Whole, whole_text};

/// The SystemVerilog of a design: the package of its types, and then each module after those it instantiates.
#[derive(Clone, PartialEq, Eq)]
pub struct SystemVerilog(Whole);

whole_text!(SystemVerilog);

impl SystemVerilog {
    /// The name and text of the package, if there is one, and of each module. Each can be a file of its own.
    pub fn units(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.0.units()
    }
}

/// As [`verilog::emit`](super::emit).
pub fn emit(circuit: &Circuit, options: &Options) -> SystemVerilog {
    with_units(circuit, options, |units| SystemVerilog(units.whole()))
}

/// Writes what [`emit`] gives.
///
/// # Errors
///
/// Those of `out`.
pub fn write(circuit: &Circuit, options: &Options, out: &mut dyn Write) -> io::Result<()> {
    with_units(circuit, options, |units| units.write(out))
}

/// As [`verilog::write_split`](super::write_split). The package has a file too, which the lists name before any module.
///
/// # Errors
///
/// Names a file that cannot be written.
pub fn write_split(circuit: &Circuit, options: &Options, folder: &Path, output: &mut Output) -> Result<()> {
    with_units(circuit, options, |units| units.write_split(folder, output))
}

fn with_units<T>(circuit: &Circuit, options: &Options, write: impl FnOnce(&Units<'_>) -> T) -> T {
    let hierarchy = &Hierarchy::new(circuit, print::is_reserved);
    let structure = Structure::new(circuit, hierarchy);
    let package = (!structure.package.is_empty()).then(|| print::system::package(&structure.package));
    let package = package.as_deref().map(|text| (&*structure.package.name, text));
    let module = &|id| print::system::module(&structure, id, options.locators);
    write(&Units { language: &LANGUAGE, circuit, hierarchy, package, module })
}
