//! Counting, encoding and checking bits.
