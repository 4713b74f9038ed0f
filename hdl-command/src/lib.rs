//! The command line that the `hdl` command and the generators of `hdl-lang` share.
//!
//! Every design depends on this crate, so it uses clap's builder and not its derive.

mod compile;
mod flags;
mod options;
pub mod program;
pub mod terminal;
mod timings;

pub use options::Options;
pub use timings::Timings;
