//! The operations on words.

use hdl_core::ir::{BinaryOp, Sign, eval};

/// Of the operands `a`, `b` and `c`, each takes as many as it needs. Results that could be too wide wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The word of state whose number is in `a`. Not an instruction.
    State,
    /// `a` and `b` are its low and high half. Not an instruction.
    Constant,
    Copy,
    Add,
    Sub,
    Mul,
    And,
    AndNot,
    Or,
    Xor,
    Shl,
    Shr,
    SignedShr,
    Div,
    Rem,
    SignedDiv,
    SignedRem,
    Eq,
    Lt,
    /// `b` if the bit `a` is set, else `c`.
    Mux,
    /// The bits of `a` from the immediate up.
    Slice,
    /// `a` above the lowest bits, which are `b`. The immediate counts those.
    Join,
    /// `a`, which is as wide as the immediate, extended by its sign.
    SignExtend,
    Parity,
    /// Entry `a` of list `b`, or else its first. The immediate is the width of `a`.
    Select,
    /// Word `c` of entry `a` of memory `b`, or else 0. The immediate is the width of `a`.
    Read,
    /// Works out wide operation `a` on list `b`. Its own value only counts its runs, so that its parts wake up.
    Wide,
    /// Word `c` of the result of wide operation `b`, which `a` runs.
    Part,
}

impl Op {
    /// Whether [`compute`] knows it.
    pub fn is_pure(self) -> bool {
        !matches!(self, Self::State | Self::Constant | Self::Select | Self::Read | Self::Wide | Self::Part)
    }
}

/// Written without calls where it matters, so that it is quick in a debug build too. Tests hold it to [`eval`].
#[inline(always)]
pub fn compute(op: Op, width: u8, immediate: u8, a: u64, b: u64, c: u64) -> u64 {
    let mask = u64::MAX >> (64 - width);
    match op {
        Op::Mux if a != 0 => b,
        Op::Mux => c,
        Op::And => a & b,
        Op::AndNot => a & !b,
        Op::Or => a | b,
        Op::Xor => a ^ b,
        Op::Eq => (a == b) as u64,
        Op::Lt => (a < b) as u64,
        Op::Slice => a >> immediate & mask,
        Op::Join => a << immediate | b,
        Op::Add => a.wrapping_add(b) & mask,
        Op::Sub => a.wrapping_sub(b) & mask,
        Op::Mul => a.wrapping_mul(b) & mask,
        Op::Shl | Op::Shr if b >= 64 => 0,
        Op::Shl => a << b & mask,
        Op::Shr => a >> b,
        Op::SignExtend => ((a << (64 - immediate)) as i64 >> (64 - immediate)) as u64 & mask,
        Op::Parity => a.count_ones() as u64 & 1,
        Op::SignedShr => eval::word_binary(BinaryOp::Shr(Sign::Signed), a, b, width as u32),
        Op::Div => eval::word_binary(BinaryOp::Div(Sign::Unsigned), a, b, width as u32),
        Op::Rem => eval::word_binary(BinaryOp::Rem(Sign::Unsigned), a, b, width as u32),
        Op::SignedDiv => eval::word_binary(BinaryOp::Div(Sign::Signed), a, b, width as u32),
        Op::SignedRem => eval::word_binary(BinaryOp::Rem(Sign::Signed), a, b, width as u32),
        Op::Copy | Op::State | Op::Constant | Op::Select | Op::Read | Op::Wide | Op::Part => a,
    }
}
