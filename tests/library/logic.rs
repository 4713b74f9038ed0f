//! Counting, encoding and checking bits.

mod bits;
mod crc;
mod lfsr;
mod output;
mod rig;
mod state;
