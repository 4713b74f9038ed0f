//! The pipeline: fetch, decode, execute, access and write back.

use hdl::prelude::*;

use crate::bus::{Bus, Part, Request};
use crate::decode::{Instruction, Register, Word, decode};
use crate::execute::{Effect, Halt, execute};
use crate::fetch::Fetch;

/// An RV32I processor of five stages.
#[module]
pub struct Core {
    pub instructions: Output<Bus>,
    pub data: Output<Bus>,
    /// Once this is valid, nothing happens until a reset.
    pub halt: Output<Valid<Halt>>,
}

#[bundle]
struct Executing {
    pc: Word,
    instruction: Instruction,
}

#[bundle]
struct Accessing {
    rd: Register,
    effect: Enum<Effect>,
}

#[bundle]
struct Writing {
    rd: Register,
    outcome: Enum<Outcome>,
}

/// What `rd` is to get.
#[bundle]
enum Outcome {
    Known(Word),
    Loaded(Part),
}

#[hardware]
impl Module for Core {
    fn build(&self) {
        let fetch = Fetch::new();
        let registers = SyncMemory::<Word>::new(32).read_under_write(ReadUnderWrite::New);
        let executing: Valid<Executing> = reg(Valid { valid: false, bits: DontCare });
        let accessing: Valid<Accessing> = reg(Valid { valid: false, bits: DontCare });
        let writing: Valid<Writing> = reg(Valid { valid: false, bits: DontCare });
        self.instructions.connect(fetch.bus);

        // Write back.
        let result = match writing.bits.outcome {
            Outcome::Known(value) => value,
            Outcome::Loaded(part) => part.of(self.data.response),
        };
        if writing.valid {
            registers.write(writing.bits.rd, result);
        }

        // Access. This is where an instruction can no longer be dropped.
        let (request, redirect) = (self.data.request, fetch.redirect);
        (request.valid, redirect.valid, self.halt.valid).set((false, false, false));
        (request.bits, redirect.bits, self.halt.bits).set(DontCare);
        let outcome: Enum<Outcome> = wire_with(DontCare);
        match accessing.bits.effect {
            Effect::Write(value) => outcome.set(Outcome::Known(value)),
            Effect::Jump { taken, target, link } => {
                redirect.set(Valid { valid: accessing.valid && taken, bits: target });
                outcome.set(Outcome::Known(link));
            }
            Effect::Load { signed, size, address } => {
                (request.valid, request.bits).set((accessing.valid, Request::read(address)));
                outcome.set(Outcome::Loaded(Part { signed, size, first_byte: address.bits(1, 0) }));
            }
            Effect::Store { size, address, value } => {
                (request.valid, request.bits).set((accessing.valid, Request::write(address, size, value)));
            }
            Effect::Halt(halt) => self.halt.set(Valid { valid: accessing.valid, bits: halt }),
        }
        let access_waits = request.valid && !request.ready || self.halt.valid;
        let accessed = Valid { valid: accessing.valid, bits: Writing { rd: accessing.bits.rd, outcome } };
        writing.set(Valid { valid: accessed.valid && !access_waits, ..accessed });

        // Execute.
        let Executing { pc, instruction } = executing.bits;
        let upcoming: Instruction = wire();
        let left = operand(instruction.rs1, registers.read(upcoming.rs1), [writing, accessed]);
        let right = operand(instruction.rs2, registers.read(upcoming.rs2), [writing, accessed]);
        let executes = executing.valid && left.valid && right.valid;
        if !access_waits {
            let effect = execute(instruction.action, pc, left.bits, right.bits);
            accessing.valid.set(executes && !redirect.valid);
            accessing.bits.set(Accessing { rd: instruction.rd, effect });
        }
        let execute_waits = executing.valid && (!executes || access_waits);

        // Decode. An instruction that waits has its registers read again, since they may have changed.
        let decoded = decode(fetch.fetched.bits.word);
        upcoming.set(if execute_waits { instruction } else { decoded });
        fetch.fetched.ready.set(!execute_waits);
        executing.bits.instruction.set(upcoming);
        if !execute_waits {
            (executing.valid, executing.bits.pc).set((fetch.fetched.valid, fetch.fetched.bits.pc));
        }
        if redirect.valid {
            executing.valid.set(false);
        }
    }
}

/// The value of a register, unless a load has yet to bring it. `ahead` are the unfinished instructions, oldest first.
#[hardware]
fn operand(register: Register, stored: Word, ahead: [Valid<Writing>; 2]) -> Valid<Word> {
    let operand = wire_with(Valid { valid: true, bits: stored });
    for Valid { valid, bits: Writing { rd, outcome } } in ahead {
        if valid && rd == register {
            operand.set(match outcome {
                Outcome::Known(value) => Valid { valid: true, bits: value },
                Outcome::Loaded(_) => Valid { valid: false, bits: DontCare },
            });
        }
    }
    if register == 0 {
        (operand.valid, operand.bits).set((true, 0));
    }
    operand
}
