//! Counting, encoding and checking bits.

mod bits;
mod crc;
mod lfsr;
pub mod output;
mod rig;
mod state;
