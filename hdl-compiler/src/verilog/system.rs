//! The SystemVerilog back end. It shares its plan and most of its printer with Verilog.

use std::io::{self, Write};
use std::path::Path;

use hdl_core::ir::{Circuit, ModuleId, Type};
use hdl_core::report::Result;

use super::structure::{Shape, Structure};
use super::{LANGUAGE, RULES, print};
use crate::output::Output;
use crate::text::plan::{Hierarchy, Net};
use crate::text::selector::{Pin, Selector, Variants};
use crate::text::{OutputOptions, Units, Whole, whole_text};

/// The SystemVerilog of a design: the package of its types, and then each module after those it instantiates.
///
/// It is used as a string, so `std::fs::write(path, &text)` makes one file of it.
#[derive(Clone, PartialEq, Eq)]
pub struct SystemVerilog(Whole);

whole_text!(SystemVerilog, made by "system_verilog", in files that end in ".sv");

/// As [`verilog::emit`](super::emit).
pub fn emit(circuit: &Circuit, options: &OutputOptions) -> SystemVerilog {
    with_units(circuit, options, |units| SystemVerilog(units.whole()))
}

/// As [`verilog::emit_family`](super::emit_family).
///
/// # Errors
///
/// Names a parameter or a port that the module which chooses cannot have.
pub fn emit_family(family: &Variants, options: &OutputOptions) -> Result<SystemVerilog> {
    with_structure(&family.circuit, options, |units, structure| {
        let selector = Selector::new(family, units.hierarchy, RULES, |top| pins(structure, top))?;
        let text = print::selector(&selector, true, units.package.map(|(name, _)| name));
        Ok(SystemVerilog(units.whole_family(family, &text)))
    })
}

fn pins(Structure { plans, scopes, package }: &Structure<'_>, module: ModuleId) -> Vec<Pin> {
    let (plan, scope) = (plans[module].as_ref().expect("a top is not external"), &scopes[module]);
    let pins = scope.ports.iter().map(|&port| {
        let (Net { kind, parameter, .. }, shape) = (&plan.nets[scope.first_net(port)], scope[port].shape);
        let ty = if let Shape::Enum(ty) = package.shapes[shape] { ty } else { Type::uint(package.shapes.width(shape)) };
        let structure =
            (!matches!(package.shapes[shape], Shape::Bits(_))).then(|| print::system::spell(package, shape));
        Pin { name: scope[port].path.clone().into(), kind: *kind, ty, parameter: *parameter, structure }
    });
    pins.collect()
}

/// Writes what [`emit`] gives.
///
/// # Errors
///
/// Those of `out`.
pub fn write(circuit: &Circuit, options: &OutputOptions, out: &mut dyn Write) -> io::Result<()> {
    with_units(circuit, options, |units| units.write(out))
}

/// As [`verilog::write_split`](super::write_split). The package has a file too, which the lists name before any module.
///
/// # Errors
///
/// Names a file that cannot be written.
pub fn write_split(circuit: &Circuit, options: &OutputOptions, folder: &Path, output: &mut Output) -> Result<()> {
    with_units(circuit, options, |units| units.write_split(folder, output))
}

fn with_units<T>(circuit: &Circuit, options: &OutputOptions, write: impl FnOnce(&Units<'_>) -> T) -> T {
    with_structure(circuit, options, |units, _| write(units))
}

fn with_structure<T>(
    circuit: &Circuit,
    options: &OutputOptions,
    write: impl FnOnce(&Units<'_>, &Structure<'_>) -> T,
) -> T {
    let hierarchy = &Hierarchy::new(circuit, RULES, &|_| Vec::new());
    let structure = Structure::new(circuit, hierarchy);
    let package = (!structure.package.is_empty()).then(|| print::system::package(&structure.package));
    let package = package.as_deref().map(|text| (&*structure.package.name, text));
    let module = &|id| print::system::module(&structure, id, options.locators);
    write(&Units { language: &LANGUAGE, circuit, hierarchy, package, module }, &structure)
}
