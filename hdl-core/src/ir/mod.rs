//! The circuit that every front end builds and every back end reads.
//!
//! Entities live in arenas and refer to each other by `u32` ids, so a side table is a vector and a pass is a loop.
//! Nothing here nests: an expression's operands come before it, and a `when` is a pair of markers in a flat list.
//! [`Form`] states what each form guarantees.

mod annotation;
mod arena;
mod circuit;
mod constant;
mod effect;
pub mod eval;
mod expr;
mod ids;
mod locator;
mod memory;
mod memory_file;
mod module;
mod name;
mod pads;
mod pool;
pub(crate) mod scale;
mod signal;
mod statement;
mod text;
mod types;
mod verify;

pub use annotation::{Annotation, Annotations, Attached, FieldValue, Fields, Json, builtin};
pub use arena::{Arena, Entries};
pub use circuit::{Circuit, Form};
pub use constant::Constant;
pub use effect::{Check, Effect, EffectKind, Piece, Radix};
pub use expr::{BinaryOp, Branch, Expr, ExprKind, ExprList, Exprs, Sign, UnaryOp};
pub use ids::{BranchId, EffectId, ExprId, GroupId, Id, InstanceId, MemoryId, ModuleId, RegisterId, SignalId};
pub use locator::{Locator, Position};
pub use memory::{Contents, Memory, MemoryPort, MemoryWrite, ReadUnderWrite};
pub use memory_file::{first_contents, read_memory_file};
pub use module::{External, Instance, Module, ParameterValue, SourceFile};
pub use name::Name;
pub use pads::Pad;
pub use signal::{Group, Member, Register, Reset, Signal, SignalKind};
pub use statement::Statement;
pub use types::{BundleType, EnumType, Field, Leaf, MAX_WIDTH, Step, Type, TypeKind};
pub use verify::{Violation, clashing_sources, is_attribute_text, is_file_name, verify};

/// The last arm of a match on an enum of the IR that may grow. A new variant needs an arm wherever this is called.
#[track_caller]
pub fn unhandled(variant: impl std::fmt::Debug) -> ! {
    unreachable!("this match has no arm for `{variant:?}`")
}
