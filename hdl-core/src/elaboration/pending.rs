//! Logic on bare integers, as in `if c { 1 } else { 2 }`. It is built once it meets something that has a width.

use super::raw::Raw;
use crate::ir::{BinaryOp, Locator, UnaryOp};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Pending {
    pub op: PendingOp,
    /// All unsized.
    pub operands: Vec<Raw>,
    /// Known only of a choice among integers: arithmetic would wrap differently at each width.
    pub range: Option<Range>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PendingOp {
    Unary(UnaryOp),
    /// The sign in the operator is replaced by that of the width it meets.
    Binary(BinaryOp),
    Shift {
        op: BinaryOp,
        amount: Raw,
    },
    Mux {
        condition: Raw,
        branch: Locator,
    },
    Select {
        index: Raw,
    },
}

/// What it takes to hold each of some integers.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Range {
    /// Without a sign bit.
    pub bits: u32,
    pub negative: bool,
}

impl Range {
    pub fn union(self, other: Self) -> Self {
        Self { bits: self.bits.max(other.bits), negative: self.negative || other.negative }
    }
}

impl PendingOp {
    /// Whether its result can need more bits than its operands.
    pub fn may_wrap(&self) -> bool {
        use BinaryOp::{Add, Mul, Shl, Sub};
        matches!(self, Self::Unary(_) | Self::Binary(Add | Sub | Mul) | Self::Shift { op: Shl, .. })
    }

    /// Whether the low bits of its result depend on the high bits of an operand.
    pub fn needs_high_bits(&self) -> bool {
        use BinaryOp::{Div, Rem, Shr};
        matches!(self, Self::Binary(Div(_) | Rem(_)) | Self::Shift { op: Shr(_), .. })
    }
}
