//! FIRRTL text, in and out.

mod packing;
mod read;
mod write;

pub use read::{Design, ReadOptions, decode, read, read_with};
pub use write::{WriteOptions, write};
