//! The VHDL-2008 back end. It spells out the same plan as the Verilog one.

mod attributes;
mod clocks;
mod components;
mod entity;
mod expression;
mod instance;
mod kind;
mod literal;
mod memory;
mod operators;
mod package;
mod place;
mod printer;
mod selector;
mod statement;
mod text;
mod words;

use std::io::{self, Write};
use std::path::Path;

use hdl_core::ir::{Circuit, Module, ModuleId, Pad};
use hdl_core::report::{Error, Result};
use rustc_hash::FxHashMap;

use self::package::Helpers;
use crate::identifiers::{Identifier, Namespace};
use crate::output::Output;
use crate::parallel;
use crate::text::plan::{Hierarchy, Plan};
use crate::text::selector::{Pin, Selector, Variants};
use crate::text::{Language, OutputOptions, Units, Whole, whole_text};

const LANGUAGE: Language = Language {
    ending: ".vhd",
    comment: "--",
    is_own: is_vhdl_file,
    is_listed: is_vhdl_file,
    is_built_in: |module| Pad::of(module).is_some(),
};

/// The VHDL of a design: a package if it needs one, and then each entity after those it instantiates.
///
/// It is used as a string, so `std::fs::write(path, &text)` makes one file of it.
#[derive(Clone, PartialEq, Eq)]
pub struct Vhdl(Whole);

whole_text!(Vhdl, made by "vhdl", in files that end in ".vhd");

/// A circuit in VHDL. All of it is known before any is written, since the package holds only what the entities use.
pub struct Translation<'a> {
    circuit: &'a Circuit,
    hierarchy: Hierarchy,
    package: Option<(Identifier, String)>,
    entities: FxHashMap<ModuleId, String>,
}

impl<'a> Translation<'a> {
    /// Translates a circuit that is in the [low form](hdl_core::ir::Form::Low).
    ///
    /// # Errors
    ///
    /// Lists what VHDL cannot say, and the files of memories that cannot be read.
    pub fn new(circuit: &'a Circuit, options: &OutputOptions) -> Result<Self> {
        let hierarchy = Hierarchy::new(circuit, words::RULES, &|module| foreign_names(circuit, module));
        let mut library = Namespace::following(words::RULES);
        circuit.modules.keys().for_each(|id| library.block(hierarchy[id].name.clone()));
        let package = library.invent(&format!("{}_pkg", hierarchy[circuit.top].name));

        let defined = Vec::from_iter(circuit.modules.keys().filter(|&id| circuit.modules[id].external.is_none()));
        let plans = parallel::map(&defined, |&id| Plan::new(circuit, &hierarchy, id));
        let is_timed = plans.iter().any(clocks::derives_a_clock);
        let written = parallel::map(plans, |plan| entity::entity(plan, &package, is_timed, options));

        let (mut helpers, mut errors, mut entities) =
            (Helpers::default(), components::namesakes(circuit), FxHashMap::default());
        for (id, entity) in defined.into_iter().zip(written) {
            helpers.extend(entity.helpers);
            errors.extend(entity.errors);
            entities.insert(id, entity.text);
        }
        if !errors.is_empty() {
            return Err(Error::from_iter(errors));
        }
        let package = (!helpers.is_empty()).then(|| (package.clone(), package::package(&package, &helpers)));
        Ok(Self { circuit, hierarchy, package, entities })
    }

    /// One text. The VHDL sources of external modules follow the entities.
    pub fn text(&self) -> Vhdl {
        self.with_units(|units| Vhdl(units.whole()))
    }

    /// Writes that text.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.with_units(|units| units.write(out))
    }

    /// Writes `Entity.vhd` for each entity, the package, the sources of external modules and the lists of files.
    ///
    /// # Errors
    ///
    /// Names a file that cannot be written.
    pub fn write_split(&self, folder: &Path, output: &mut Output) -> Result<()> {
        self.with_units(|units| units.write_split(folder, output))
    }

    fn with_units<T>(&self, write: impl FnOnce(&Units<'_>) -> T) -> T {
        let Self { circuit, hierarchy, entities, .. } = self;
        let package = self.package.as_ref().map(|(name, text)| (&**name, text.as_str()));
        write(&Units { language: &LANGUAGE, circuit, hierarchy, package, module: &|id| entities[&id].clone() })
    }
}

/// The text of every variant, and then the entity that chooses among them.
///
/// # Errors
///
/// As [`Translation::new`], or else names a generic or a port that this entity cannot have.
pub fn emit_family(family: &Variants, options: &OutputOptions) -> Result<Vhdl> {
    Translation::new(&family.circuit, options)?.with_units(|units| {
        let pins = |top| Pin::all(&family.circuit.modules[top], &units.hierarchy[top].ports);
        let selector = selector::selector(&Selector::new(family, units.hierarchy, words::RULES, pins)?)?;
        Ok(Vhdl(units.whole_family(family, &selector)))
    })
}

fn is_vhdl_file(name: &str) -> bool {
    [".vhd", ".vhdl"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending))
}

/// Components and attributes share a scope with the signals, and cannot be renamed.
fn foreign_names(circuit: &Circuit, module: &Module) -> Vec<Identifier> {
    let components =
        module.instances.values().filter_map(|instance| circuit.modules[instance.module].external.as_ref());
    let components = components.map(|external| external.name.as_str());
    components.chain(attributes::names(module)).map(Identifier::from).collect()
}
