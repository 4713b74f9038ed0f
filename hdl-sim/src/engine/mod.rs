//! Runs a netlist. Only the logic whose inputs have changed is worked out again.

mod interpreter;
mod limbs;
mod machine;
#[cfg(feature = "jit")]
mod native;
mod program;
mod schedule;

pub use self::machine::{Host, Machine};
pub use self::schedule::schedule;
