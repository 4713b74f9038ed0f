//! Test benches that do several things at once.

mod executor;
mod streams;

pub use self::executor::{Bench, Task};
