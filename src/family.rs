//! One module for several sizes.

use std::fmt;

use hdl_compiler::OutputOptions;
use hdl_compiler::family::Members;
use hdl_compiler::verilog::system::{self, SystemVerilog};
use hdl_compiler::verilog::{self, Verilog};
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
pub struct Family<const K: usize>(Members);

impl<const K: usize> fmt::Debug for Family<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<const K: usize> Family<K> {
    /// A family with these parameters, and no variant yet.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let queues = hdl::Family::new(["WIDTH", "DEPTH"]).variant([8, 4], Queue::<UInt<8>, 4>::new);
    /// assert!(queues.verilog()?.contains("parameter DEPTH = 4"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn new(parameters: [&str; K]) -> Self {
        Self(Members::new(&parameters, Site::here()))
    }

    /// Adds the design that these values choose. `top` is as for [`verilog`](crate::verilog), and runs at once. Its
    /// mistakes are reported when the family is written.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let counters = hdl::Family::new(["N"]).variant([16], Counter::<16>::new).variant([10], Counter::<10>::new);
    /// assert!(counters.verilog()?.contains("module Counter_N10"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn variant<M>(mut self, values: [usize; K], top: impl FnOnce() -> M) -> Self {
        self.0.add(&values, &mut once(top), Site::here());
        self
    }

    /// The Verilog of every variant, and then of the module that chooses.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # let counters = hdl::Family::new(["N"]).variant([16], Counter::<16>::new).variant([10], Counter::<10>::new);
    /// let verilog = counters.verilog()?;
    /// assert_eq!(Vec::from_iter(verilog.units().map(|unit| unit.0)), ["Counter_N16", "Counter_N10", "Counter"]);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    ///
    /// It fails with the mistakes of a variant, or if there is no variant or no parameter, two variants have the same
    /// values, a value is 2³¹ or more, a parameter's name is illegal or taken, or a port changes its direction.
    pub fn verilog(&self) -> Result<Verilog> {
        self.verilog_with(&OutputOptions::default())
    }

    /// As [`verilog`](Self::verilog), with options.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # let counters = hdl::Family::new(["N"]).variant([16], Counter::<16>::new).variant([10], Counter::<10>::new);
    /// assert!(!counters.verilog_with(&hdl::OutputOptions::default().locators(false))?.contains("@["));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn verilog_with(&self, options: &OutputOptions) -> Result<Verilog> {
        verilog::emit_family(&self.0.combine()?, options)
    }

    /// As [`verilog`](Self::verilog), in SystemVerilog.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # let counters = hdl::Family::new(["N"]).variant([16], Counter::<16>::new).variant([10], Counter::<10>::new);
    /// assert!(counters.system_verilog()?.contains("N = 16"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn system_verilog(&self) -> Result<SystemVerilog> {
        self.system_verilog_with(&OutputOptions::default())
    }

    /// As [`system_verilog`](Self::system_verilog), with options.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # let counters = hdl::Family::new(["N"]).variant([16], Counter::<16>::new).variant([10], Counter::<10>::new);
    /// assert!(!counters.system_verilog_with(&hdl::OutputOptions::default().locators(false))?.contains("@["));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn system_verilog_with(&self, options: &OutputOptions) -> Result<SystemVerilog> {
        system::emit_family(&self.0.combine()?, options)
    }

    /// As [`verilog`](Self::verilog), in VHDL with generics. The error also holds what VHDL cannot say.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # let counters = hdl::Family::new(["N"]).variant([16], Counter::<16>::new).variant([10], Counter::<10>::new);
    /// assert!(counters.vhdl()?.contains("entity Counter is\n  generic ("));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn vhdl(&self) -> Result<Vhdl> {
        self.vhdl_with(&OutputOptions::default())
    }

    /// As [`vhdl`](Self::vhdl), with options.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # let counters = hdl::Family::new(["N"]).variant([16], Counter::<16>::new).variant([10], Counter::<10>::new);
    /// assert!(!counters.vhdl_with(&hdl::OutputOptions::default().locators(false))?.contains("@["));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn vhdl_with(&self, options: &OutputOptions) -> Result<Vhdl> {
        vhdl::emit_family(&self.0.combine()?, options)
    }
}
