//! The standard library of `hdl-lang`. Users get it through that package.

extern crate hdl_core as hdl;

mod arbiter;
pub mod bus;
mod counter;
pub mod crossing;
mod handshake;
pub mod logic;
mod queue;
pub mod stream;
pub mod uart;

pub use arbiter::{Arbiter, RoundRobinArbiter};
pub use counter::{Counter, counter};
pub use handshake::{Decoupled, Valid};
pub use queue::{Queue, queue};
