//! The standard library of `hdl-lang`. Users get it through that package's prelude.

extern crate hdl_core as hdl;

mod arbiter;
mod counter;
mod handshake;
mod queue;

pub use arbiter::{Arbiter, RoundRobinArbiter};
pub use counter::{Counter, counter};
pub use handshake::{Decoupled, Valid};
pub use queue::{Queue, queue};
