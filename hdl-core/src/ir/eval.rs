//! What each operator computes: the one definition that folding and simulation share.
//!
//! Operands have no bit above their width, and neither do results. The `word_` functions take widths up to 64.

use num_bigint::{BigInt, BigUint};

use super::constant::Constant;
pub use super::constant::word_mask;
use super::expr::{BinaryOp, Sign, UnaryOp};

#[inline]
fn word_signed(value: u64, width: u32) -> i64 {
    let unused = 64 - width;
    (value.unbounded_shl(unused) as i64).unbounded_shr(unused)
}

/// `op` on a value of `width` bits, giving `result_width` bits.
#[inline]
pub fn word_unary(op: UnaryOp, value: u64, width: u32, result_width: u32) -> u64 {
    let result = match op {
        UnaryOp::Not => !value,
        UnaryOp::Neg => value.wrapping_neg(),
        UnaryOp::All => (value == word_mask(width)).into(),
        UnaryOp::Any => (value != 0).into(),
        UnaryOp::Parity => value.count_ones().into(),
        UnaryOp::Extend(Sign::Unsigned) => value,
        UnaryOp::Extend(Sign::Signed) => word_signed(value, width) as u64,
    };
    result & word_mask(result_width)
}

/// `op` on a left operand of `width` bits.
#[inline]
pub fn word_binary(op: BinaryOp, left: u64, right: u64, width: u32) -> u64 {
    let signed = || (word_signed(left, width), word_signed(right, width));
    let order = |sign| match sign {
        Sign::Unsigned => left.cmp(&right),
        Sign::Signed => signed().0.cmp(&signed().1),
    };
    let amount = right.min(64) as u32;
    let result = match op {
        BinaryOp::Add => left.wrapping_add(right),
        BinaryOp::Sub => left.wrapping_sub(right),
        BinaryOp::Mul => left.wrapping_mul(right),
        BinaryOp::Div(_) | BinaryOp::Rem(_) if right == 0 => 0,
        BinaryOp::Div(Sign::Unsigned) => left / right,
        BinaryOp::Div(Sign::Signed) => signed().0.wrapping_div(signed().1) as u64,
        BinaryOp::Rem(Sign::Unsigned) => left % right,
        BinaryOp::Rem(Sign::Signed) => signed().0.wrapping_rem(signed().1) as u64,
        BinaryOp::And => left & right,
        BinaryOp::Or => left | right,
        BinaryOp::Xor => left ^ right,
        BinaryOp::Shl => left.unbounded_shl(amount),
        BinaryOp::Shr(Sign::Unsigned) => left.unbounded_shr(amount),
        BinaryOp::Shr(Sign::Signed) => signed().0.unbounded_shr(amount) as u64,
        BinaryOp::Eq => return (left == right).into(),
        BinaryOp::Ne => return (left != right).into(),
        BinaryOp::Lt(sign) => return order(sign).is_lt().into(),
        BinaryOp::Le(sign) => return order(sign).is_le().into(),
        BinaryOp::Gt(sign) => return order(sign).is_gt().into(),
        BinaryOp::Ge(sign) => return order(sign).is_ge().into(),
    };
    result & word_mask(width)
}

/// The number that `width` bits stand for.
pub fn number(value: Constant, width: u32, sign: Sign) -> BigInt {
    match sign {
        Sign::Unsigned => value.to_biguint().into(),
        Sign::Signed => value.to_signed(width),
    }
}

/// `op` on a value of `width` bits, giving `result_width` bits.
pub fn unary(op: UnaryOp, value: Constant, width: u32, result_width: u32) -> Constant {
    match value.to_u64() {
        Some(word) if width.max(result_width) <= 64 => Constant::from_u64(word_unary(op, word, width, result_width)),
        _ => wide_unary(op, value, width, result_width),
    }
}

fn wide_unary(op: UnaryOp, value: Constant, width: u32, result_width: u32) -> Constant {
    let read = |sign| number(value, width, sign);
    let result = match op {
        UnaryOp::Not => !read(Sign::Unsigned),
        UnaryOp::Neg => -read(Sign::Unsigned),
        UnaryOp::All => (value.to_biguint().count_ones() == width.into()).into(),
        UnaryOp::Any => (value != Constant::ZERO).into(),
        UnaryOp::Parity => value.to_biguint().count_ones().into(),
        UnaryOp::Extend(sign) => read(sign),
    };
    Constant::wrapping(&result, result_width)
}

/// `op` on a left operand of `width` bits.
pub fn binary(op: BinaryOp, left: Constant, right: Constant, width: u32) -> Constant {
    match (left.to_u64(), right.to_u64()) {
        (Some(left), Some(right)) if width <= 64 => Constant::from_u64(word_binary(op, left, right, width)),
        _ => wide_binary(op, left, right, width),
    }
}

fn wide_binary(op: BinaryOp, left: Constant, right: Constant, width: u32) -> Constant {
    let sign = match op {
        BinaryOp::Div(sign) | BinaryOp::Rem(sign) | BinaryOp::Shr(sign) => sign,
        BinaryOp::Lt(sign) | BinaryOp::Le(sign) | BinaryOp::Gt(sign) | BinaryOp::Ge(sign) => sign,
        _ => Sign::Unsigned,
    };
    let amount = right.to_u64().unwrap_or(u64::MAX).min(width.into());
    let (a, b) = (number(left, width, sign), number(right, width, sign));
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a * b,
        BinaryOp::Div(_) | BinaryOp::Rem(_) if right == Constant::ZERO => BigInt::ZERO,
        BinaryOp::Div(_) => a / b,
        BinaryOp::Rem(_) => a % b,
        BinaryOp::And => a & b,
        BinaryOp::Or => a | b,
        BinaryOp::Xor => a ^ b,
        BinaryOp::Shl => a << amount,
        BinaryOp::Shr(_) => a >> amount,
        BinaryOp::Eq => return (a == b).into(),
        BinaryOp::Ne => return (a != b).into(),
        BinaryOp::Lt(_) => return (a < b).into(),
        BinaryOp::Le(_) => return (a <= b).into(),
        BinaryOp::Gt(_) => return (a > b).into(),
        BinaryOp::Ge(_) => return (a >= b).into(),
    };
    Constant::wrapping(&result, width)
}

/// `width` bits of `value`, from bit `low` up.
pub fn slice(value: Constant, low: u32, width: u32) -> Constant {
    match value.to_u64() {
        Some(word) => Constant::from_u64(word.unbounded_shr(low) & word_mask(width)),
        // Copying a wide value for each of its bits would be quadratic.
        None if width <= 64 => Constant::from_u64((0..width).map(|bit| u64::from(value.bit(low + bit)) << bit).sum()),
        None => Constant::wrapping(&(value.to_biguint() >> low).into(), width),
    }
}

/// Values with their widths side by side, the first the most significant.
pub fn concat(parts: impl IntoIterator<Item = (Constant, u32)>) -> Constant {
    fn join(parts: &[(Constant, u32)]) -> (BigUint, u32) {
        match *parts {
            [] => (BigUint::ZERO, 0),
            [(part, width)] => (part.to_biguint(), width),
            // By halves, since shifting the whole for each part would be quadratic.
            _ => {
                let (high, low) = parts.split_at(parts.len() / 2);
                let ((high, high_width), (low, low_width)) = (join(high), join(low));
                (high << low_width | low, high_width + low_width)
            }
        }
    }
    Constant::from_biguint(&join(&Vec::from_iter(parts)).0)
}

/// The position that a `Select` or an `Element` reads among `count` options.
pub fn selected(index: Constant, count: usize) -> usize {
    index.to_u64().and_then(|index| usize::try_from(index).ok()).filter(|&index| index < count).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::BinaryOp::*;
    use super::Sign::*;
    use super::*;

    fn signed(value: i64, width: u32) -> Constant {
        Constant::wrapping(&value.into(), width)
    }

    #[test]
    fn signed_division_rounds_toward_zero() {
        for width in [8, 64, 100] {
            assert_eq!(binary(Div(Signed), signed(-5, width), signed(2, width), width), signed(-2, width));
            assert_eq!(binary(Rem(Signed), signed(-5, width), signed(2, width), width), signed(-1, width));
        }
    }

    #[test]
    fn shifts_do_not_take_their_amount_modulo_the_word() {
        for amount in [Constant::from_u64(32), Constant::from_u64(64), Constant::ones(70)] {
            assert_eq!(binary(Shr(Unsigned), Constant::ONE, amount, 32), Constant::ZERO);
            assert_eq!(binary(Shl, Constant::ONE, amount, 32), Constant::ZERO);
            assert_eq!(binary(Shr(Signed), signed(-7, 32), amount, 32), signed(-1, 32));
        }
    }

    #[test]
    fn reductions_of_no_bits_are_their_identities() {
        let reduced = [UnaryOp::All, UnaryOp::Any, UnaryOp::Parity].map(|op| unary(op, Constant::ZERO, 0, 1));
        assert_eq!(reduced, [Constant::ONE, Constant::ZERO, Constant::ZERO]);
    }

    #[test]
    fn words_and_big_integers_agree() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let width = random.u32(0..=64);
            let sign = if random.bool() { Signed } else { Unsigned };
            let [left, right] = [(); 2].map(|()| {
                let corners = [0, 1, u64::MAX, 1 << width.saturating_sub(1), random.u64(..70), random.u64(..)];
                Constant::from_u64(corners[random.usize(..6)] & word_mask(width))
            });
            let comparisons = [Eq, Ne, Lt(sign), Le(sign), Gt(sign), Ge(sign)];
            for op in [Add, Sub, Mul, Div(sign), Rem(sign), And, Or, Xor, Shl, Shr(sign)].into_iter().chain(comparisons)
            {
                assert_eq!(
                    binary(op, left, right, width),
                    wide_binary(op, left, right, width),
                    "{op:?} {left:?} {right:?}"
                );
            }
            let reductions = [UnaryOp::All, UnaryOp::Any, UnaryOp::Parity].map(|op| (op, 1));
            for (op, to) in [(UnaryOp::Not, width), (UnaryOp::Neg, width), (UnaryOp::Extend(sign), 64)]
                .into_iter()
                .chain(reductions)
            {
                assert_eq!(unary(op, left, width, to), wide_unary(op, left, width, to), "{op:?} {left:?}");
            }
        }
    }
}
