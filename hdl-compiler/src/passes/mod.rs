//! From the high form to the low form: lowering, the checks, optimisation and deduplication.

mod apply_annotations;
mod build;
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
mod schedule;
mod self_resets;
mod simplify;
mod source_names;
mod srams;
mod standard;
mod sweep;
mod walk;

use hdl_core::ir::Circuit;
use hdl_core::report::Result;

pub use self::standard::Options;
use crate::pipeline::Pipeline;

/// Runs the [standard pipeline](Pipeline::standard), and keeps only the circuit.
///
/// # Errors
///
/// Lists every sink that lacks a driver and every combinational loop, or else what makes the circuit malformed.
pub fn compile(circuit: Circuit, options: &Options) -> Result<Circuit> {
    Ok(Pipeline::standard(options).run(circuit)?.circuit)
}
