//! One module for several sizes.

use hdl_compiler::family::Members;
use hdl_compiler::verilog::system::{self, SystemVerilog};
use hdl_compiler::verilog::{self, Options, Verilog};
use hdl_compiler::vhdl::{self, Vhdl};
use hdl_core::__private::Site;
use hdl_core::report::Result;

use crate::entry::once;

/// Variants of a design, written as one module whose `K` parameters choose among them.
///
/// ```
/// use hdl::prelude::*;
///
/// let counters = hdl::Family::new(["N"]).variant([16], Counter::<16>::new).variant([10], Counter::<10>::new);
/// assert!(counters.verilog()?.contains("module Counter #(\n  parameter N = 16\n)"));
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// The first variant gives the module its name and its defaults. Any other values stop the tool that reads it.
#[must_use]
pub struct Family<const K: usize> {
    members: Members,
    options: Options,
}

impl<const K: usize> Family<K> {
    /// A family with these parameters, and no variant yet.
    #[track_caller]
    pub fn new(parameters: [&str; K]) -> Self {
        Self { members: Members::new(&parameters, Site::here()), options: Options::default() }
    }

    /// Adds the design that these values choose. `top` is as for [`verilog`](crate::verilog).
    #[track_caller]
    pub fn variant<M>(mut self, values: [usize; K], top: impl FnOnce() -> M) -> Self {
        self.members.add(&values, &mut once(top), Site::here());
        self
    }

    /// How it is written.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// The Verilog of every variant, and then of the module that chooses.
    pub fn verilog(&self) -> Result<Verilog> {
        verilog::emit_family(&self.members.combine()?, &self.options)
    }

    /// The same in SystemVerilog.
    pub fn system_verilog(&self) -> Result<SystemVerilog> {
        system::emit_family(&self.members.combine()?, &self.options)
    }

    /// The same in VHDL, with generics.
    pub fn vhdl(&self) -> Result<Vhdl> {
        vhdl::emit_family(&self.members.combine()?, &self.options)
    }
}
