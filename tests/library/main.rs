//! The standard library against models in plain Rust, under random stalls. An X in any checked output fails.

#[path = "../support/bench.rs"]
#[allow(dead_code, reason = "the tests of the language use the rest")]
mod bench;
mod crossings;
mod equivalence;
mod interfaces;
mod logic;
mod streams;
#[path = "../support/tools.rs"]
#[allow(dead_code, reason = "the tests of the language use the rest")]
mod tools;
