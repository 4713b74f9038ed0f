//! What SystemVerilog spells in its own way.

mod assertions;
mod assignments;
mod cases;
mod indexing;
mod module;
mod package;

pub use self::module::module;
pub use self::package::{package, spell};
use crate::verilog::structure::{Package, Scope};

/// What a printer of SystemVerilog knows beyond the plan.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub scope: &'a Scope,
    pub package: &'a Package,
}
