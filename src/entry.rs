//! From a generator to its output.

use hdl_compiler::verilog::Verilog;
use hdl_compiler::verilog::system::{self, SystemVerilog};
use hdl_compiler::vhdl::Vhdl;
use hdl_compiler::{OutputOptions, generator};
use hdl_core::__private::Site;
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
/// The error holds every mistake that was found, each with its source lines. Warnings go to standard error.
#[track_caller]
pub fn verilog<M>(top: impl FnOnce() -> M) -> Result<Verilog> {
    verilog_with(top, &OutputOptions::default())
}

/// As [`verilog`], with options.
///
/// ```
/// use hdl::prelude::*;
///
/// let verilog = hdl::verilog_with(Counter::<10>::new, &hdl::OutputOptions::default().locators(false))?;
/// assert!(!verilog.contains("@["));
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn verilog_with<M>(top: impl FnOnce() -> M, options: &OutputOptions) -> Result<Verilog> {
    generator::verilog(&mut once(top), options, Site::here())
}

/// As [`verilog`], in SystemVerilog: bundles are structs, enums are enums, and checks are assertions.
///
/// ```
/// use hdl::prelude::*;
///
/// let text = hdl::system_verilog(Queue::<UInt<8>, 4>::new)?;
/// assert!(text.contains("typedef struct packed {"));
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn system_verilog<M>(top: impl FnOnce() -> M) -> Result<SystemVerilog> {
    system_verilog_with(top, &OutputOptions::default())
}

/// As [`system_verilog`], with options.
///
/// ```
/// use hdl::prelude::*;
///
/// let text = hdl::system_verilog_with(Counter::<10>::new, &hdl::OutputOptions::default().locators(false))?;
/// assert!(!text.contains("@["));
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn system_verilog_with<M>(top: impl FnOnce() -> M, options: &OutputOptions) -> Result<SystemVerilog> {
    Ok(system::emit(&generator::low(&mut once(top), Site::here())?, options))
}

/// The VHDL-2008 of a design.
///
/// ```
/// use hdl::prelude::*;
///
/// let vhdl = hdl::vhdl(Counter::<10>::new)?;
/// assert!(vhdl.contains("entity Counter is"));
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// The design is checked as for [`verilog`]. The error also holds what VHDL cannot say.
#[track_caller]
pub fn vhdl<M>(top: impl FnOnce() -> M) -> Result<Vhdl> {
    vhdl_with(top, &OutputOptions::default())
}

/// As [`vhdl`], with options.
///
/// ```
/// use hdl::prelude::*;
///
/// let text = hdl::vhdl_with(Counter::<10>::new, &hdl::OutputOptions::default().locators(false))?;
/// assert!(!text.contains("@["));
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn vhdl_with<M>(top: impl FnOnce() -> M, options: &OutputOptions) -> Result<Vhdl> {
    generator::vhdl(&mut once(top), options, Site::here())
}

/// The FIRRTL of a design, with its bundles and its `if`s, for firtool and the tools around it.
///
/// ```
/// use hdl::prelude::*;
///
/// let firrtl = hdl::firrtl(Counter::<10>::new)?;
/// assert!(firrtl.contains("public module Counter :"));
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// The design is checked as for [`verilog`].
#[track_caller]
pub fn firrtl<M>(top: impl FnOnce() -> M) -> Result<String> {
    hdl_firrtl::write(&generator::checked(&mut once(top), Site::here())?, &Default::default())
}

/// A picture of a design's hierarchy, in the language of Graphviz.
///
/// ```
/// use hdl::prelude::*;
///
/// assert!(hdl::dot(Counter::<10>::new)?.contains("4 bits of registers"));
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// The design is checked as for [`verilog`].
#[track_caller]
pub fn dot<M>(top: impl FnOnce() -> M) -> Result<String> {
    generator::dot(&mut once(top), None, Site::here())
}

/// As [`dot`], for the logic of one module, by the name that it has in the hierarchy.
///
/// ```
/// use hdl::prelude::*;
///
/// assert!(hdl::dot_module(Counter::<10>::new, "Counter")?.contains("wrap"));
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// An unknown name is an error that suggests the nearest.
#[track_caller]
pub fn dot_module<M>(top: impl FnOnce() -> M, module: &str) -> Result<String> {
    generator::dot(&mut once(top), Some(module), Site::here())
}

pub(crate) fn once<M>(top: impl FnOnce() -> M) -> impl FnMut() {
    let mut top = Some(top);
    move || drop(top.take().map(|top| top()))
}
