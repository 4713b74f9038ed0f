//! The circuit's operators, on values of any width, as operations on words.

use hdl_core::ir::{BinaryOp, Constant, Sign, UnaryOp};

use super::graph::{Graph, NodeId, word_widths};
use super::op::Op;

impl Graph {
    pub fn constant_words(&mut self, value: Constant, width: u32) -> Vec<NodeId> {
        let digits = value.to_u64().map_or_else(|| value.to_biguint().to_u64_digits(), |word| vec![word]);
        (0..width.div_ceil(64) as usize).map(|word| self.constant(digits.get(word).copied().unwrap_or(0))).collect()
    }

    pub fn state_words(&mut self, first: u32, width: u32) -> Vec<NodeId> {
        word_widths(width).zip(first..).map(|(width, slot)| self.state(slot, width)).collect()
    }

    /// Up to 64 bits, which may straddle two words.
    fn extract(&mut self, value: &[NodeId], low: u32, width: u32) -> NodeId {
        let (word, offset) = (low as usize / 64, low % 64);
        let below = self.slice(value[word], offset, width);
        if offset + width <= 64 {
            return below;
        }
        let above = self.slice(value[word + 1], 0, offset + width - 64);
        self.join(above, below, 64 - offset)
    }

    pub fn slice_words(&mut self, value: &[NodeId], low: u32, width: u32) -> Vec<NodeId> {
        word_widths(width).zip(0..).map(|(width, word)| self.extract(value, low + word * 64, width)).collect()
    }

    /// Puts `part` above the `filled` bits of `words`.
    pub fn append(&mut self, words: &mut Vec<NodeId>, filled: u32, part: &[NodeId], width: u32) {
        let mut taken = 0;
        while taken < width {
            let offset = (filled + taken) % 64;
            let count = (width - taken).min(64 - offset);
            let piece = self.extract(part, taken, count);
            let below = if offset == 0 { Self::ZERO } else { words.pop().unwrap_or(Self::ZERO) };
            words.push(self.join(piece, below, offset));
            taken += count;
        }
    }

    pub fn mux_words(&mut self, condition: NodeId, then: &[NodeId], otherwise: &[NodeId]) -> Vec<NodeId> {
        then.iter().zip(otherwise).map(|(&then, &otherwise)| self.mux(condition, then, otherwise)).collect()
    }

    fn fold(&mut self, op: Op, words: &[NodeId]) -> NodeId {
        words.iter().fold(Self::ZERO, |all, &word| self.bitwise(op, all, word))
    }

    /// An index or an amount as one word. One that does not fit becomes as large as a word can be.
    pub fn saturated(&mut self, value: &[NodeId]) -> NodeId {
        let (excess, greatest) = (self.fold(Op::Or, &value[1..]), self.ones(64));
        self.mux(excess, greatest, value[0])
    }

    pub fn unary_words(&mut self, op: UnaryOp, value: &[NodeId], width: u32, result_width: u32) -> Vec<NodeId> {
        match op {
            UnaryOp::Not => value.iter().zip(word_widths(width)).map(|(&word, width)| self.not(word, width)).collect(),
            UnaryOp::Neg => self.binary_words(BinaryOp::Sub, &vec![Self::ZERO; value.len()], value, width),
            UnaryOp::All => {
                let ones = Vec::from_iter(word_widths(width).map(|width| self.ones(width)));
                self.binary_words(BinaryOp::Eq, value, &ones, width)
            }
            UnaryOp::Any => self.binary_words(BinaryOp::Ne, value, &vec![Self::ZERO; value.len()], width),
            UnaryOp::Parity => {
                let folded = self.fold(Op::Xor, value);
                vec![self.parity(folded)]
            }
            UnaryOp::Extend(sign) => self.extend(sign, value, width, result_width),
        }
    }

    pub fn extend(&mut self, sign: Sign, value: &[NodeId], from: u32, to: u32) -> Vec<NodeId> {
        let top = value.len() - 1;
        let words = word_widths(to).enumerate().map(|(word, width)| match sign {
            Sign::Signed if word == top => self.sign_extend(value[top], from - top as u32 * 64, width),
            Sign::Signed if word > top => {
                let sign = self.extract(value, from - 1, 1);
                self.sign_extend(sign, 1, width)
            }
            _ => value.get(word).copied().unwrap_or(Self::ZERO),
        });
        words.collect()
    }

    /// `width` is that of the left operand.
    pub fn binary_words(&mut self, op: BinaryOp, left: &[NodeId], right: &[NodeId], width: u32) -> Vec<NodeId> {
        let on_a_word = match op {
            BinaryOp::And => return self.pairwise(Op::And, left, right),
            BinaryOp::Or => return self.pairwise(Op::Or, left, right),
            BinaryOp::Xor => return self.pairwise(Op::Xor, left, right),
            BinaryOp::Add => return self.carried(Op::Add, left, right, width),
            BinaryOp::Sub => return self.carried(Op::Sub, left, right, width),
            BinaryOp::Eq => return vec![self.equality(left, right)],
            BinaryOp::Lt(sign) => return vec![self.order(sign, left, right, width)],
            BinaryOp::Gt(sign) => return vec![self.order(sign, right, left, width)],
            BinaryOp::Ne => return self.opposite(BinaryOp::Eq, left, right, width),
            BinaryOp::Le(sign) => return self.opposite(BinaryOp::Gt(sign), left, right, width),
            BinaryOp::Ge(sign) => return self.opposite(BinaryOp::Lt(sign), left, right, width),
            BinaryOp::Mul => Op::Mul,
            BinaryOp::Div(Sign::Unsigned) => Op::Div,
            BinaryOp::Div(Sign::Signed) => Op::SignedDiv,
            BinaryOp::Rem(Sign::Unsigned) => Op::Rem,
            BinaryOp::Rem(Sign::Signed) => Op::SignedRem,
            BinaryOp::Shl => Op::Shl,
            BinaryOp::Shr(Sign::Unsigned) => Op::Shr,
            BinaryOp::Shr(Sign::Signed) => Op::SignedShr,
        };
        let right = if op.is_shift() { &[self.saturated(right)] } else { right };
        match (left, right) {
            (&[left], &[right]) => vec![self.binary(on_a_word, left, right, width)],
            _ => self.wide(op, width, [left, right].concat()),
        }
    }

    fn pairwise(&mut self, op: Op, left: &[NodeId], right: &[NodeId]) -> Vec<NodeId> {
        left.iter().zip(right).map(|(&left, &right)| self.bitwise(op, left, right)).collect()
    }

    fn opposite(&mut self, op: BinaryOp, left: &[NodeId], right: &[NodeId], width: u32) -> Vec<NodeId> {
        let holds = self.binary_words(op, left, right, width)[0];
        vec![self.not(holds, 1)]
    }

    fn equality(&mut self, left: &[NodeId], right: &[NodeId]) -> NodeId {
        let bits = self.pairwise(Op::Eq, left, right);
        bits.iter().fold(Self::ONE, |all, &bit| self.bitwise(Op::And, all, bit))
    }

    /// Adds or subtracts, word by word.
    fn carried(&mut self, op: Op, left: &[NodeId], right: &[NodeId], width: u32) -> Vec<NodeId> {
        let mut carry = Self::ZERO;
        let words = word_widths(width).enumerate().map(|(word, width)| {
            let partial = self.binary(op, left[word], right[word], width);
            let result = self.binary(op, partial, carry, width);
            if word + 1 < left.len() {
                let wrapped = [(left[word], partial), (partial, result)].map(|(before, after)| match op {
                    Op::Add => self.bitwise(Op::Lt, after, before),
                    _ => self.bitwise(Op::Lt, before, after),
                });
                carry = self.fold(Op::Or, &wrapped);
            }
            result
        });
        words.collect()
    }

    /// Inverting both sign bits turns a signed order into an unsigned one.
    fn order(&mut self, sign: Sign, left: &[NodeId], right: &[NodeId], width: u32) -> NodeId {
        let mut result = Self::ZERO;
        for (word, (&left_word, &right_word)) in left.iter().zip(right).enumerate() {
            let is_signed = sign == Sign::Signed && word + 1 == left.len();
            let bias = self.constant(u64::from(is_signed) << ((width - 1) % 64));
            let [a, b] = [left_word, right_word].map(|word| self.bitwise(Op::Xor, word, bias));
            let own = self.bitwise(Op::Lt, a, b);
            result = if word == 0 {
                own
            } else {
                let equal = self.bitwise(Op::Eq, left_word, right_word);
                self.mux(equal, result, own)
            };
        }
        result
    }
}
