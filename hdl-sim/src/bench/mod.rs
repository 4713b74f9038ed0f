//! Test benches that do several things at once.

mod executor;
mod handle;
mod streams;
mod task;

pub use self::handle::Bench;
pub use self::task::Task;
