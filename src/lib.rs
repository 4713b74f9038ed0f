//! A hardware description language embedded in stable Rust.
