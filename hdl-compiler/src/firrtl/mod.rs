//! FIRRTL text, in and out.

mod read;
mod write;
