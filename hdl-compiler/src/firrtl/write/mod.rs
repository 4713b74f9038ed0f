//! Writes a circuit as FIRRTL.
