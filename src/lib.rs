#![doc = include_str!("../README.md")]

pub mod annotations;
mod entry;
mod family;
mod import;
pub mod ir;
pub mod pipeline;
mod program;
pub mod proof;

pub use entry::{dot, dot_module, firrtl, system_verilog, system_verilog_with, verilog, verilog_with, vhdl, vhdl_with};
pub use family::Family;
pub use hdl_compiler::OutputOptions;
pub use hdl_compiler::verilog::Verilog;
pub use hdl_compiler::verilog::system::SystemVerilog;
pub use hdl_compiler::vhdl::Vhdl;
pub use hdl_core::report::{Diagnostic, Error, Result};
pub use hdl_core::{Mistake, fixed, reflect};
pub use hdl_core::{annotation, types, width};
pub use hdl_std::{bus, crossing, logic, stream, uart};
pub use program::{configure, main};

#[doc(hidden)]
pub use hdl_core::__private;

/// What a test bench can name beside the prelude's [`Simulator`](prelude::Simulator).
pub mod sim {
    pub use hdl_sim::{Bench, Cover, Pins, Reading, Task};
}

/// What a design needs in scope: the attributes, the types, and the core of the standard library.
pub mod prelude {
    pub use hdl_core::prelude::*;
    pub use hdl_sim::{SimOptions, Simulator};
    pub use hdl_std::logic::{CountBits, ReorderBits};
    pub use hdl_std::{Arbiter, Counter, Decoupled, Queue, RoundRobinArbiter, Valid, counter, queue};

    pub use crate::import::{firrtl_file, firrtl_source};
}

/// The manual's examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/enums.md")]
#[doc = include_str!("../docs/clocks.md")]
#[doc = include_str!("../docs/language.md")]
#[doc = include_str!("../docs/generators.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/interfaces.md")]
#[doc = include_str!("../docs/logic.md")]
#[doc = include_str!("../docs/memories.md")]
#[doc = include_str!("../docs/extending.md")]
#[doc = include_str!("../docs/externals.md")]
#[doc = include_str!("../docs/numbers.md")]
#[doc = include_str!("../docs/parameters.md")]
#[doc = include_str!("../docs/pictures.md")]
#[doc = include_str!("../docs/reflection.md")]
#[doc = include_str!("../docs/streams.md")]
#[doc = include_str!("../docs/systemverilog.md")]
#[doc = include_str!("../docs/testing.md")]
#[doc = include_str!("../docs/tutorial.md")]
#[doc = include_str!("../docs/from-chisel.md")]
#[doc = include_str!("../docs/from-verilog.md")]
#[doc = include_str!("../docs/verilog.md")]
#[doc = include_str!("../docs/vhdl.md")]
mod manual {}

#[cfg(doctest)]
#[doc = include_str!("../hdl-macros/docs/module.md")]
#[doc = include_str!("../hdl-macros/docs/bundle.md")]
#[doc = include_str!("../hdl-macros/docs/hardware.md")]
#[doc = include_str!("../hdl-macros/docs/cat.md")]
#[doc = include_str!("../hdl-macros/docs/d.md")]
#[doc = include_str!("../hdl-macros/docs/sd.md")]
#[doc = include_str!("../hdl-macros/docs/h.md")]
#[doc = include_str!("../hdl-macros/docs/b.md")]
#[doc = include_str!("../hdl-macros/docs/pat.md")]
#[doc = include_str!("../hdl-macros/docs/hw_print.md")]
#[doc = include_str!("../hdl-macros/docs/hw_println.md")]
#[doc = include_str!("../hdl-macros/docs/hw_assert.md")]
#[doc = include_str!("../hdl-macros/docs/hw_assume.md")]
#[doc = include_str!("../hdl-macros/docs/hw_cover.md")]
#[doc = include_str!("../hdl-macros/docs/hw_stop.md")]
mod macros {}
