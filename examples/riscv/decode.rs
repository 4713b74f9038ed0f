//! From the bits of an instruction to its meaning.

use hdl::prelude::*;

pub type Word = UInt<32>;
pub type Register = UInt<5>;

/// `ecall` ends the program, and this register is its result.
pub const RESULT_REGISTER: u32 = 28;

/// An instruction. It names `x0` for each register that it has no use for.
#[bundle]
pub struct Instruction {
    pub action: Enum<Action>,
    pub rd: Register,
    pub rs1: Register,
    pub rs2: Register,
}

#[bundle]
pub enum Action {
    /// Works on `rs1`, and on the immediate or else `rs2`.
    Compute {
        operation: Enum<Operation>,
        immediate: Enum<Option<Word>>,
    },
    AddToPc {
        offset: Word,
    },
    Jump {
        from_rs1: Bool,
        offset: Word,
    },
    Branch {
        condition: Enum<Condition>,
        offset: Word,
    },
    Load {
        signed: Bool,
        size: Enum<Size>,
        offset: Word,
    },
    Store {
        size: Enum<Size>,
        offset: Word,
    },
    Halt(Enum<Cause>),
}

/// Numbered as in the instruction: bit 30, then `funct3`.
#[bundle]
pub enum Operation {
    Add = 0b0_000,
    Subtract = 0b1_000,
    ShiftLeft = 0b0_001,
    Less = 0b0_010,
    LessUnsigned = 0b0_011,
    Xor = 0b0_100,
    ShiftRight = 0b0_101,
    ShiftRightSigned = 0b1_101,
    Or = 0b0_110,
    And = 0b0_111,
}

/// Numbered as `funct3` is.
#[bundle]
pub enum Condition {
    Equal = 0b000,
    NotEqual = 0b001,
    Less = 0b100,
    NotLess = 0b101,
    LessUnsigned = 0b110,
    NotLessUnsigned = 0b111,
}

/// Numbered as the low bits of `funct3` are.
#[bundle]
pub enum Size {
    Byte,
    Half,
    Word,
}

/// Why the core halts. It has no traps.
#[bundle]
pub enum Cause {
    Call,
    Breakpoint,
    Illegal,
    Misaligned,
}

#[hardware]
pub fn decode(word: Word) -> Instruction {
    let (rd, rs1, rs2) = (word.bits(11, 7), word.bits(19, 15), word.bits(24, 20));
    let funct3 = word.bits(14, 12);
    let size = Enum::unpack(funct3.bits(1, 0));

    let i_immediate = word.bits(31, 20) as SInt<12> as Word;
    let s_immediate = cat!(word.bits(31, 25), word.bits(11, 7)) as SInt<12> as Word;
    let b_immediate = cat!(word[31], word[7], word.bits(30, 25), word.bits(11, 8), b!("0")) as SInt<13> as Word;
    let j_immediate = cat!(word[31], word.bits(19, 12), word[20], word.bits(30, 21), b!("0")) as SInt<21> as Word;
    let u_immediate = cat!(word.bits(31, 12), h!("000"));

    let (action, rd, rs1, rs2): (Enum<Action>, Register, Register, Register) = match word {
        pat!("0000000_?????_?????_???_?????_0110011")
        | pat!("0100000_?????_?????_000_?????_0110011")
        | pat!("0100000_?????_?????_101_?????_0110011") => {
            (Action::Compute { operation: Enum::unpack(cat!(word[30], funct3)), immediate: None }, rd, rs1, rs2)
        }
        pat!("0000000_?????_?????_001_?????_0010011") | pat!("0?00000_?????_?????_101_?????_0010011") => {
            let operation = Enum::unpack(cat!(word[30], funct3));
            (Action::Compute { operation, immediate: Some(i_immediate).into() }, rd, rs1, 0)
        }
        pat!("???????_?????_?????_???_?????_0010011") if funct3.bits(1, 0) != 0b01 => {
            let operation = Enum::unpack(funct3 as UInt<4>);
            (Action::Compute { operation, immediate: Some(i_immediate).into() }, rd, rs1, 0)
        }
        pat!("???????_?????_?????_???_?????_0110111") => (constant(u_immediate), rd, 0, 0),
        pat!("???????_?????_?????_???_?????_0010111") => (Action::AddToPc { offset: u_immediate }, rd, 0, 0),
        pat!("???????_?????_?????_???_?????_1101111") => {
            (Action::Jump { from_rs1: false, offset: j_immediate }, rd, 0, 0)
        }
        pat!("???????_?????_?????_000_?????_1100111") => {
            (Action::Jump { from_rs1: true, offset: i_immediate }, rd, rs1, 0)
        }
        pat!("???????_?????_?????_???_?????_1100011") if funct3.bits(2, 1) != 0b01 => {
            (Action::Branch { condition: Enum::unpack(funct3), offset: b_immediate }, 0, rs1, rs2)
        }
        pat!("???????_?????_?????_???_?????_0000011") if matches!(funct3, 0..=2 | 4 | 5) => {
            (Action::Load { signed: !funct3[2], size, offset: i_immediate }, rd, rs1, 0)
        }
        pat!("???????_?????_?????_???_?????_0100011") if funct3 <= 2 => {
            (Action::Store { size, offset: s_immediate }, 0, rs1, rs2)
        }
        // `fence` and `eret` have nothing to do.
        pat!("???????_?????_?????_000_?????_0001111") | 0x1000_0073 => (constant(0.into()), 0, 0, 0),
        // Every control and status register reads 0.
        pat!("???????_?????_?????_???_?????_1110011") if funct3.bits(1, 0) != 0 => (constant(0.into()), rd, 0, 0),
        0x0000_0073 => (Action::Halt(Cause::Call), 0, RESULT_REGISTER, 0),
        0x0010_0073 => (Action::Halt(Cause::Breakpoint), 0, 0, 0),
        _ => (Action::Halt(Cause::Illegal), 0, 0, 0),
    };
    Instruction { action, rd, rs1, rs2 }
}

/// Adds a value to `x0`.
#[hardware]
fn constant(value: Word) -> Action {
    Action::Compute { operation: Operation::Add, immediate: Some(value).into() }
}
