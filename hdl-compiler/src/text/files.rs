//! A file for each module, as the FIRRTL ABI has it.

use std::path::Path;

use cranelift_entity::EntitySet;
use hdl_core::ir::{Circuit, ModuleId};
use hdl_core::report::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::units::Units;
use crate::output::Output;

/// Leaves room for a number and an ending within the 255 bytes that file systems allow.
const MAX_STEM: usize = 200;

impl Units<'_> {
    /// Writes the package, each module and the sources of external modules into `folder`. `filelist.f` lists them all,
    /// and `filelist_Module.f` what a public module needs, but for the sources.
    pub fn write_split(&self, folder: &Path, output: &mut Output) -> Result<()> {
        let (circuit, ending, mut list) = (self.circuit, self.language.ending, String::new());
        let mut stems = Stems::default();
        for file in self.sources() {
            let name = file.name.as_str();
            output.file_in(folder, name, file.text.as_str())?;
            stems.0.extend(name.to_lowercase().strip_suffix(ending).map(String::from));
            if (self.language.is_listed)(name) {
                list.extend([name, "\n"]);
            }
        }
        let mut defined = Vec::from_iter(circuit.modules.iter().filter(|(_, module)| module.external.is_none()));
        defined.sort_by_key(|(_, module)| !module.public);
        let names = FxHashMap::from_iter(defined.into_iter().map(|(id, _)| (id, stems.take(&self.hierarchy[id].name))));
        let package = self.package.map(|(name, text)| (stems.take(name), text));
        let mut write = |stem: &str, text: &str| {
            list.extend([stem, ending, "\n"]);
            output.file_in(folder, &format!("{stem}{ending}"), text)
        };
        package.iter().try_for_each(|(stem, text)| write(stem, text))?;
        self.for_each_module(|id, text| write(&names[&id], &text))?;
        for (id, _) in circuit.modules.iter().filter(|&(id, module)| module.public && names.contains_key(&id)) {
            let modules = below(circuit, id);
            let needed = package.iter().map(|(stem, _)| stem).chain(modules.iter().filter_map(|id| names.get(&id)));
            let list = String::from_iter(needed.flat_map(|stem| [stem, ending, "\n"]));
            output.file_in(folder, &format!("filelist_{}.f", names[&id]), &list)?;
        }
        output.file_in(folder, "filelist.f", &list)
    }
}

/// The names of files, without their ending. They differ in more than case, which some file systems ignore.
#[derive(Default)]
struct Stems(FxHashSet<String>);

impl Stems {
    fn take(&mut self, name: &str) -> String {
        let stem = &name[..name.len().min(MAX_STEM)];
        let mut candidates = std::iter::once(stem.to_owned()).chain((1..).map(|number| format!("{stem}-{number}")));
        candidates.find(|name| self.0.insert(name.to_lowercase())).expect("candidates never end")
    }
}

/// A module and all that it instantiates.
fn below(circuit: &Circuit, top: ModuleId) -> EntitySet<ModuleId> {
    let (mut found, mut pending) = (EntitySet::new(), vec![top]);
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(circuit.modules[id].instances.values().map(|instance| instance.module));
        }
    }
    found
}
