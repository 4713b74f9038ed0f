//! The standard library of `hdl-lang`.
