//! What designs written in the language do, and what is reported about wrong ones.

mod annotations;
#[path = "../support/bench.rs"]
mod bench;
mod connections;
mod domains;
mod errors;
mod expressions;
mod externals;
mod fields;
mod fixed;
mod guards;
mod habits;
mod imports;
mod integers;
mod intervals;
mod limits;
mod long_matches;
mod matching;
mod memories;
mod mutation;
mod naming;
mod pads;
mod payloads;
mod pitfalls;
mod reduction;
mod reflection;
mod scale;
mod sinks;
mod sizes;
mod state;
mod system_verilog;
#[path = "../support/tools.rs"]
mod tools;
