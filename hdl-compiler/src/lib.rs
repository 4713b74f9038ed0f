//! The passes and back ends of `hdl-lang`.

pub mod firrtl;
pub mod output;
pub mod passes;
pub mod verilog;
