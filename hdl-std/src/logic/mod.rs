//! Counting, encoding and checking bits.

mod gray;

pub use gray::{from_gray, to_gray};
