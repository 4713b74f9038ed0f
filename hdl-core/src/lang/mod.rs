//! The typed language: what users hold and call.

pub mod analog;
pub mod annotate;
mod array;
pub mod boolean;
pub mod clock;
pub mod data;
pub mod enumeration;
pub mod external;
pub mod fixed;
pub mod formula;
mod indexing;
pub mod integer;
pub mod memory;
pub mod mistake;
pub mod module;
pub mod number;
mod operators;
mod option;
pub mod reduction;
pub mod reflect;
pub mod shape;
pub mod state;
mod tuple;
pub mod value;
pub mod vector;
mod widening;
pub mod width;
