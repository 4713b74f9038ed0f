//! What an expression stands in.

use hdl_core::ir::BinaryOp;

use super::kind::Kind;

/// How tightly an operator binds, or what an expression stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// The whole value of an assignment, whose target gives it a range.
    Assignment,
    /// Brackets, or a list.
    Delimiters,
    Logical(BinaryOp),
    Relation,
    Concatenation,
    Sum,
    Product,
    Factor,
    /// After a unary operator.
    Primary,
}

impl Level {
    /// Whether an operator of the level `inner` needs parentheses here.
    pub fn encloses(self, inner: Self) -> bool {
        match (self, inner) {
            (Self::Assignment | Self::Delimiters, _) => false,
            (Self::Primary, _) => true,
            (Self::Logical(_), Self::Logical(_)) => self != inner,
            (Self::Logical(_), _) => !matches!(inner, Self::Relation | Self::Factor),
            (Self::Relation | Self::Sum, Self::Sum | Self::Product) => false,
            (Self::Concatenation, Self::Concatenation | Self::Factor) => false,
            _ => true,
        }
    }
}

/// What is asked of an expression.
#[derive(Clone, Copy)]
pub struct Place {
    pub kind: Kind,
    pub level: Level,
    /// Whether the context settles the type. If not, a literal or a concatenation has to state its own.
    pub is_typed: bool,
    pub nesting: u32,
}

impl Place {
    pub fn typed(kind: Kind, level: Level) -> Self {
        Self { kind, level, is_typed: true, nesting: 0 }
    }

    /// An argument of an overloaded function, or of a conversion.
    pub fn argument(kind: Kind, nesting: u32) -> Self {
        Self { kind, level: Level::Delimiters, is_typed: false, nesting: nesting + 1 }
    }

    pub fn at(self, level: Level) -> Self {
        Self { level, ..self }
    }
}
