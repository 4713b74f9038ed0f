//! Errors and warnings about a design, shown as rustc shows its own.

mod diagnostic;
mod error;
mod render;
pub mod sources;

pub use diagnostic::Diagnostic;
pub use error::{Error, Result};
pub use render::render_all;
