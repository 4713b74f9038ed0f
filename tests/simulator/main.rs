//! Test benches, as a user writes them.

mod benches;
mod concurrency;
mod designs;
mod effects;
mod mistakes;
mod models;
mod paths;
mod proofs;
mod waves;
