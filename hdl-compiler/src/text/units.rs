//! The texts of a circuit, in order.

use std::convert::Infallible;
use std::io::{self, Write};
use std::path::Path;

use hdl_core::ir::{Circuit, Module, ModuleId, SourceFile};
use hdl_core::report::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::files::{Contents, Unit};
use super::plan::Hierarchy;
use super::selector::Variants;
use super::whole::Whole;
use crate::output::Output;
use crate::parallel;

/// About how many expressions each thread writes before their text is handed on.
const BATCH: usize = 50_000;

/// How a language keeps its files.
pub struct Language {
    /// That of a module's file, with its dot.
    pub ending: &'static str,
    /// What starts a comment.
    pub comment: &'static str,
    /// Whether a source of this name can stand among the modules.
    pub is_own: fn(&str) -> bool,
    /// Whether a source of this name belongs in the list of files to compile.
    pub is_listed: fn(&str) -> bool,
    /// Whether an external module is written in place, so that its source is of no use.
    pub is_built_in: fn(&Module) -> bool,
}

/// A circuit that is ready to be written in some language.
pub struct Units<'a> {
    pub language: &'a Language,
    pub circuit: &'a Circuit,
    pub hierarchy: &'a Hierarchy,
    /// The name and text of what the modules share. It comes first.
    pub package: Option<(&'a str, &'a str)>,
    /// The text of a module that is not external.
    pub module: &'a (dyn Fn(ModuleId) -> String + Sync),
}

impl Units<'_> {
    pub fn whole(&self) -> Whole {
        self.whole_with(self.contents(), None)
    }

    /// As [`whole`](Self::whole), with the text of the module that chooses among the variants.
    pub fn whole_family(&self, family: &Variants, selector: &str) -> Whole {
        let (mut contents, positions) = (self.contents(), self.positions());
        let needs = family.variants.iter().map(|(_, top)| positions[top]).collect();
        contents.units.push(Unit { name: family.name.to_string(), is_public: true, needs });
        self.whole_with(contents, Some(selector))
    }

    fn whole_with(&self, contents: Contents, selector: Option<&str>) -> Whole {
        let (mut text, mut ranges) = (String::new(), Vec::new());
        let Ok(()) = self.for_each_piece(selector, |is_unit, piece| {
            ranges.extend(is_unit.then_some(text.len()..text.len() + piece.len()));
            text.push_str(piece);
            Ok::<(), Infallible>(())
        });
        Whole { text, ranges, contents }
    }

    /// Writes what [`whole`](Self::whole) gives, without holding all of it at once.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.for_each_piece(None, |_, piece| out.write_all(piece.as_bytes()))
    }

    /// As [`write`](Self::write), with a file for each unit.
    pub fn write_split(&self, folder: &Path, output: &mut Output) -> Result<()> {
        self.contents().write(folder, output, &|sink| self.for_each_unit(sink))
    }

    /// A piece comes with whether it is a unit.
    fn for_each_piece<E>(
        &self,
        selector: Option<&str>,
        mut visit: impl FnMut(bool, &str) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut gap = "";
        let mut unit = |text: &str| {
            visit(false, std::mem::replace(&mut gap, "\n"))?;
            visit(true, text)
        };
        self.for_each_unit(&mut unit)?;
        selector.into_iter().try_for_each(unit)?;
        for file in self.sources().into_iter().filter(|file| (self.language.is_own)(file.name.as_str())) {
            let (name, text) = (file.name.as_str(), file.text.as_str());
            let ending = if text.ends_with('\n') { "" } else { "\n" };
            for piece in ["\n", self.language.comment, " File ", name, "\n", text, ending] {
                visit(false, piece)?;
            }
        }
        Ok(())
    }

    fn for_each_unit<E>(&self, visit: &mut dyn FnMut(&str) -> Result<(), E>) -> Result<(), E> {
        self.package.into_iter().try_for_each(|(_, text)| visit(text))?;
        let mut defined = self.defined().peekable();
        while defined.peek().is_some() {
            let (mut batch, mut size) = (Vec::new(), 0);
            while let Some((id, module)) = defined.next_if(|_| size < BATCH * rayon::current_num_threads()) {
                batch.push(id);
                size += module.exprs.len();
            }
            parallel::map(batch, self.module).into_iter().try_for_each(|text| visit(&text))?;
        }
        Ok(())
    }

    fn defined(&self) -> impl Iterator<Item = (ModuleId, &Module)> {
        self.circuit.modules.iter().filter(|(_, module)| module.external.is_none())
    }

    /// Where each module stands among the units.
    fn positions(&self) -> FxHashMap<ModuleId, usize> {
        self.defined().map(|(id, _)| id).zip(usize::from(self.package.is_some())..).collect()
    }

    fn contents(&self) -> Contents {
        let positions = self.positions();
        let package = self.package.map(|(name, _)| Unit { name: name.into(), is_public: false, needs: Vec::new() });
        let modules = self.defined().map(|(id, module)| {
            let children = module.instances.values().filter_map(|instance| positions.get(&instance.module).copied());
            let needs = self.package.map(|_| 0).into_iter().chain(children).collect();
            Unit { name: self.hierarchy[id].name.to_string(), is_public: module.public, needs }
        });
        let sources = self.sources().into_iter().map(|file| (file, (self.language.is_listed)(file.name.as_str())));
        let units = package.into_iter().chain(modules).collect();
        Contents { ending: self.language.ending, units, sources: sources.collect() }
    }

    /// The files that define external modules, each once.
    fn sources(&self) -> Vec<SourceFile> {
        let mut seen = FxHashSet::default();
        let modules = self.circuit.modules.values().filter(|module| !(self.language.is_built_in)(module));
        let all = modules.flat_map(|module| &module.external).flat_map(|external| &external.sources);
        all.copied().filter(|file| seen.insert(file.name)).collect()
    }
}
