//! Writes a circuit of any form as FIRRTL.
//!
//! `portable` restates the memories that firtool would misread.
//! `translate` restates a module with what FIRRTL has: growing widths, exact types, whole sinks and lexical scopes.
//! `layout` decides what is named and where it is declared, and `print` spells that out.

mod body;
mod drivers;
mod layout;
mod portable;
mod print;
mod spelling;
mod terms;
mod translate;
mod types;

use std::fmt::Write;

use cranelift_entity::PrimaryMap;
use hdl_compiler::annotations::line;
use hdl_compiler::identifiers::{Identifier, Namespace};
use hdl_compiler::parallel;
use hdl_core::ir::{Circuit, Module, ModuleId};
use hdl_core::report::{Diagnostic, Result};

use self::spelling::Id;

const VERSION: &str = "6.0.0";

/// How [`write()`] works.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Whether statements end in their source, as they do by default.
    pub locators: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { locators: true }
    }
}

/// The FIRRTL of a circuit that passes the checks, with its annotations inline.
///
/// # Errors
///
/// Lists the names of external modules, ports and parameters that FIRRTL cannot spell.
pub fn write(circuit: &Circuit, options: &WriteOptions) -> Result<String> {
    let mistakes = Vec::from_iter(circuit.modules.values().flat_map(unspellable_names));
    if !mistakes.is_empty() {
        return Err(mistakes.into_iter().collect());
    }
    let circuit = &*portable::restate_memories(circuit);
    let names = module_names(circuit);
    let write_module = |id: ModuleId| {
        let body = translate::translate(circuit, id);
        let layout = layout::Layout::new(&circuit.modules[id], &body);
        let printer = print::Printer::new(circuit, &names, id, &body, &layout, options.locators);
        (printer.annotations(), printer.module())
    };
    let modules = parallel::map(circuit.modules.keys(), write_module);

    let mut text = format!("FIRRTL version {VERSION}\ncircuit {} :", Id(&names[circuit.top]));
    let own = circuit.annotations.as_slice().iter().map(|attached| line(attached, &format!("~{}", names[circuit.top])));
    let all = Vec::from_iter(own.chain(modules.iter().flat_map(|(annotations, _)| annotations).cloned()));
    if !all.is_empty() {
        _ = write!(text, " %[[\n  {}\n]]", all.join(",\n  "));
    }
    text.reserve(modules.iter().map(|(_, module)| module.len() + 1).sum());
    for (_, module) in modules {
        text.push('\n');
        text.push_str(&module);
    }
    Ok(text)
}

/// Modules may share a name before deduplication. Those that promise theirs come first.
fn module_names(circuit: &Circuit) -> PrimaryMap<ModuleId, Identifier> {
    let mut namespace = Namespace::new(|_| false);
    let mut names: PrimaryMap<ModuleId, _> = circuit.modules.values().map(|_| Identifier::default()).collect();
    let mut order = Vec::from_iter(&circuit.modules);
    order.sort_by_key(|(_, module)| (!module.public, module.external.is_none()));
    for (id, module) in order {
        // firtool refuses a module that has the name of an external one.
        if let Some(external) = module.external.as_ref().filter(|external| external.name != module.name) {
            namespace.block(external.name.as_str().into());
        }
        names[id] = namespace.invent(module.name.as_str());
    }
    names
}

fn unspellable_names(module: &Module) -> impl Iterator<Item = Diagnostic> {
    let names = module.external.iter().flat_map(|external| {
        let ports = module.ports.iter().filter_map(|&port| module.signals[port].name);
        ports.chain(external.parameters.iter().map(|&(name, _)| name)).chain([external.name])
    });
    names.filter(|name| !spelling::is_spellable(name.as_str())).map(|name| {
        Diagnostic::error(format!("FIRRTL cannot spell the name `{}`", name.as_str().escape_debug()))
            .at(module.locator, "in this external module")
            .note("a name has only ASCII letters, digits and `_`, and that of something external cannot change")
    })
}
