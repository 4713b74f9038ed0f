#![doc = include_str!("../docs/pipeline.md")]

pub use hdl_compiler::passes::Options;
pub use hdl_compiler::pipeline::{Compiled, Order, Pass, Pipeline, Report, Sram};
use hdl_compiler::verilog::{emit, system};
use hdl_compiler::vhdl::Translation;
use hdl_core::__private::{Elaborated, Site};
use hdl_core::ir::{self, Circuit, Form};
pub use hdl_core::report::Diagnostic;

use crate::{Error, OutputOptions, Result, SystemVerilog, Verilog, Vhdl};

/// The circuit of a design, in the high form. `top` is any function or closure that instantiates one module.
///
/// The error holds the mistakes made in building it. Undriven sinks and loops are found by the passes.
#[track_caller]
pub fn elaborate<M>(top: impl FnOnce() -> M) -> Result<Circuit> {
    let mut top = Some(top);
    match hdl_core::__private::elaborate(&mut || drop(top.take().map(|top| top())), Site::here()) {
        Elaborated { circuit: Some(circuit), diagnostics, .. } if diagnostics.is_empty() => Ok(circuit),
        Elaborated { diagnostics, .. } => Err(diagnostics.into_iter().collect()),
    }
}

/// The Verilog of a circuit that a pipeline has brought to the low form. Any other is an error.
pub fn to_verilog(circuit: &Circuit, options: &OutputOptions) -> Result<Verilog> {
    check_low(circuit, "Verilog")?;
    Ok(emit(circuit, options))
}

/// As [`to_verilog`], for SystemVerilog.
pub fn to_system_verilog(circuit: &Circuit, options: &OutputOptions) -> Result<SystemVerilog> {
    check_low(circuit, "SystemVerilog")?;
    Ok(system::emit(circuit, options))
}

/// As [`to_verilog`], for VHDL.
pub fn to_vhdl(circuit: &Circuit, options: &OutputOptions) -> Result<Vhdl> {
    check_low(circuit, "VHDL")?;
    Ok(Translation::new(circuit, options)?.text())
}

fn check_low(circuit: &Circuit, language: &str) -> Result<()> {
    if circuit.form != Form::Low {
        let error = Diagnostic::error(format!("only a circuit in the low form can be written as {language}"));
        return Err(error.help("run a pipeline on it, without `stop_at`").into());
    }
    let describe = |violation| Diagnostic::error(format!("the circuit is malformed: {violation}"));
    ir::verify(circuit).map_err(|violations| Error::from_iter(violations.into_iter().map(describe)))
}
