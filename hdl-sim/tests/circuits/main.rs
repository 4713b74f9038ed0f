//! The simulator on circuits that are built directly.

mod builder;
mod generator;
mod random;
mod semantics;
