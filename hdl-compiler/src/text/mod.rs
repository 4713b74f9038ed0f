//! What the back ends that write a hardware description language have in common.

pub mod lines;
pub mod plan;
