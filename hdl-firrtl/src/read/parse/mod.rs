//! From text to [`syntax`](super::syntax). A module stops at its first syntax error, but not at a wrong name.

mod blocks;
mod cursor;
mod expression;
mod format;
mod lexer;
mod literal;
mod locator;
mod memory;
mod module;
mod outline;
mod parser;
mod statement;
mod types;

pub(super) use self::lexer::undecoded_in_string;
pub(super) use self::locator::of_line as locator_of_line;
pub(super) use self::module::{clock_gate, modules};
pub(super) use self::outline::outline;
pub(super) use self::parser::Context;
