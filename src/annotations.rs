//! Typed facts about a circuit, a module, an instance or a signal, for passes to act on.
//!
//! [`annotation!`](crate::annotation) declares a type of your own.

#[cfg(feature = "json")]
pub use hdl_compiler::annotations::attach_json;
pub use hdl_compiler::annotations::to_json;
pub use hdl_core::annotate::{annotate, annotate_circuit, annotate_instance, annotate_module};
pub use hdl_core::ir::builtin::{
    Attribute, BlackBoxInline, BlackBoxPath, DedupGroup, Description, DontTouch, Flatten, Inline, MemoryFile,
    MemoryValues, NoDedup, Parameter,
};
pub use hdl_core::ir::{Annotation, FieldValue, Fields, Json};
