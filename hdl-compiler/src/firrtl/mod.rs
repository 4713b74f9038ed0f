//! FIRRTL text, in and out.

mod read;
mod write;

pub use read::{Design, ReadOptions, read, read_with};
