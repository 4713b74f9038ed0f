//! Just enough of an assembler to write programs without a toolchain.

use crate::fetch::START;

/// Each method adds an instruction. Registers are numbers, and a jump's target is an address.
pub struct Assembler {
    words: Vec<u32>,
}

/// Moves bits `high` down to `low` of a value to start at bit `to`.
fn field(value: i32, high: u32, low: u32, to: u32) -> u32 {
    (value as u32 >> low & ((1 << (high - low + 1)) - 1)) << to
}

fn immediate(value: i32) -> u32 {
    assert!((-2048..2048).contains(&value), "{value} does not fit in an immediate");
    field(value, 11, 0, 20)
}

impl Assembler {
    pub const EQUAL: u32 = 0b000;
    pub const NOT_EQUAL: u32 = 0b001;
    pub const LESS: u32 = 0b100;
    pub const NOT_LESS: u32 = 0b101;

    /// The memory's words. `write` runs twice, so that it can jump ahead: it gets the labels of its first run.
    pub fn assemble<L: Default>(write: impl Fn(&mut Self, &L) -> L) -> Vec<u32> {
        let empty = || Self { words: vec![0; START as usize / 4] };
        let (labels, mut assembler) = (write(&mut empty(), &L::default()), empty());
        write(&mut assembler, &labels);
        assembler.words
    }

    pub fn here(&self) -> i32 {
        4 * self.words.len() as i32
    }

    pub fn word(&mut self, word: u32) {
        self.words.push(word);
    }

    /// The bytes, and at least one zero.
    pub fn text(&mut self, text: &str) {
        let padded = [text.as_bytes(), &[0; 4]].concat();
        self.words.extend(padded.as_chunks().0.iter().copied().map(u32::from_le_bytes));
    }

    pub fn add(&mut self, rd: u32, rs1: u32, rs2: u32) {
        self.word(rs2 << 20 | rs1 << 15 | rd << 7 | 0b0110011);
    }

    pub fn addi(&mut self, rd: u32, rs1: u32, value: i32) {
        self.word(immediate(value) | rs1 << 15 | rd << 7 | 0b0010011);
    }

    pub fn lui(&mut self, rd: u32, value: u32) {
        self.word(value & !0xfff | rd << 7 | 0b0110111);
    }

    /// `funct3` is the size and the sign.
    pub fn load(&mut self, funct3: u32, rd: u32, base: u32, offset: i32) {
        self.word(immediate(offset) | base << 15 | funct3 << 12 | rd << 7 | 0b0000011);
    }

    pub fn store(&mut self, funct3: u32, value: u32, base: u32, offset: i32) {
        let offset = immediate(offset) & 0xfe00_0000 | field(offset, 4, 0, 7);
        self.word(offset | value << 20 | base << 15 | funct3 << 12 | 0b0100011);
    }

    pub fn branch(&mut self, rs1: u32, condition: u32, rs2: u32, target: i32) {
        let by = target - self.here();
        let offset = field(by, 12, 12, 31) | field(by, 10, 5, 25) | field(by, 4, 1, 8) | field(by, 11, 11, 7);
        self.word(offset | rs2 << 20 | rs1 << 15 | condition << 12 | 0b1100011);
    }

    pub fn jal(&mut self, rd: u32, target: i32) {
        let by = target - self.here();
        let offset = field(by, 20, 20, 31) | field(by, 10, 1, 21) | field(by, 11, 11, 20) | field(by, 19, 12, 12);
        self.word(offset | rd << 7 | 0b1101111);
    }

    pub fn jalr(&mut self, rd: u32, base: u32, offset: i32) {
        self.word(immediate(offset) | base << 15 | rd << 7 | 0b1100111);
    }

    pub fn ecall(&mut self) {
        self.word(0b1110011);
    }
}
