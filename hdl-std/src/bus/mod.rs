//! AXI4-Lite and APB, and register files behind them.
//!
//! A manager has a bus as an `Output`, and a subordinate as an `Input`. The fields have the names that Arm's
//! specifications give the signals, so a port `s_axi` becomes `s_axi_awvalid` and so on, and other tools bind to it.

#[macro_use]
mod examples;

mod access;
mod apb;
mod axi_lite;
mod decoder;
mod field;
mod register_file;

pub use access::Bus;
pub use apb::Apb;
pub use axi_lite::{AxiLite, AxiResponse};
pub use field::Field;
pub use register_file::RegisterFile;
