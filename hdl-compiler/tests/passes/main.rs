//! Tests of `passes::compile`, on circuits built straight in the IR.

mod deduplication;
mod loops;
mod lowering;
mod malformed;
mod optimisation;
mod pitfalls;
mod random_circuits;
mod scale;
mod support;
mod undriven;
