//! The passes and back ends of `hdl-lang`.

pub mod annotations;
pub mod firrtl;
mod identifiers;
mod numbers;
pub mod output;
pub mod passes;
pub mod pipeline;
pub mod verilog;
