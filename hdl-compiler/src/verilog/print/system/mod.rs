//! What SystemVerilog spells in its own way.

mod assertions;
mod assignments;
mod cases;
mod indexing;
mod module;
mod package;

pub use self::module::module;
pub use self::package::{package, spell};
