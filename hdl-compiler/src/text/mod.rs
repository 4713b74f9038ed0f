//! What the back ends that write a hardware description language have in common.

mod docs;
mod files;
pub mod lines;
mod options;
pub mod plan;
pub mod selector;
mod units;
mod whole;

pub use self::docs::Docs;
pub use self::options::OutputOptions;
pub use self::units::{Language, Units};
pub(crate) use self::whole::{Whole, whole_text};
