//! A program that sends the primes below 100, by the sieve of Eratosthenes.

use crate::assembler::Assembler as Asm;
use crate::decode::RESULT_REGISTER;
use crate::system::SERIAL_PORT;

const LIMIT: i32 = 100;
/// The address of a byte for each number, which is 0 until a prime divides it.
const MARKS: i32 = 0;
const BYTE: u32 = 0b000;

#[derive(Default)]
struct Labels {
    send_number: i32,
    skip: i32,
    units: i32,
    heading: i32,
}

pub fn program() -> Vec<u32> {
    let [zero, back, serial, number, limit, cursor, byte, tens, ten] = [0, 1, 5, 6, 7, 8, 9, 10, 11];
    Asm::assemble(|asm, at: &Labels| {
        let send = |asm: &mut Asm, digit, base: u8| {
            asm.addi(byte, digit, base.into());
            asm.store(BYTE, byte, serial, 0);
        };
        asm.lui(serial, SERIAL_PORT);
        asm.addi(cursor, zero, at.heading);
        asm.load(BYTE, byte, cursor, 0);
        let next_letter = asm.here();
        asm.store(BYTE, byte, serial, 0);
        asm.addi(cursor, cursor, 1);
        asm.load(BYTE, byte, cursor, 0);
        asm.branch(byte, Asm::NOT_EQUAL, zero, next_letter);

        asm.addi(number, zero, 2);
        asm.addi(limit, zero, LIMIT);
        let next_number = asm.here();
        asm.load(BYTE, byte, number, MARKS);
        asm.branch(byte, Asm::NOT_EQUAL, zero, at.skip);
        asm.jal(back, at.send_number);
        asm.addi(cursor, number, 0);
        let next_multiple = asm.here();
        asm.store(BYTE, number, cursor, MARKS);
        asm.add(cursor, cursor, number);
        asm.branch(cursor, Asm::LESS, limit, next_multiple);
        let skip = asm.here();
        asm.addi(number, number, 1);
        asm.branch(number, Asm::LESS, limit, next_number);
        send(asm, zero, b'\n');
        asm.addi(RESULT_REGISTER, zero, 1);
        asm.ecall();

        let send_number = asm.here();
        send(asm, zero, b' ');
        asm.addi(ten, zero, 10);
        asm.addi(tens, zero, -1);
        asm.add(cursor, number, ten);
        let divide = asm.here();
        asm.addi(tens, tens, 1);
        asm.addi(cursor, cursor, -10);
        asm.branch(cursor, Asm::NOT_LESS, ten, divide);
        asm.branch(tens, Asm::EQUAL, zero, at.units);
        send(asm, tens, b'0');
        let units = asm.here();
        send(asm, cursor, b'0');
        asm.jalr(zero, back, 0);

        let heading = asm.here();
        asm.text("The primes below 100:");
        Labels { send_number, skip, units, heading }
    })
}
