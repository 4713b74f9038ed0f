//! From a module's syntax to the IR: checks types and flows, and spells out every extension and truncation.
//!
//! A function that finds a mistake reports it and gives `None`, and so does all that depends on it, without a word.

mod accessors;
mod connect;
mod converter;
mod declarations;
mod effects;
mod expressions;
mod intrinsics;
mod invalid_resets;
mod memory;
mod operations;
mod statements;
mod temporal;
mod value;

pub(super) use self::converter::{Circuit, Signature};
pub(super) use self::statements::convert;
