//! A FIRRTL file as the body of a module.

use std::path::Path;

use hdl_core::__private::{Site, import};
use hdl_core::ir::Circuit;
use hdl_core::report::{Diagnostic, Result};
use hdl_firrtl::{Design, read};

/// Makes the top of a FIRRTL file the body of the module being built. A relative path starts at the working directory.
///
/// Ports are matched by their names in Verilog, so `io.a` meets `io_a`. One that is missing on either side, or differs
/// in direction, width or sign, is an elaboration error, as is a file that cannot be read or has mistakes. The struct
/// may leave out `clock` and a synchronous `reset`.
///
/// ```
/// use hdl::prelude::*;
///
/// #[module]
/// struct Checksum {
///     io_byte: Input<UInt<8>>,
///     io_sum: Output<UInt<16>>,
/// }
///
/// impl Module for Checksum {
///     fn build(&self) {
///         firrtl_file("examples/Checksum.fir");
///     }
/// }
///
/// let (mut sim, checksum) = Simulator::new(Checksum::new)?;
/// sim.poke(checksum.io_byte, 200);
/// sim.step(2);
/// sim.expect(checksum.io_sum, 400);
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn firrtl_file(path: impl AsRef<Path>) {
    let name = path.as_ref().to_string_lossy();
    let bytes = std::fs::read(&path).map_err(|why| Diagnostic::error(format!("cannot read `{name}`: {why}")).into());
    import(bytes.and_then(|bytes| circuit(&bytes, &name)), &name, Site::here());
}

/// As [`firrtl_file`], for a text such as `include_str!` gives. Errors call it `file_name`.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module]
/// # struct Inverter {
/// #     a: Input<Bool>,
/// #     y: Output<Bool>,
/// # }
/// const TEXT: &str = "circuit Inverter :
///   module Inverter :
///     input a : UInt<1>
///     output y : UInt<1>
///     connect y, not(a)";
///
/// impl Module for Inverter {
///     fn build(&self) {
///         firrtl_source("Inverter.fir", TEXT);
///     }
/// }
///
/// let verilog = hdl::verilog(Inverter::new)?;
/// assert!(verilog.contains("= !a;"), "{verilog}");
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn firrtl_source(file_name: &str, text: &str) {
    import(circuit(text.as_bytes(), file_name), file_name, Site::here());
}

fn circuit(bytes: &[u8], name: &str) -> Result<Circuit> {
    let design = read(bytes, name)?;
    design.warnings.iter().for_each(|warning| eprintln!("{warning}\n"));
    annotated(design)
}

#[cfg(feature = "json")]
fn annotated(mut design: Design) -> Result<Circuit> {
    if let Some((json, start)) = &design.annotations {
        hdl_compiler::annotations::attach_json(&mut design.circuit, json, *start)?;
    }
    Ok(design.circuit)
}

/// An annotation can hold a memory's contents, so dropping one would change the circuit.
#[cfg(not(feature = "json"))]
fn annotated(design: Design) -> Result<Circuit> {
    let Some((_, start)) = design.annotations else { return Ok(design.circuit) };
    let error = Diagnostic::error("this build cannot read annotations").at(start, "");
    Err(error.help("turn on the feature `json` of `hdl-lang`").into())
}
