//! The texts of a circuit, in order.

use std::convert::Infallible;
use std::io::{self, Write};

use hdl_core::ir::{Circuit, Module, ModuleId, SourceFile};
use rustc_hash::FxHashSet;

use super::plan::Hierarchy;
use super::whole::Whole;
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
        let mut whole = Whole::default();
        let Ok(()) = self.for_each_piece(|name, piece| {
            whole.push(name, piece);
            Ok::<(), Infallible>(())
        });
        whole
    }

    /// Writes what [`whole`](Self::whole) gives, without holding all of it at once.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.for_each_piece(|_, piece| out.write_all(piece.as_bytes()))
    }

    /// A piece that is a module or the package comes with its name.
    fn for_each_piece<E>(&self, mut visit: impl FnMut(Option<&str>, &str) -> Result<(), E>) -> Result<(), E> {
        let mut gap = "";
        let mut unit = |name: &str, text: &str| {
            visit(None, std::mem::replace(&mut gap, "\n"))?;
            visit(Some(name), text)
        };
        self.package.into_iter().try_for_each(|(name, text)| unit(name, text))?;
        self.for_each_module(|id, text| unit(&self.hierarchy[id].name, &text))?;
        for file in self.sources().into_iter().filter(|file| (self.language.is_own)(file.name.as_str())) {
            let (name, text) = (file.name.as_str(), file.text.as_str());
            let ending = if text.ends_with('\n') { "" } else { "\n" };
            for piece in ["\n", self.language.comment, " File ", name, "\n", text, ending] {
                visit(None, piece)?;
            }
        }
        Ok(())
    }

    pub(super) fn for_each_module<E>(&self, mut visit: impl FnMut(ModuleId, String) -> Result<(), E>) -> Result<(), E> {
        let mut defined = self.circuit.modules.iter().filter(|(_, module)| module.external.is_none()).peekable();
        while defined.peek().is_some() {
            let (mut batch, mut size) = (Vec::new(), 0);
            while let Some((id, module)) = defined.next_if(|_| size < BATCH * rayon::current_num_threads()) {
                batch.push(id);
                size += module.exprs.len();
            }
            parallel::map(batch, |id| (id, (self.module)(id)))
                .into_iter()
                .try_for_each(|(id, text)| visit(id, text))?;
        }
        Ok(())
    }

    /// The files that define external modules, each once.
    pub(super) fn sources(&self) -> Vec<SourceFile> {
        let mut seen = FxHashSet::default();
        let modules = self.circuit.modules.values().filter(|module| !(self.language.is_built_in)(module));
        let all = modules.flat_map(|module| &module.external).flat_map(|external| &external.sources);
        all.copied().filter(|file| seen.insert(file.name)).collect()
    }
}
