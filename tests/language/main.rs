//! What designs written in the language do, and what is reported about wrong ones.

mod annotations;
mod bench;
mod connections;
mod errors;
mod expressions;
mod library;
mod matching;
mod naming;
mod pitfalls;
mod scale;
mod sinks;
mod sizes;
mod state;
