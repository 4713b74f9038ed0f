//! A file for each module, as the FIRRTL ABI has it.

use std::path::Path;

use hdl_core::ir::SourceFile;
use hdl_core::report::Result;
use rustc_hash::FxHashSet;

use crate::output::Output;

/// Leaves room for a number and an ending within the 255 bytes that file systems allow.
const MAX_STEM: usize = 200;

/// What the text of a design is made of.
#[derive(Clone, PartialEq, Eq)]
pub struct Contents {
    /// That of a unit's file, with its dot.
    pub ending: &'static str,
    /// In the order of the text.
    pub units: Vec<Unit>,
    /// The files that define external modules, and whether each belongs in the list of files to compile.
    pub sources: Vec<(SourceFile, bool)>,
}

/// A module or the package.
#[derive(Clone, PartialEq, Eq)]
pub struct Unit {
    pub name: String,
    pub is_public: bool,
    /// The positions of the units that it refers to.
    pub needs: Vec<usize>,
}

/// Takes the text of each unit in turn.
pub type Sink<'a> = &'a mut dyn FnMut(&str) -> Result<()>;

impl Contents {
    /// Writes each unit and the sources of external modules into `folder`. `filelist.f` lists them all, and
    /// `filelist_Module.f` what a public module needs, but for the sources.
    pub fn write(&self, folder: &Path, output: &mut Output, texts: &dyn Fn(Sink<'_>) -> Result<()>) -> Result<()> {
        for (file, _) in &self.sources {
            output.file_in(folder, file.name.as_str(), file.text.as_str())?;
        }
        let stems = self.stems();
        let names = Vec::from_iter(stems.iter().map(|stem| format!("{stem}{}", self.ending)));
        let mut unwritten = names.iter();
        texts(&mut |text| output.file_in(folder, unwritten.next().expect("each text is a unit's"), text))?;
        for position in (0..self.units.len()).filter(|&position| self.units[position].is_public) {
            let needed = self.below(position).into_iter().map(|position| names[position].as_str());
            output.file_in(folder, &format!("filelist_{}.f", stems[position]), &list(needed))?;
        }
        let sources = self.sources.iter().filter(|(_, is_listed)| *is_listed).map(|(file, _)| file.name.as_str());
        output.file_in(folder, "filelist.f", &list(sources.chain(names.iter().map(String::as_str))))
    }

    /// The names of the units' files, without their ending. They differ in more than case, which some file systems
    /// ignore. Public modules choose first.
    fn stems(&self) -> Vec<String> {
        let sources = self.sources.iter().map(|(file, _)| file.name.as_str().to_lowercase());
        let mut taken =
            FxHashSet::from_iter(sources.filter_map(|name| name.strip_suffix(self.ending).map(String::from)));
        let mut order = Vec::from_iter(0..self.units.len());
        order.sort_by_key(|&position| !self.units[position].is_public);
        let mut stems = vec![String::new(); order.len()];
        for position in order {
            let name = &self.units[position].name;
            let stem = &name[..name.floor_char_boundary(MAX_STEM)];
            let mut candidates = [stem.to_owned()].into_iter().chain((1..).map(|number| format!("{stem}-{number}")));
            stems[position] = candidates.find(|name| taken.insert(name.to_lowercase())).expect("candidates never end");
        }
        stems
    }

    /// A unit and all that it needs, in order.
    fn below(&self, top: usize) -> Vec<usize> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![top]);
        while let Some(position) = pending.pop() {
            if found.insert(position) {
                pending.extend(&self.units[position].needs);
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found
    }
}

fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.flat_map(|name| [name, "\n"]).collect()
}
