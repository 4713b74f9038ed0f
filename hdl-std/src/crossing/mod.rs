//! Safe ways from one clock domain into another.
