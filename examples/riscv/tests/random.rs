//! Random programs, on the core and on the model.

use std::collections::BTreeSet;

use fastrand::Rng;
use hdl::prelude::*;

use super::model::{self, Outcome};
use crate::assembler::Assembler;
use crate::board::Board;
use crate::system::{MEMORY_WORDS, SERIAL_PORT};

/// It uses few registers, so that most instructions depend on one that is still in the pipeline.
fn program(random: Rng) -> Vec<u32> {
    Assembler::assemble(|asm, _: &()| {
        let (mut random, serial, base) = (random.clone(), 7, 6);
        asm.lui(serial, SERIAL_PORT);
        for _ in 0..60 {
            let [rd, rs1, rs2] = [(); 3].map(|()| random.choice([0, 1, 2, 3, 28]).unwrap());
            let (funct3, size, ahead) = (random.u32(..8), random.u32(..3), asm.here() + 4 * random.i32(1..4));
            let alternate = u32::from(matches!(funct3, 0 | 5) && random.bool()) << 30;
            let (middle, offset) = (rs1 << 15 | funct3 << 12 | rd << 7, random.i32(0..16) >> size << size);
            match random.u32(..200) {
                0..40 => asm.word(alternate | rs2 << 20 | middle | 0x33),
                40..80 if funct3 % 4 == 1 => asm.word(alternate | random.u32(..32) << 20 | middle | 0x13),
                40..80 => asm.word(random.u32(..) << 20 | middle | 0x13),
                80..95 => asm.word(random.u32(..) << 12 | rd << 7 | random.choice([0x17, 0x37]).unwrap()),
                95..125 => asm.load(size | u32::from(size < 2 && random.bool()) << 2, rd, 0, offset),
                125..150 => asm.store(size, rs2, 0, offset),
                150..158 => asm.store(size, rs2, serial, offset),
                158..161 => asm.load(size, rd, serial, offset),
                161..180 => asm.branch(rs1, random.choice([0, 1, 4, 5, 6, 7]).unwrap(), rs2, ahead),
                180..186 => asm.jal(rd, ahead),
                186..194 => {
                    asm.addi(base, 0, ahead + 8);
                    asm.jalr(rd, base, random.i32(-4..-2));
                }
                // Most of these are illegal, or misaligned.
                _ => {
                    let opcode = random.choice([0x03, 0x0f, 0x13, 0x23, 0x33, 0x63, 0x67, 0x6f, 0x73]).unwrap();
                    let choices = [random.u32(..) << 7 | opcode, random.u32(..) << 7 | opcode, random.u32(..)];
                    asm.word(if random.u8(..20) == 0 { 0x0010_0073 } else { random.choice(choices).unwrap() });
                }
            }
        }
        (0..4).for_each(|_| asm.ecall());
    })
}

#[test]
fn random_programs_do_what_the_model_does() -> hdl::Result<()> {
    let (mut sim, board) = Simulator::new(|| Board::new(vec![]))?;
    let (registers, memory, mut causes) = ("system.core.registers", "system.memory", BTreeSet::new());
    for seed in 0..std::env::var("HDL_SEEDS").map_or(200, |it| it.parse().unwrap()) {
        let program = program(Rng::with_seed(seed));
        let Some(expected) = model::run(&program, 200) else { continue };
        sim.reset();
        sim.load_memory(registers, 0, [0; 32])?;
        sim.load_memory(memory, 0, program.iter().copied().chain([0; MEMORY_WORDS]).take(MEMORY_WORDS))?;
        let mut sent = Vec::new();
        let halt = board.run(&mut sim, 10_000, |byte| sent.push(byte)).expect("the core halts");
        let words = |path, range: std::ops::Range<u64>| {
            Vec::from_iter(range.map(|address| sim.peek_memory(path, address).unwrap().to_u64() as u32))
        };
        let found = Outcome {
            halt: (format!("{:?}", halt.cause), halt.value.to_u64() as u32),
            sent,
            registers: words(registers, 1..32),
            memory: words(memory, 0..MEMORY_WORDS as u64),
        };
        assert_eq!(found, expected, "seed {seed}");
        causes.insert(found.halt.0);
    }
    assert_eq!(Vec::from_iter(causes), ["Breakpoint", "Call", "Illegal", "Misaligned"]);
    Ok(())
}
