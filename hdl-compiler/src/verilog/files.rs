//! A file for each module, as the FIRRTL ABI has it.

use std::path::Path;

use cranelift_entity::EntitySet;
use hdl_core::ir::{Circuit, ModuleId};
use hdl_core::report::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::modules::{for_each_module, sources};
use super::options::Options;
use super::print;
use crate::output::Output;
use crate::text::plan::Hierarchy;

/// Leaves room for a number and an ending within the 255 bytes that file systems allow.
const MAX_STEM: usize = 200;

/// Writes `Module.sv` for each module and the sources of external modules into `folder`. `filelist.f` lists them all,
/// and `filelist_Module.f` the modules that a public one needs.
///
/// # Errors
///
/// Names a file that cannot be written.
pub fn write_split(circuit: &Circuit, options: &Options, folder: &Path, output: &mut Output) -> Result<()> {
    let hierarchy = Hierarchy::new(circuit, print::is_reserved);
    let (sources, mut list) = (sources(circuit), String::new());
    let names = file_names(circuit, &hierarchy, sources.iter().map(|file| file.name.as_str()));
    for file in sources {
        output.file_in(folder, file.name.as_str(), file.text.as_str())?;
        // A header is included, not compiled.
        if ![".h", ".vh", ".svh"].iter().any(|ending| file.name.as_str().ends_with(ending)) {
            list.extend([file.name.as_str(), "\n"]);
        }
    }
    for_each_module(circuit, &hierarchy, options.locators, |id, text| {
        list.extend([&names[&id], ".sv\n"]);
        output.file_in(folder, &format!("{}.sv", names[&id]), &text)
    })?;
    for (id, _) in circuit.modules.iter().filter(|&(id, module)| module.public && names.contains_key(&id)) {
        let needed = below(circuit, id);
        let list = String::from_iter(needed.iter().filter_map(|id| names.get(&id)).flat_map(|name| [name, ".sv\n"]));
        output.file_in(folder, &format!("filelist_{}.f", names[&id]), &list)?;
    }
    output.file_in(folder, "filelist.f", &list)
}

/// Without their ending. They differ in more than case, which some file systems ignore.
fn file_names<'a>(
    circuit: &Circuit,
    hierarchy: &Hierarchy,
    sources: impl Iterator<Item = &'a str>,
) -> FxHashMap<ModuleId, String> {
    let mut taken =
        FxHashSet::from_iter(sources.filter_map(|name| name.to_lowercase().strip_suffix(".sv").map(String::from)));
    let mut defined = Vec::from_iter(circuit.modules.iter().filter(|(_, module)| module.external.is_none()));
    defined.sort_by_key(|(_, module)| !module.public);
    let name = |id: ModuleId| {
        let stem = &hierarchy[id].name[..hierarchy[id].name.len().min(MAX_STEM)];
        let mut candidates = std::iter::once(stem.to_owned()).chain((1..).map(|number| format!("{stem}-{number}")));
        (id, candidates.find(|name| taken.insert(name.to_lowercase())).expect("candidates never end"))
    };
    defined.into_iter().map(|(id, _)| id).map(name).collect()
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
