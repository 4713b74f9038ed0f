//! Builds each operation in its cheapest known form. Flattening brings together logic that no module's optimiser saw
//! side by side, and what is cheap in gates, such as a decoder of single bits, is dear in words.
//!
//! A chain of logic may be any length, so no rule follows operands without a bound.

mod binary;
mod bits;
mod booleans;
mod choices;
mod patterns;
#[cfg(test)]
mod tests;
