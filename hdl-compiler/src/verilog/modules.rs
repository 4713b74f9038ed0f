//! The texts of a circuit, in order.

use hdl_core::ir::{Circuit, ModuleId, SourceFile};
use rustc_hash::FxHashSet;

use super::print;
use crate::parallel;
use crate::text::plan::{Hierarchy, Plan};

/// About how many expressions each thread writes before their text is handed on.
const BATCH: usize = 50_000;

pub fn for_each_module<E>(
    circuit: &Circuit,
    hierarchy: &Hierarchy,
    locators: bool,
    mut visit: impl FnMut(ModuleId, String) -> Result<(), E>,
) -> Result<(), E> {
    let mut defined = circuit.modules.iter().filter(|(_, module)| module.external.is_none()).peekable();
    while defined.peek().is_some() {
        let (mut batch, mut size) = (Vec::new(), 0);
        while let Some((id, module)) = defined.next_if(|_| size < BATCH * rayon::current_num_threads()) {
            batch.push(id);
            size += module.exprs.len();
        }
        let text = |id| (id, print::module(&Plan::new(circuit, hierarchy, id), locators));
        parallel::map(batch, text).into_iter().try_for_each(|(id, text)| visit(id, text))?;
    }
    Ok(())
}

/// The files that define external modules, each once.
pub fn sources(circuit: &Circuit) -> Vec<SourceFile> {
    let mut seen = FxHashSet::default();
    let all = circuit.modules.values().flat_map(|module| &module.external).flat_map(|external| &external.sources);
    all.copied().filter(|file| seen.insert(file.name)).collect()
}
