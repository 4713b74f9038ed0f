//! From the high form to the low form: lowering, the checks, optimisation and deduplication.

mod build;
mod deduplicate;
mod expand_whens;
mod hierarchy;
mod loops;
mod lower_types;
mod namespace;
mod schedule;
mod self_resets;
mod simplify;
mod source_names;
mod sweep;
mod walk;

use hdl_core::ir::{self, Circuit, Form};
use hdl_core::report::{Diagnostic, Result};
use rayon::prelude::*;

/// How [`compile`] works.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to simplify logic and remove what is unused. Without it, every named signal keeps its place.
    pub optimise: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { optimise: true }
    }
}

/// Checks a circuit and brings it to [`Form::Low`].
///
/// # Errors
///
/// Lists every sink that lacks a driver and every combinational loop, or else what makes the circuit malformed.
pub fn compile(mut circuit: Circuit, options: &Options) -> Result<Circuit> {
    verify(&circuit, "as given")?;
    circuit.form = Form::High;

    lower_types::lower_types(&mut circuit);
    verify_in_debug(&circuit, "after lowering types")?;

    let undriven: Vec<_> = hierarchy::in_parallel(&mut circuit).map(expand_whens::expand_whens).collect();
    verify_in_debug(&circuit, "after expanding `when`s")?;

    let findings = loops::find_loops(&circuit);
    let mistakes = undriven.iter().zip(&findings).flat_map(|(undriven, found)| undriven.iter().chain(&found.loops));
    let mistakes: Vec<Diagnostic> = mistakes.cloned().collect();
    if !mistakes.is_empty() {
        return Err(mistakes.into_iter().collect());
    }

    hierarchy::in_parallel(&mut circuit).zip(findings).for_each(|(module, found)| {
        if found.has_cyclic_words {
            loops::split_words(module);
        }
        schedule::schedule(module);
        if options.optimise {
            simplify::simplify(module);
        }
        self_resets::replace_self_resets(module);
        sweep::sweep(module, options.optimise);
    });
    verify_in_debug(&circuit, "after optimising")?;

    let mut circuit = deduplicate::deduplicate(circuit, options.optimise)?;
    circuit.form = Form::Low;
    verify_in_debug(&circuit, "after deduplicating")?;
    Ok(circuit)
}

fn verify(circuit: &Circuit, moment: &str) -> Result<()> {
    let describe = |violation| Diagnostic::error(format!("the circuit is malformed {moment}: {violation}"));
    ir::verify(circuit).map_err(|violations| violations.into_iter().map(describe).collect())
}

fn verify_in_debug(circuit: &Circuit, moment: &str) -> Result<()> {
    if cfg!(debug_assertions) { verify(circuit, moment) } else { Ok(()) }
}
