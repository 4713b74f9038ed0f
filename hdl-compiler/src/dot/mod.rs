//! Pictures of a circuit in the [low form](hdl_core::ir::Form::Low), for Graphviz.

mod clocking;
mod flows;
mod folding;
mod hierarchy;
mod label;
mod logic;
mod parts;

use hdl_core::ir::{Circuit, ModuleId};
use hdl_core::report::{Diagnostic, Result};

/// Draws the logic of the module with this name, or else the hierarchy. Without `every_wire`, a crowded
/// module loses the wires that serve only one part of it.
///
/// # Errors
///
/// If no module has the name, or it is an external one.
pub fn draw(circuit: &Circuit, module: Option<&str>, every_wire: bool) -> Result<String> {
    Ok(match module {
        Some(name) => logic::draw(circuit, find(circuit, name)?, every_wire),
        None => hierarchy::draw(circuit),
    })
}

fn find(circuit: &Circuit, name: &str) -> Result<ModuleId, Diagnostic> {
    let Some((id, module)) = circuit.modules.iter().find(|(_, module)| module.name.as_str() == name) else {
        // A generic module's name goes on with its parameters, which are easily left out.
        let distance = |known: &str| (!known.starts_with(name), strsim::osa_distance(name, known));
        let defined = circuit.modules.values().filter(|module| module.external.is_none());
        let error = Diagnostic::error(format!("the design has no module `{name}`"));
        return Err(match defined.map(|module| (distance(module.name.as_str()), module.name)).min() {
            Some((_, nearest)) => error.help(format!("the nearest is `{nearest}`; the hierarchy shows them all")),
            None => error,
        });
    };
    match module.external {
        Some(_) => {
            Err(Diagnostic::error(format!("`{name}` has no logic to draw")).at(module.locator, "it is external"))
        }
        None => Ok(id),
    }
}
