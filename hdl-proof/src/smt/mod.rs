//! A transition system in SMT-LIB, and the solver that it goes to.

mod solver;
mod unrolling;

pub use self::solver::{Budget, Halt, Outcome};
pub use self::unrolling::Unrolling;
