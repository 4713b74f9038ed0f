//! Writes a plan as Verilog-2005.

mod expression;
mod instance;
mod keywords;
mod module;
mod parameters;
mod printer;
mod selector;
mod statement;

pub use self::keywords::is_reserved;
pub use self::module::module;
pub use self::selector::selector;
