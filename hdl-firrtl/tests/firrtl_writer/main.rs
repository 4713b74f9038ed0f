//! Tests of `firrtl::write`.

mod against_firtool;
mod designs;
mod firtool;
mod releases;
mod round_trip;
#[path = "../../../hdl-compiler/tests/passes/support/mod.rs"]
#[expect(dead_code, reason = "the tests of the passes use the rest")]
mod support;
