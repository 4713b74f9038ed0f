//! From the high form to the low form: lowering, the checks, optimisation and deduplication.

mod apply_annotations;
mod build;
mod combine;
mod crossings;
mod deduplicate;
mod expand_whens;
mod hierarchy;
mod inline;
mod instances;
mod loops;
mod lower;
mod lower_types;
mod namespace;
mod optimise_hierarchy;
mod parameters;
mod schedule;
mod self_resets;
mod simplify;
mod source_names;
mod srams;
mod standard;
mod sweep;
pub(crate) mod walk;

use hdl_core::ir::{Circuit, Form};
use hdl_core::report::Result;

pub(crate) use self::combine::combine;
pub use self::standard::PipelineOptions;
use crate::pipeline::{Compiled, Pipeline};

/// Runs the [standard pipeline](Pipeline::with_options), and keeps only the circuit.
///
/// # Errors
///
/// Lists every sink that lacks a driver and every combinational loop, or else what makes the circuit malformed.
pub fn compile(circuit: Circuit, options: &PipelineOptions) -> Result<Circuit> {
    Ok(Pipeline::with_options(options).run(circuit)?.circuit)
}

/// Runs the checks, and gives back the high form for writing as FIRRTL. FIRRTL takes a word that
/// feeds other bits of itself for a loop, so a circuit with one comes back in the middle form, where it is split.
///
/// # Errors
///
/// As [`compile`].
pub fn check(circuit: Circuit) -> Result<Compiled> {
    let pipeline = |form| Pipeline::with_options(&PipelineOptions::default().optimise(false)).stop_at(form);
    let middle = pipeline(Form::Middle).run(circuit.clone())?;
    if middle.has_split_words {
        return Ok(middle);
    }
    let Compiled { timings, .. } = middle;
    Ok(Compiled { timings, ..pipeline(Form::High).trust_input().run(circuit)? })
}
