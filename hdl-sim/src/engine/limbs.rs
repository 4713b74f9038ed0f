//! Multiplication, division and shifts of values wider than a word, in room that is allocated once.

use hdl_core::ir::{BinaryOp, Sign};

pub struct Wide {
    op: BinaryOp,
    width: u32,
    left: Vec<u64>,
    right: Vec<u64>,
    spare: Vec<u64>,
    pub result: Vec<u64>,
}

impl Wide {
    pub fn new(op: BinaryOp, width: u32) -> Self {
        // Division shifts a remainder that may be as wide as the operands.
        let room = vec![0; width as usize / 64 + 1];
        Self { op, width, left: room.clone(), right: room.clone(), spare: room.clone(), result: room }
    }

    /// `operands` are the slots of the left operand's words, then of the right's.
    pub fn run(&mut self, operands: &[u32], slots: &[u64]) {
        let (left, right) = operands.split_at(self.width.div_ceil(64) as usize);
        for index in 0..self.result.len() {
            let word = |operand: &[u32]| operand.get(index).map_or(0, |&slot| slots[slot as usize]);
            (self.left[index], self.right[index], self.result[index]) = (word(left), word(right), 0);
        }
        let amount = self.right[0].min(self.width.into()) as usize;
        match self.op {
            BinaryOp::Shl => shift_left(&self.left, amount, &mut self.result),
            BinaryOp::Shr(sign) => {
                let fill = if self.extend(sign)[0] { u64::MAX } else { 0 };
                shift_right(&self.left, amount, fill, &mut self.result);
            }
            BinaryOp::Div(sign) | BinaryOp::Rem(sign) => self.divide(sign),
            _ => multiply(&self.left, &self.right, &mut self.result),
        }
        self.result[self.width as usize / 64] &= !(u64::MAX << (self.width % 64));
    }

    /// Fills the room above the operands with their signs. Returns which are negative.
    fn extend(&mut self, sign: Sign) -> [bool; 2] {
        [&mut self.left, &mut self.right].map(|words| {
            let negative = sign == Sign::Signed && bit(words, self.width as usize - 1);
            words[self.width as usize / 64] |= if negative { u64::MAX << (self.width % 64) } else { 0 };
            negative
        })
    }

    /// Long division of the magnitudes, a bit at a time. By zero it gives 0, as the constant folder does.
    fn divide(&mut self, sign: Sign) {
        if self.right.iter().all(|&word| word == 0) {
            return;
        }
        let negative = self.extend(sign);
        [&mut self.left, &mut self.right].into_iter().zip(negative).for_each(|(words, it)| negate_if(words, it));
        let remainder = &mut self.spare;
        remainder.fill(0);
        for index in (0..self.width as usize).rev() {
            let mut carry = u64::from(bit(&self.left, index));
            for word in remainder.iter_mut() {
                (*word, carry) = (*word << 1 | carry, *word >> 63);
            }
            if remainder.iter().rev().ge(self.right.iter().rev()) {
                let mut borrow = false;
                for (word, &divisor) in remainder.iter_mut().zip(&self.right) {
                    (*word, borrow) = word.borrowing_sub(divisor, borrow);
                }
                self.result[index / 64] |= 1 << (index % 64);
            }
        }
        if matches!(self.op, BinaryOp::Rem(_)) {
            self.result.copy_from_slice(remainder);
            negate_if(&mut self.result, negative[0]);
        } else {
            negate_if(&mut self.result, negative[0] != negative[1]);
        }
    }
}

fn bit(words: &[u64], index: usize) -> bool {
    words[index / 64] >> (index % 64) & 1 == 1
}

fn negate_if(words: &mut [u64], negate: bool) {
    let mut carry = true;
    for word in words.iter_mut().filter(|_| negate) {
        (*word, carry) = (!*word).overflowing_add(carry.into());
    }
}

fn shift_left(value: &[u64], amount: usize, result: &mut [u64]) {
    let mut below = 0;
    for (word, &source) in result[amount / 64..].iter_mut().zip(value) {
        *word = ((u128::from(source) << 64 | u128::from(below)) << (amount % 64) >> 64) as u64;
        below = source;
    }
}

fn shift_right(value: &[u64], amount: usize, fill: u64, result: &mut [u64]) {
    for (word, index) in result.iter_mut().zip(amount / 64..) {
        let source = |index: usize| u128::from(value.get(index).copied().unwrap_or(fill));
        *word = ((source(index + 1) << 64 | source(index)) >> (amount % 64)) as u64;
    }
}

fn multiply(left: &[u64], right: &[u64], result: &mut [u64]) {
    for (index, &factor) in left.iter().enumerate().filter(|(_, factor)| **factor != 0) {
        let mut carry = 0;
        for (word, &other) in result[index..].iter_mut().zip(right) {
            (*word, carry) = factor.carrying_mul_add(other, *word, carry);
        }
    }
}
