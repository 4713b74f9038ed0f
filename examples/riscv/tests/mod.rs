mod model;
mod random;
#[path = "../../../tests/support/system_verilog.rs"]
mod system_verilog;
mod tools;

use hdl::prelude::*;

use crate::assembler::Assembler;
use crate::board::Board;
use crate::system::{SERIAL_PORT, System};
use crate::{hex, primes, simulate};

const PRIMES: &str = "The primes below 100: 2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59 61 67 71 73 79 83 89 97\n";

#[test]
fn the_sieve_sends_the_primes_from_any_first_state() -> hdl::Result<()> {
    let options = SimOptions::default().random_state(true).seed(1);
    let (mut sim, board) = Simulator::with_options(|| Board::new(primes::program()), &options)?;
    sim.reset();
    let mut sent = String::new();
    let halt = board.run(&mut sim, 20_000, |byte| sent.push(byte.into()));
    assert_eq!((&*sent, halt.map(|it| it.value.to_u64())), (PRIMES, Some(1)));
    Ok(())
}

#[test]
fn a_load_from_the_serial_port_takes_one_byte() -> hdl::Result<()> {
    let echo = Assembler::assemble(|asm, _: &()| {
        asm.lui(1, SERIAL_PORT);
        let poll = asm.here();
        asm.load(0b010, 2, 1, 0);
        asm.branch(2, Assembler::LESS, 0, poll);
        asm.store(0b000, 2, 1, 0);
        asm.jal(0, poll);
    });
    let (mut sim, board) = Simulator::new(|| Board::new(echo))?;
    sim.reset();
    sim.run(200, async |bench| bench.feed(board.typed, [0, 0xff], 0.0).await);
    let mut sent = Vec::new();
    assert!(board.run(&mut sim, 400, |byte| sent.push(byte)).is_none());
    assert_eq!(sent, [0, 0xff]);
    Ok(())
}

#[test]
fn instructions_cost_the_cycles_that_the_manual_says() {
    let cycles = |step: fn(&mut Assembler)| {
        let total = |count| {
            let program = Assembler::assemble(|asm, _: &()| {
                (0..count).for_each(|_| step(asm));
                asm.ecall();
            });
            let (mut sim, system) = Simulator::new(|| System::new(program, 4)).unwrap();
            sim.reset();
            sim.step_until(1000, |sim| sim.peek(system.halt.valid).to_bool())
        };
        (total(72) - total(12)) as f64 / 60.0
    };
    assert_eq!(cycles(|asm| asm.add(1, 1, 1)), 1.0);
    assert_eq!(cycles(|asm| asm.branch(0, Assembler::LESS, 0, 0)), 1.0);
    assert_eq!(cycles(|asm| asm.jal(0, asm.here() + 4)), 4.0);
    assert_eq!(cycles(|asm| asm.load(0b010, 1, 0, 0)), 2.0);
    assert_eq!(cycles(|asm| asm.load(0b010, 1, 1, 0)), 3.0);
}

#[test]
fn only_a_result_of_1_passes() {
    let ends_with = |result, word| {
        let program = Assembler::assemble(|asm, _: &()| {
            asm.addi(28, 0, result);
            asm.word(word);
        });
        simulate(program).map_err(|error| error.to_string())
    };
    assert_eq!(ends_with(1, 0x73), Ok(()));
    assert_eq!(ends_with(7, 0x73), Err("failed: x28 is 7, not 1".into()));
    assert_eq!(ends_with(1, 0), Err("failed: an illegal instruction at 0x204".into()));
}

#[test]
fn a_line_of_a_hex_file_has_its_last_word_first() {
    assert_eq!(hex::parse("\u{feff}000000020000000a\r\n\rFFFFFFFF \n"), Ok(vec![10, 2, u32::MAX]));
    assert_eq!(hex::parse("00000000\n0x000000"), Err("2: 'x' is not a hexadecimal digit".into()));
    assert_eq!(hex::parse("123"), Err("1: a word has 8 digits, and this line has 3".into()));
    assert_eq!(hex::parse(&"00000000\n".repeat(2049)), Err("2049: the memory ends after 8192 bytes".into()));
}
