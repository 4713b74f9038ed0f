//! Annotations as JSON, in the format of FIRRTL's annotation files.

#[cfg(feature = "json")]
mod attach;
mod entity;
#[cfg(feature = "json")]
mod read;
#[cfg(feature = "json")]
mod target;
mod unconsumed;
mod write;

#[cfg(feature = "json")]
pub use self::attach::attach_json;
pub use self::entity::{Entity, path_means_module};
pub(crate) use self::unconsumed::unconsumed;
pub(crate) use self::write::fields_text;
pub use self::write::{in_firrtl, line, to_json};
