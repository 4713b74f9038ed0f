//! The passes and back ends of `hdl-lang`.

pub mod annotations;
pub mod dot;
pub mod family;
pub mod generator;
pub mod identifiers;
mod interner;
pub mod numbers;
pub mod output;
pub mod parallel;
pub mod passes;
pub mod pipeline;
mod text;
pub mod verilog;
pub mod vhdl;

pub use self::text::OutputOptions;
