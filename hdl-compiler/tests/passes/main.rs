//! Tests of the pipeline and its passes, on circuits built straight in the IR.

#[cfg(feature = "json")]
mod annotations;
mod deduplication;
mod hierarchy;
mod loops;
mod lowering;
mod malformed;
mod optimisation;
mod pipeline;
mod pitfalls;
mod random_circuits;
mod scale;
mod srams;
mod support;
mod system_verilog;
mod undriven;
