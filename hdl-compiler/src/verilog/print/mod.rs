//! Writes a plan as Verilog-2005, or as SystemVerilog.

mod expression;
mod format;
mod instance;
mod module;
mod operators;
mod parameters;
mod printer;
mod selector;
mod statement;
pub mod system;

pub use self::module::module;
pub use self::selector::selector;
