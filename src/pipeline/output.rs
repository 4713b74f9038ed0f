//! The standard back ends, for a circuit that a user's pipeline made.

use hdl_compiler::OutputOptions;
use hdl_compiler::verilog::system::{self, SystemVerilog};
use hdl_compiler::verilog::{Verilog, emit};
use hdl_compiler::vhdl::{Translation, Vhdl};
use hdl_core::ir::{self, Circuit, Form};
use hdl_core::report::{Diagnostic, Error, Result};

/// The Verilog of a circuit that a pipeline has brought to the low form.
///
/// ```
/// # use hdl::{pipeline::*, prelude::*};
/// let compiled = Pipeline::new().run(elaborate(Counter::<10>::new)?)?;
/// assert!(to_verilog(&compiled.circuit)?.contains("module Counter"));
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// A circuit in another form, or a malformed one, is an error.
pub fn to_verilog(circuit: &Circuit) -> Result<Verilog> {
    to_verilog_with(circuit, &OutputOptions::default())
}

/// As [`to_verilog`], with options.
///
/// ```
/// # use hdl::{pipeline::*, prelude::*};
/// # let circuit = Pipeline::new().run(elaborate(Counter::<10>::new)?)?.circuit;
/// let options = hdl::OutputOptions::default().locators(false);
/// assert!(!to_verilog_with(&circuit, &options)?.contains("@["));
/// # Ok::<(), hdl::Error>(())
/// ```
pub fn to_verilog_with(circuit: &Circuit, options: &OutputOptions) -> Result<Verilog> {
    check_low(circuit, "Verilog")?;
    Ok(emit(circuit, options))
}

/// As [`to_verilog`], for SystemVerilog.
///
/// ```
/// # use hdl::{pipeline::*, prelude::*};
/// let compiled = Pipeline::new().run(elaborate(Counter::<10>::new)?)?;
/// assert!(to_system_verilog(&compiled.circuit)?.contains("always_ff"));
/// # Ok::<(), hdl::Error>(())
/// ```
pub fn to_system_verilog(circuit: &Circuit) -> Result<SystemVerilog> {
    to_system_verilog_with(circuit, &OutputOptions::default())
}

/// As [`to_system_verilog`], with options.
///
/// ```
/// # use hdl::{pipeline::*, prelude::*};
/// # let circuit = Pipeline::new().run(elaborate(Counter::<10>::new)?)?.circuit;
/// let options = hdl::OutputOptions::default().locators(false);
/// assert!(!to_system_verilog_with(&circuit, &options)?.contains("@["));
/// # Ok::<(), hdl::Error>(())
/// ```
pub fn to_system_verilog_with(circuit: &Circuit, options: &OutputOptions) -> Result<SystemVerilog> {
    check_low(circuit, "SystemVerilog")?;
    Ok(system::emit(circuit, options))
}

/// As [`to_verilog`], for VHDL.
///
/// ```
/// # use hdl::{pipeline::*, prelude::*};
/// let compiled = Pipeline::new().run(elaborate(Counter::<10>::new)?)?;
/// assert!(to_vhdl(&compiled.circuit)?.contains("entity Counter is"));
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// The error also holds what VHDL cannot say.
pub fn to_vhdl(circuit: &Circuit) -> Result<Vhdl> {
    to_vhdl_with(circuit, &OutputOptions::default())
}

/// As [`to_vhdl`], with options.
///
/// ```
/// # use hdl::{pipeline::*, prelude::*};
/// # let circuit = Pipeline::new().run(elaborate(Counter::<10>::new)?)?.circuit;
/// let options = hdl::OutputOptions::default().locators(false);
/// assert!(!to_vhdl_with(&circuit, &options)?.contains("@["));
/// # Ok::<(), hdl::Error>(())
/// ```
pub fn to_vhdl_with(circuit: &Circuit, options: &OutputOptions) -> Result<Vhdl> {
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
