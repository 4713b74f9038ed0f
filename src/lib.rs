#![doc = include_str!("../README.md")]

pub mod annotations;
mod entry;
mod family;
mod import;
pub mod ir;
#[cfg(any(test, doctest))]
mod manual;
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
