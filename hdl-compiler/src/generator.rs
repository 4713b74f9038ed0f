//! From a generator to its output. It is here, and not generic, so that a user's program links no crate but for what
//! it calls: generic code would borrow its instances from whichever crate has them, and bring that crate along.

use hdl_core::__private::{Site, elaborate};
use hdl_core::ir::Circuit;
use hdl_core::report::Result;

use crate::passes;
use crate::pipeline::{Compiled, Pipeline};
use crate::text::OutputOptions;
use crate::verilog::{Verilog, emit};
use crate::vhdl::{Translation, Vhdl};

/// The Verilog of the module that `top` instantiates. Warnings go to standard error.
pub fn verilog(top: &mut dyn FnMut(), options: &OutputOptions, site: Site) -> Result<Verilog> {
    Ok(emit(&low(top, site)?, options))
}

/// As [`verilog`], for VHDL.
pub fn vhdl(top: &mut dyn FnMut(), options: &OutputOptions, site: Site) -> Result<Vhdl> {
    Ok(Translation::new(&low(top, site)?, options)?.text())
}

/// As [`verilog`], for the circuit in the low form.
pub fn low(top: &mut dyn FnMut(), site: Site) -> Result<Circuit> {
    compile(top, |circuit| Pipeline::new().run(circuit), site)
}

/// As [`verilog`], for the circuit that [`passes::check`] gives.
pub fn checked(top: &mut dyn FnMut(), site: Site) -> Result<Circuit> {
    compile(top, passes::check, site)
}

/// As [`verilog`], for what [`dot::draw`](crate::dot::draw) gives of the design as it was written.
pub fn dot(top: &mut dyn FnMut(), module: Option<&str>, site: Site) -> Result<String> {
    let lower = |circuit| Pipeline::with_options(&passes::PipelineOptions::default().optimise(false)).run(circuit);
    crate::dot::draw(&compile(top, lower, site)?, module, false)
}

fn compile(top: &mut dyn FnMut(), passes: fn(Circuit) -> Result<Compiled>, site: Site) -> Result<Circuit> {
    let compiled = elaborate(top, site).then(passes)?;
    compiled.warnings.iter().for_each(|warning| eprintln!("{warning}\n"));
    Ok(compiled.circuit)
}
