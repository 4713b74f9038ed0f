//! The names of the binary operators.

use hdl_core::ir::{BinaryOp, Sign};

pub fn letter(sign: Sign) -> char {
    if sign == Sign::Signed { 's' } else { 'u' }
}

pub fn in_btor2(op: BinaryOp) -> String {
    let (sign, name) = match op {
        BinaryOp::Add => (None, "add"),
        BinaryOp::Sub => (None, "sub"),
        BinaryOp::Mul => (None, "mul"),
        BinaryOp::Div(sign) => (Some(sign), "div"),
        BinaryOp::Rem(sign) => (Some(sign), "rem"),
        BinaryOp::And => (None, "and"),
        BinaryOp::Or => (None, "or"),
        BinaryOp::Xor => (None, "xor"),
        BinaryOp::Shl => (None, "sll"),
        BinaryOp::Shr(Sign::Unsigned) => (None, "srl"),
        BinaryOp::Shr(Sign::Signed) => (None, "sra"),
        BinaryOp::Eq => (None, "eq"),
        BinaryOp::Ne => (None, "neq"),
        BinaryOp::Lt(sign) => (Some(sign), "lt"),
        BinaryOp::Le(sign) => (Some(sign), "lte"),
        BinaryOp::Gt(sign) => (Some(sign), "gt"),
        BinaryOp::Ge(sign) => (Some(sign), "gte"),
    };
    sign.map(letter).into_iter().chain(name.chars()).collect()
}

/// Most of SMT-LIB's names are those of BTOR2, after `bv`.
pub fn in_smt(op: BinaryOp) -> String {
    match op {
        BinaryOp::Eq => "=".into(),
        BinaryOp::Ne => "distinct".into(),
        BinaryOp::Shl => "bvshl".into(),
        BinaryOp::Shr(Sign::Unsigned) => "bvlshr".into(),
        BinaryOp::Shr(Sign::Signed) => "bvashr".into(),
        BinaryOp::Le(sign) => format!("bv{}le", letter(sign)),
        BinaryOp::Ge(sign) => format!("bv{}ge", letter(sign)),
        _ => format!("bv{}", in_btor2(op)),
    }
}
