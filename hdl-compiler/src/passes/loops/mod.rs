//! Finds combinational loops, and takes apart the words that only seem to be on one.
//!
//! The search goes word by word, and bit by bit only where that finds a cycle.

mod bits;
mod describe;
mod graph;
mod paths;
mod search;
mod split;

use cranelift_entity::{EntityRef, SecondaryMap};
use hdl_core::ir::{Circuit, InstanceId, Module, ModuleId};
use hdl_core::report::Diagnostic;
use rustc_hash::FxHashSet;

use self::graph::{Graph, Paths, Wiring};
use self::search::Search;
use self::split::split_words;
use super::hierarchy;
use crate::parallel;
use crate::pipeline::PassContext;

#[derive(Clone, Default)]
struct Findings {
    loops: Vec<Diagnostic>,
    /// Whether a word depends on itself, even if no bit does.
    has_cyclic_words: bool,
}

pub(super) fn check_loops(circuit: &mut Circuit, context: &mut PassContext) {
    let findings = find_loops(circuit);
    context.diagnostics.extend(findings.iter().flat_map(|found| found.loops.iter().cloned()));
    if !context.has_errors() {
        context.has_split_words |= findings.iter().any(|found| found.has_cyclic_words);
        let tangled = circuit.modules.values_mut().zip(findings).filter(|(_, found)| found.has_cyclic_words);
        parallel::for_each(tangled, |(module, _)| split_words(module));
    }
}

/// The findings for each module, once `when`s are expanded. An external module counts as having no path through it.
fn find_loops(circuit: &Circuit) -> Vec<Findings> {
    let wirings = parallel::map(circuit.modules.values(), Wiring::of);
    let mut paths = SecondaryMap::<ModuleId, Paths>::new();
    let mut findings = vec![Findings::default(); circuit.modules.len()];
    for level in hierarchy::levels(circuit) {
        let results = parallel::map(&level, |&id| examine(circuit, id, &wirings, &paths));
        level.into_iter().zip(results).for_each(|(id, result)| (paths[id], findings[id.index()]) = result);
    }
    findings
}

fn examine(
    circuit: &Circuit,
    id: ModuleId,
    wirings: &[Wiring],
    paths: &SecondaryMap<ModuleId, Paths>,
) -> (Paths, Findings) {
    let definition = |id: ModuleId| (&circuit.modules[id], &wirings[id.index()]);
    let (module, wiring) = definition(id);
    let graph = Graph::new(module, wiring, Some(&|instance| &paths[module.instances[instance].module]));
    let components = graph.components();
    let cycles = graph.cycles(&components);

    let definition_of = |parent: &Module, instance: InstanceId| Some(definition(parent.instances[instance].module));
    let (mut loops, mut places) = (Vec::new(), FxHashSet::default());
    for component in &cycles {
        let mut search = Search::new((module, wiring), component, &definition_of);
        let Some(cycle) = search.run(|_| {}) else { continue };
        let links = describe::links(&search.contexts, &cycle);
        // The leaves of an aggregate loop through the same lines, and one of them tells the story.
        let place: Vec<_> = links.iter().map(|link| link.locator).collect();
        if place.iter().any(|locator| !locator.is_known()) || places.insert(place) {
            loops.push(describe::diagnostic(&search.contexts, &cycle, &links));
        }
    }
    // Only the last module is sure to have no parent, and it is often the largest.
    let own_paths =
        if id.index() + 1 < circuit.modules.len() { Paths::of(module, &graph, &components) } else { Paths::default() };
    (own_paths, Findings { loops, has_cyclic_words: !cycles.is_empty() })
}
