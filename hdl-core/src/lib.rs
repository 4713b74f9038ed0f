//! The signals and the circuit representation of `hdl-lang`.

pub mod ir;
pub mod report;
