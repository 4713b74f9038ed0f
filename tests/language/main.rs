//! What designs written in the language do, and what is reported about wrong ones.

mod annotations;
mod bench;
mod connections;
mod errors;
mod expressions;
mod externals;
mod imports;
mod library;
mod matching;
mod memories;
mod naming;
mod pads;
mod payloads;
mod pitfalls;
mod scale;
mod sinks;
mod sizes;
mod state;
mod tools;
