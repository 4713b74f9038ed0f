//! Queues, arbiters, counters and the parts that shape a stream.

mod arbiters;
mod counters;
mod parts;
mod proofs;
mod queues;
pub mod rig;
mod sheet;
