//! Test benches, as a user writes them.

mod benches;
mod concurrency;
mod designs;
mod effects;
mod mistakes;
mod paths;
mod proofs;
mod waves;
