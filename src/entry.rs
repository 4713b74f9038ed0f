//! From a generator to its output.

use hdl_compiler::passes;
use hdl_compiler::pipeline::Pipeline;
use hdl_compiler::verilog::{Options, Verilog, emit};
use hdl_core::__private::{Site, elaborate};
use hdl_core::report::Result;

/// The Verilog of a design. `top` is any function or closure that instantiates one module.
///
/// ```
/// use hdl::prelude::*;
///
/// let verilog = hdl::verilog(Counter::<10>::new)?;
/// assert!(verilog.contains("module Counter"));
/// let piped = hdl::verilog(|| Queue::<UInt<8>, 4>::builder().pipe(true).instantiate())?;
/// assert!(piped.contains("enq_ready"));
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// The error holds every mistake that was found, each with its source lines.
#[track_caller]
pub fn verilog<M>(top: impl FnOnce() -> M) -> Result<Verilog> {
    verilog_with(top, &Options::default())
}

/// As [`verilog`], with options.
///
/// ```
/// use hdl::prelude::*;
///
/// let verilog = hdl::verilog_with(Counter::<10>::new, &hdl::VerilogOptions::default().locators(false))?;
/// assert!(!verilog.contains("@["));
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn verilog_with<M>(top: impl FnOnce() -> M, options: &Options) -> Result<Verilog> {
    let mut top = Some(top);
    let design = elaborate(&mut || drop(top.take().map(|top| top())), Site::here());
    let compiled = design.then(|circuit| Pipeline::standard(&passes::Options::default()).run(circuit))?;
    compiled.warnings.iter().for_each(|warning| eprintln!("{warning}\n"));
    Ok(emit(&compiled.circuit, options))
}
