//! Writes a plan as Verilog-2005.

mod expression;
mod instance;
mod keywords;
mod module;
mod printer;
mod statement;

pub use self::keywords::is_reserved;
pub use self::module::module;
