//! The circuit that passes work on.
//!
//! Entities live in arenas and refer to each other by ids. An expression comes after its operands, and a `when` is a
//! pair of markers in a flat list. [`Form`] states what each form guarantees.

pub use hdl_core::ir::{
    Annotations, Arena, Attached, BinaryOp, BranchId, BundleType, Check, Circuit, Constant, Contents, Effect, EffectId,
    EffectKind, Entries, EnumType, Expr, ExprId, ExprKind, ExprList, Exprs, External, Field, Form, Id, Instance,
    InstanceId, Leaf, Locator, MAX_WIDTH, Memory, MemoryId, MemoryPort, MemoryWrite, Module, ModuleId, Name,
    ParameterValue, Piece, Position, Radix, ReadUnderWrite, Register, RegisterId, Reset, Sign, Signal, SignalId,
    SignalKind, SourceFile, Statement, Step, Type, TypeKind, UnaryOp,
};
