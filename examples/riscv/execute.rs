//! What an instruction does, given its operands.

use hdl::prelude::*;

use crate::decode::{Action, Cause, Condition, Operation, Size, Word};

#[bundle]
pub enum Effect {
    /// Gives `rd` a value.
    Write(Word),
    /// Goes on at `target` if it is taken. `rd` gets `link`.
    Jump {
        taken: Bool,
        target: Word,
        link: Word,
    },
    Load {
        signed: Bool,
        size: Enum<Size>,
        address: Word,
    },
    Store {
        size: Enum<Size>,
        address: Word,
        value: Word,
    },
    Halt(Halt),
}

#[bundle]
#[derive(Debug)]
pub struct Halt {
    pub cause: Enum<Cause>,
    /// The result of the program after a call, and otherwise the address of the instruction.
    pub value: Word,
}

#[hardware]
pub fn execute(action: Enum<Action>, pc: Word, rs1: Word, rs2: Word) -> Enum<Effect> {
    let link = pc + 4;
    let misaligned = Effect::Halt(Halt { cause: Cause::Misaligned, value: pc });
    match action {
        Action::Compute { operation, immediate } => Effect::Write(compute(operation, rs1, immediate.unwrap_or(rs2))),
        Action::AddToPc { offset } => Effect::Write(pc + offset),
        Action::Jump { from_rs1, offset } => {
            let target = if from_rs1 { (rs1 + offset) & !1 } else { pc + offset };
            if target[1] { misaligned } else { Effect::Jump { taken: true, target, link } }
        }
        Action::Branch { condition, offset } => {
            let taken = holds(condition, rs1, rs2);
            if taken && offset[1] { misaligned } else { Effect::Jump { taken, target: pc + offset, link } }
        }
        Action::Load { signed, size, offset } => {
            let address = rs1 + offset;
            if is_aligned(address, size) { Effect::Load { signed, size, address } } else { misaligned }
        }
        Action::Store { size, offset } => {
            let address = rs1 + offset;
            if is_aligned(address, size) { Effect::Store { size, address, value: rs2 } } else { misaligned }
        }
        Action::Halt(cause) => Effect::Halt(Halt { cause, value: if cause == Cause::Call { rs1 } else { pc } }),
    }
}

#[hardware]
fn compute(operation: Enum<Operation>, a: Word, b: Word) -> Word {
    let distance = b.bits(4, 0);
    match operation {
        Operation::Add => a + b,
        Operation::Subtract => a - b,
        Operation::ShiftLeft => a << distance,
        Operation::Less => ((a as SInt<32>) < b as SInt<32>) as Word,
        Operation::LessUnsigned => (a < b) as Word,
        Operation::Xor => a ^ b,
        Operation::ShiftRight => a >> distance,
        Operation::ShiftRightSigned => (a as SInt<32> >> distance) as Word,
        Operation::Or => a | b,
        Operation::And => a & b,
    }
}

#[hardware]
fn holds(condition: Enum<Condition>, a: Word, b: Word) -> Bool {
    let less = (a as SInt<32>) < b as SInt<32>;
    match condition {
        Condition::Equal => a == b,
        Condition::NotEqual => a != b,
        Condition::Less => less,
        Condition::NotLess => !less,
        Condition::LessUnsigned => a < b,
        Condition::NotLessUnsigned => !(a < b),
    }
}

#[hardware]
fn is_aligned(address: Word, size: Enum<Size>) -> Bool {
    match size {
        Size::Byte => true,
        Size::Half => !address[0],
        Size::Word => address.bits(1, 0) == 0,
    }
}
