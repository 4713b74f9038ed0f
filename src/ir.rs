//! The circuit that passes and back ends work on. [`pipeline`](crate::pipeline) gives you one, and
//! `docs/extending.md` has whole examples.
//!
//! Entities live in [`Arena`]s and refer to each other by ids. An expression comes after its operands, and a `when` is a
//! pair of markers in a flat list. [`Form`] states what each form guarantees. A [`Circuit`] prints as text for people to
//! read, and with `{:#}` also its locators; that text may change in any release.
//!
//! # What may grow
//!
//! The enums that say what hardware computes are closed: [`ExprKind`], [`UnaryOp`], [`BinaryOp`], [`Sign`],
//! [`Statement`], [`SignalKind`], [`TypeKind`], [`Step`], [`Check`] and [`ReadUnderWrite`]. New features of the language
//! will be expressed in them, so match them without a wildcard.
//!
//! A type that is `#[non_exhaustive]` may gain variants or fields. Make an unknown variant an error, and do not skip it.

pub use hdl_core::ir::{
    Annotations, Arena, Attached, BinaryOp, BranchId, BundleType, Check, Circuit, Constant, Contents, Effect, EffectId,
    EffectKind, Entries, EnumType, Expr, ExprId, ExprKind, ExprList, Exprs, External, Field, Form, Id, Instance,
    InstanceId, Leaf, Locator, MAX_WIDTH, Memory, MemoryId, MemoryPort, MemoryWrite, Module, ModuleId, Name,
    ParameterValue, Piece, Position, Radix, ReadUnderWrite, Register, RegisterId, Reset, Sign, Signal, SignalId,
    SignalKind, SourceFile, Statement, Step, Type, TypeKind, UnaryOp,
};
