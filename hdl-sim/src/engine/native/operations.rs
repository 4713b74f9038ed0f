//! Each operation in Cranelift's instructions. Tests hold these to the interpreter's.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlags, Type, Value};

use super::translator::{Translator, type_for};
use crate::engine::program::Instruction;
use crate::netlist::hierarchy::Memory;
use crate::netlist::op::Op;

impl Translator<'_> {
    pub fn operation(&mut self, index: usize) -> Value {
        let Instruction { op, width, immediate, a, b, c, .. } = self.program.instructions[index];
        let ty = type_for(width);
        let value = match op {
            Op::Copy => return self.read(a),
            Op::Eq => return self.compare(IntCC::Equal, a, b),
            Op::Lt => return self.compare(IntCC::UnsignedLessThan, a, b),
            Op::Mux => self.mux(a, b, c, ty),
            Op::Slice => {
                let value = self.read_as(a, type_for(width + immediate));
                let shifted =
                    if immediate == 0 { value } else { self.code.ins().ushr_imm(value, i64::from(immediate)) };
                let shifted = self.convert(shifted, ty);
                if self.program.widths.get(a as usize) == Some(&(width + immediate)) {
                    shifted
                } else {
                    self.wrap(shifted, width)
                }
            }
            Op::Join => {
                let high = match self.constant(a) {
                    Some(high) => self.number(high << immediate, ty),
                    None => {
                        let high = self.read_as(a, ty);
                        self.code.ins().ishl_imm(high, i64::from(immediate))
                    }
                };
                let low = self.read_as(b, ty);
                if self.constant(b) == Some(0) { high } else { self.code.ins().bor(high, low) }
            }
            Op::SignExtend => {
                let value = self.read_as(a, ty);
                let extended = self.extend(value, immediate);
                self.wrap(extended, width)
            }
            Op::Parity => {
                let value = self.read_as(a, I64);
                let count = self.code.ins().popcnt(value);
                self.wrap(count, 1)
            }
            Op::Shl | Op::Shr | Op::SignedShr => self.shift(op, a, b, width),
            Op::Select => self.select(a, immediate, self.known(b), ty),
            Op::Read => self.entry(a, immediate, self.program.memories[self.known(b)], self.known(c)),
            Op::Wide | Op::Part | Op::Div | Op::Rem | Op::SignedDiv | Op::SignedRem => self.interpreted(index),
            _ => self.binary(op, a, b, width),
        };
        self.convert(value, ty)
    }

    fn compare(&mut self, condition: IntCC, a: u32, b: u32) -> Value {
        let [a, b] = [a, b].map(|slot| self.read(slot));
        let ty = if [a, b].iter().any(|&it| self.type_of(it) == I64) { I64 } else { type_for(1) };
        let [a, b] = [a, b].map(|value| self.convert(value, ty));
        self.code.ins().icmp(condition, a, b)
    }

    /// A conditional move takes no constant, so arithmetic on the condition is shorter where it can do the job.
    fn mux(&mut self, condition: u32, then: u32, otherwise: u32, ty: Type) -> Value {
        match [then, otherwise].map(|arm| self.constant(arm)) {
            [_, Some(0)] => {
                let [bit, then] = [condition, then].map(|slot| self.read_as(slot, ty));
                self.code.ins().imul(bit, then)
            }
            [Some(0), _] => {
                let bit = self.read_as(condition, ty);
                let (mask, otherwise) = (self.code.ins().iadd_imm(bit, -1), self.read_as(otherwise, ty));
                self.code.ins().band(mask, otherwise)
            }
            [Some(_), None] => {
                let bit = self.read(condition);
                let [then, otherwise] = [then, otherwise].map(|slot| self.read_as(slot, ty));
                let is_low = self.code.ins().icmp_imm(IntCC::Equal, bit, 0);
                self.code.ins().select(is_low, otherwise, then)
            }
            _ => {
                let condition = self.read(condition);
                let [otherwise, then] = [otherwise, then].map(|slot| self.read_as(slot, ty));
                self.code.ins().select(condition, then, otherwise)
            }
        }
    }

    fn binary(&mut self, op: Op, a: u32, b: u32, width: u8) -> Value {
        let [a, b] = [a, b].map(|slot| self.read_as(slot, type_for(width)));
        let wrapping = match op {
            Op::And => return self.code.ins().band(a, b),
            Op::AndNot => return self.code.ins().band_not(a, b),
            Op::Or => return self.code.ins().bor(a, b),
            Op::Xor => return self.code.ins().bxor(a, b),
            Op::Add => self.code.ins().iadd(a, b),
            Op::Sub => self.code.ins().isub(a, b),
            Op::Mul => self.code.ins().imul(a, b),
            _ => unreachable!("{op:?} has a translation of its own"),
        };
        self.wrap(wrapping, width)
    }

    fn shift(&mut self, op: Op, value: u32, amount: u32, width: u8) -> Value {
        let is_short = self.program.widths.get(amount as usize).is_some_and(|&width| width <= 6);
        let [value, amount] = [value, amount].map(|slot| self.read_as(slot, I64));
        let shifted = match op {
            Op::Shl => self.code.ins().ishl(value, amount),
            Op::Shr => self.code.ins().ushr(value, amount),
            _ => {
                let (extended, amount) = (self.extend(value, width), self.if_below(amount, 64, amount, 63));
                self.code.ins().sshr(extended, amount)
            }
        };
        let shifted = if is_short || op == Op::SignedShr { shifted } else { self.if_below(amount, 64, shifted, 0) };
        self.wrap(shifted, width)
    }

    fn known(&self, slot: u32) -> usize {
        self.program.constant(slot).expect("the number of a list, a memory or a word is a constant") as usize
    }

    fn wrap(&mut self, value: Value, width: u8) -> Value {
        let ty = self.type_of(value);
        if u32::from(width) == ty.bits() {
            return value;
        }
        let mask = self.number(u64::MAX >> (64 - width), ty);
        self.code.ins().band(value, mask)
    }

    fn extend(&mut self, value: Value, width: u8) -> Value {
        let spare = i64::from(self.type_of(value).bits()) - i64::from(width);
        let at_top = self.code.ins().ishl_imm(value, spare);
        self.code.ins().sshr_imm(at_top, spare)
    }

    fn if_below(&mut self, index: Value, limit: u64, then: Value, otherwise: u64) -> Value {
        let is_below = self.code.ins().icmp_imm(IntCC::UnsignedLessThan, index, limit as i64);
        let otherwise = self.number(otherwise, I64);
        self.code.ins().select(is_below, then, otherwise)
    }

    /// Temporaries are not in their slots until this puts them there.
    fn spill(&mut self, slots: impl IntoIterator<Item = u32>) {
        for slot in slots.into_iter().filter(|&slot| slot as usize >= self.program.first_temporary) {
            let value = self.read_as(slot, I64);
            self.set_word(self.slots, slot as usize, value);
        }
    }

    /// `base + size * index`.
    fn element(&mut self, base: Value, size: usize, index: Value) -> Value {
        let offset = match size.is_power_of_two() {
            true => self.code.ins().ishl_imm(index, i64::from(size.trailing_zeros())),
            false => self.code.ins().imul_imm(index, size as i64),
        };
        self.code.ins().iadd(base, offset)
    }

    /// An index of `width` bits, or 0 if it is not below `limit`. Soundness does not rest on the width being right.
    fn bounded(&mut self, index: Value, width: u8, limit: u64) -> Value {
        if 1 << width <= u128::from(limit) { self.wrap(index, width) } else { self.if_below(index, limit, index, 0) }
    }

    fn select(&mut self, index: u32, width: u8, list: usize, ty: Type) -> Value {
        let (index, options) = (self.read_as(index, I64), &self.program.lists[list]);
        self.spill(options.iter().copied());
        let index = self.bounded(index, width, options.len() as u64);
        let step = options[1].wrapping_sub(options[0]);
        if options.windows(2).all(|pair| pair[0].checked_add(step) == Some(pair[1])) {
            let place = self.element(self.slots, 8 * step as usize, index);
            return self.word(ty, place, options[0] as usize);
        }
        let table = self.number(options.as_ptr() as u64, I64);
        let option = self.element(table, 4, index);
        let slot = self.code.ins().uload32(MemFlags::trusted(), option, 0);
        let place = self.element(self.slots, 8, slot);
        self.word(ty, place, 0)
    }

    fn entry(&mut self, address: u32, width: u8, Memory { start, depth, stride, .. }: Memory, word: usize) -> Value {
        let address = self.read_as(address, I64);
        let within = self.bounded(address, width, depth);
        let first = self.code.ins().iadd_imm(self.memory, 8 * (start + word) as i64);
        let place = self.element(first, 8 * stride, within);
        let value = self.word(I64, place, 0);
        if 1 << width <= u128::from(depth) { value } else { self.if_below(address, depth, value, 0) }
    }

    fn interpreted(&mut self, index: usize) -> Value {
        self.spill(self.program.operands(&self.program.instructions[index]));
        self.call(self.callbacks.evaluate, [index as u64, 0])
    }
}
