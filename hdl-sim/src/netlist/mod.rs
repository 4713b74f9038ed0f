//! A whole design as one graph of operations on machine words, with no hierarchy and no wires left in it.

mod analog;
mod clocked;
mod enables;
mod flatten;
pub mod graph;
pub mod hierarchy;
pub mod op;
pub mod parts;
pub mod place;
mod rules;
mod values;

pub use self::clocked::flatten;
pub use self::flatten::{Request, reading_port};
