//! Writes a plan as Verilog-2005, or as SystemVerilog.

mod expression;
mod instance;
mod keywords;
mod module;
mod parameters;
mod printer;
mod selector;
mod statement;
pub mod system;

pub use self::keywords::{is_reserved, is_reserved_for_fields};
pub use self::module::module;
pub use self::selector::selector;
