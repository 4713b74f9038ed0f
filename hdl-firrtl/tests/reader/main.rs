//! The FIRRTL reader, judged by snapshots of its errors and by what its circuits compute under Icarus.

mod behaviour;
mod errors;
mod generator;
mod inference;
mod limits;
mod memories;
mod mutations;
mod pitfalls;
mod random;
mod support;
mod syntax;
#[expect(dead_code, reason = "only Icarus is needed here")]
#[path = "../../../hdl-compiler/tests/verilog/tools.rs"]
mod tools;
