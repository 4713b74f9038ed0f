//! Ways from one clock domain into another.
