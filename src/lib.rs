//! A hardware description language embedded in stable Rust. This is the reference; the manual is in the folder `docs`
//! of the source, and starts with `tutorial.md`.
//!
//! ```
//! use hdl::prelude::*;
//!
//! #[module]
//! struct Total {
//!     step: Input<UInt<8>>,
//!     sum: Output<UInt<8>>,
//! }
//!
//! #[hardware]
//! impl Module for Total {
//!     fn build(&self) {
//!         let total: UInt<8> = reg(0);
//!         total.set(total + self.step);
//!         self.sum.set(total);
//!     }
//! }
//!
//! assert!(hdl::verilog(Total::new)?.contains("total <= total + step;"));
//! # Ok::<(), hdl::Error>(())
//! ```
//!
//! | to | see |
//! | --- | --- |
//! | Write a design | The [`prelude`], from [`module`](prelude::module) and [`hardware`](prelude::hardware) on |
//! | Reuse parts | [`stream`], [`logic`], [`crossing`], [`bus`], [`uart`], [`fixed`] |
//! | Test it | [`Simulator`](prelude::Simulator), [`sim`], [`proof`] |
//! | Write it out | [`verilog`], [`system_verilog`], [`vhdl`], [`firrtl`], [`dot`], or [`main`] for a command line |
//! | Write generic code | [`types`], [`width`], [`reflect`] |
//! | Change the compiler | [`pipeline`], [`annotations`], [`ir`] |
//!
//! | feature | adds |
//! | --- | --- |
//! | `fst` | Waveforms in the FST format |
//! | `jit` | Machine code for long simulations |
//! | `json` | Reading annotations from JSON |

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
