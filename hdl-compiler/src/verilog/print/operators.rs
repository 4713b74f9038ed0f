//! How operators are spelt, and where they need parentheses.

use hdl_core::ir::{BinaryOp, Sign, UnaryOp};

/// What an expression stands in, which decides on its parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Within {
    /// The whole right side of an assignment.
    Assignment,
    /// Brackets, or a list.
    Delimiters,
    Unary,
    Left(BinaryOp),
    Right(BinaryOp),
    /// The condition or the first value of `?:`.
    Choice,
}

/// Parentheses are left out only where every reader knows the precedence.
pub fn needs_parentheses(op: BinaryOp, within: Within) -> bool {
    use BinaryOp::*;
    let is_arithmetic = matches!(op, Add | Sub | Mul | Div(_) | Rem(_));
    let (outer, on_left) = match within {
        Within::Assignment | Within::Delimiters | Within::Choice => return false,
        Within::Unary => return true,
        Within::Left(outer) => (outer, true),
        Within::Right(outer) => (outer, false),
    };
    match (op, outer) {
        (And, And) | (Or, Or) | (Xor, Xor) => false,
        (Add | Sub, Add | Sub) | (Mul, Mul) => !on_left,
        (Mul | Div(_) | Rem(_), Add | Sub) => false,
        (_, And | Or) => !op.is_comparison(),
        _ => !(is_arithmetic && outer.is_comparison()),
    }
}

pub fn is_bitwise(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Xor)
}

pub fn unary_symbol(op: UnaryOp) -> &'static str {
    match op {
        UnaryOp::Not => "~",
        UnaryOp::Neg => "-",
        UnaryOp::All => "&",
        UnaryOp::Any => "|",
        UnaryOp::Parity => "^",
        UnaryOp::Extend(_) => unreachable!("the plan spells an extension as a concatenation"),
    }
}

pub fn binary_symbol(op: BinaryOp, width: u32) -> (&'static str, Sign) {
    let unsigned = |symbol| (symbol, Sign::Unsigned);
    match op {
        BinaryOp::Add => unsigned("+"),
        BinaryOp::Sub => unsigned("-"),
        BinaryOp::Mul => unsigned("*"),
        BinaryOp::Div(sign) => ("/", sign),
        BinaryOp::Rem(sign) => ("%", sign),
        BinaryOp::And => unsigned(if width == 1 { "&&" } else { "&" }),
        BinaryOp::Or => unsigned(if width == 1 { "||" } else { "|" }),
        BinaryOp::Xor => unsigned("^"),
        BinaryOp::Shl => unsigned("<<"),
        BinaryOp::Shr(Sign::Unsigned) => unsigned(">>"),
        BinaryOp::Shr(Sign::Signed) => (">>>", Sign::Signed),
        BinaryOp::Eq => unsigned("=="),
        BinaryOp::Ne => unsigned("!="),
        BinaryOp::Lt(sign) => ("<", sign),
        BinaryOp::Le(sign) => ("<=", sign),
        BinaryOp::Gt(sign) => (">", sign),
        BinaryOp::Ge(sign) => (">=", sign),
    }
}
