//! A Cranelift function being built, and its ways to the storage.
//!
//! A large design runs only as fast as the processor fetches its code. So values that fit take the shorter instructions
//! on 32 bits, which use the low half of a slot, and what seldom runs lies out of the way.

use std::cmp::Ordering;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{AbiParam, Function, InstBuilder, MemFlags, Signature, Type, Value};
use rustc_hash::FxHashMap;

use crate::engine::program::Program;

/// The addresses of functions that take the context and two numbers.
#[derive(Clone, Copy)]
pub struct Callbacks {
    /// Works out the instruction of this index.
    pub evaluate: usize,
    /// Interprets some blocks of a word.
    pub run_word: usize,
}

pub struct Translator<'a> {
    pub program: &'a Program,
    pub callbacks: Callbacks,
    pub code: FuncCursor<'a>,
    pub slots: Value,
    pub flags: Value,
    pub runs: Value,
    pub memory: Value,
    context: Value,
    /// The slots that the block has read or worked out so far. A comparison stays a byte, so that a multiplexer can use
    /// the processor's flags.
    pub values: FxHashMap<u32, Value>,
    /// The results that a shortcut has made constant in this block.
    pub folded: FxHashMap<u32, u64>,
}

pub fn type_for(width: u8) -> Type {
    if width <= 32 { I32 } else { I64 }
}

impl<'a> Translator<'a> {
    pub fn new(program: &'a Program, callbacks: Callbacks, function: &'a mut Function) -> Self {
        function.signature.params = vec![AbiParam::new(I64); 5];
        let entry = function.dfg.make_block();
        let [slots, flags, runs, memory, context] = [(); 5].map(|()| function.dfg.append_block_param(entry, I64));
        let mut code = FuncCursor::new(function);
        code.insert_block(entry);
        let (values, folded) = Default::default();
        Self { program, callbacks, code, slots, flags, runs, memory, context, values, folded }
    }

    /// Runs `body` if `condition` is not 0.
    pub fn seldom(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        self.branch(condition, body, None::<fn(&mut Self)>);
    }

    /// Runs `seldom` if `condition` is not 0, and else `often`.
    pub fn branch(&mut self, condition: Value, seldom: impl FnOnce(&mut Self), often: Option<impl FnOnce(&mut Self)>) {
        let is_cold = self.code.current_block().is_some_and(|block| self.code.func.layout.is_cold(block));
        let [then, after] = [(); 2].map(|()| self.code.func.dfg.make_block());
        let otherwise = if often.is_some() { self.code.func.dfg.make_block() } else { after };
        self.code.ins().brif(condition, then, &[], otherwise, &[]);
        let start = |this: &mut Self, block, is_cold| {
            this.code.insert_block(block);
            if is_cold {
                this.code.func.layout.set_cold(block);
            }
        };
        start(self, then, true);
        seldom(self);
        self.code.ins().jump(after, &[]);
        if let Some(often) = often {
            start(self, otherwise, is_cold);
            often(self);
            self.code.ins().jump(after, &[]);
        }
        start(self, after, is_cold);
    }

    pub fn word(&mut self, ty: Type, array: Value, index: usize) -> Value {
        self.code.ins().load(ty, MemFlags::trusted(), array, 8 * index as i32)
    }

    pub fn set_word(&mut self, array: Value, index: usize, value: Value) {
        self.code.ins().store(MemFlags::trusted(), value, array, 8 * index as i32);
    }

    pub fn change_word(
        &mut self,
        array: Value,
        index: usize,
        change: impl FnOnce(&mut FuncCursor<'a>, Value) -> Value,
    ) {
        let old = self.word(I64, array, index);
        let new = change(&mut self.code, old);
        self.set_word(array, index, new);
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.code.func.dfg.value_type(value)
    }

    pub fn type_of_slot(&self, slot: u32) -> Type {
        type_for(self.program.widths[slot as usize])
    }

    /// Keeps the low bits.
    pub fn convert(&mut self, value: Value, ty: Type) -> Value {
        match self.type_of(value).bits().cmp(&ty.bits()) {
            Ordering::Less => self.code.ins().uextend(ty, value),
            Ordering::Equal => value,
            Ordering::Greater => self.code.ins().ireduce(ty, value),
        }
    }

    pub fn number(&mut self, value: u64, ty: Type) -> Value {
        self.code.ins().iconst(ty, (value & u64::MAX >> (64 - ty.bits())) as i64)
    }

    pub fn constant(&self, slot: u32) -> Option<u64> {
        self.program.constant(slot).or_else(|| self.folded.get(&slot).copied())
    }

    pub fn read(&mut self, slot: u32) -> Value {
        if let Some(constant) = self.constant(slot) {
            return self.number(constant, type_for(64 - constant.leading_zeros() as u8));
        }
        self.values.get(&slot).copied().unwrap_or_else(|| {
            let value = self.word(self.type_of_slot(slot), self.slots, slot as usize);
            self.values.insert(slot, value);
            value
        })
    }

    pub fn read_as(&mut self, slot: u32, ty: Type) -> Value {
        match self.constant(slot) {
            Some(constant) => self.number(constant, ty),
            None => {
                let value = self.read(slot);
                self.convert(value, ty)
            }
        }
    }

    pub fn call(&mut self, callback: usize, [first, second]: [u64; 2]) -> Value {
        let (params, returns) = (vec![AbiParam::new(I64); 3], vec![AbiParam::new(I64)]);
        let signature = Signature { params, returns, call_conv: self.code.func.signature.call_conv };
        let signature = self.code.func.import_signature(signature);
        let [callee, first, second] = [callback as u64, first, second].map(|it| self.number(it, I64));
        let call = self.code.ins().call_indirect(signature, callee, &[self.context, first, second]);
        self.code.func.dfg.first_result(call)
    }
}
