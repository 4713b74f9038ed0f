#![doc = include_str!("../../docs/pipeline.md")]

mod output;
mod simulate;

pub use hdl_compiler::passes::PipelineOptions;
pub use hdl_compiler::pipeline::{Compiled, Order, Pass, PassContext, Pipeline, Sram};
use hdl_core::__private::{Elaborated, Site};
use hdl_core::ir::Circuit;

pub use self::output::{to_system_verilog, to_system_verilog_with, to_verilog, to_verilog_with, to_vhdl, to_vhdl_with};
pub use self::simulate::{simulate, simulate_with};
use crate::Result;
use crate::entry::once;

/// The circuit of a design, in the high form. `top` is any function or closure that instantiates one module.
///
/// ```
/// use hdl::prelude::*;
///
/// let circuit = hdl::pipeline::elaborate(Counter::<10>::new)?;
/// assert_eq!(circuit.modules[circuit.top].name.as_str(), "Counter");
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// The error holds the mistakes made in building it. Undriven sinks and loops are found by the passes.
#[track_caller]
pub fn elaborate<M>(top: impl FnOnce() -> M) -> Result<Circuit> {
    match hdl_core::__private::elaborate(&mut once(top), Site::here()) {
        Elaborated { circuit: Some(circuit), diagnostics, .. } if diagnostics.is_empty() => Ok(circuit),
        Elaborated { diagnostics, .. } => Err(diagnostics.into_iter().collect()),
    }
}
