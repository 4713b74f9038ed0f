//! RV32I in plain Rust, one instruction at a time.

use crate::fetch::START;
use crate::system::{MEMORY_WORDS, SERIAL_PORT};

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// The name of the cause, and the value.
    pub halt: (String, u32),
    pub sent: Vec<u8>,
    /// From `x1` on.
    pub registers: Vec<u32>,
    pub memory: Vec<u32>,
}

fn compute(funct3: u32, alternate: bool, a: u32, b: u32) -> u32 {
    match (funct3, alternate) {
        (0, false) => a.wrapping_add(b),
        (0, true) => a.wrapping_sub(b),
        (1, _) => a.wrapping_shl(b),
        (2, _) => ((a as i32) < b as i32).into(),
        (3, _) => (a < b).into(),
        (4, _) => a ^ b,
        (5, false) => a.wrapping_shr(b),
        (5, true) => (a as i32).wrapping_shr(b) as u32,
        (6, _) => a | b,
        _ => a & b,
    }
}

/// Nothing, if the program is still running after `steps`, or has changed an instruction that may have been fetched.
pub fn run(program: &[u32], steps: usize) -> Option<Outcome> {
    let (mut memory, mut x, mut pc, mut sent) = (program.to_vec(), [0u32; 32], START, Vec::new());
    memory.resize(MEMORY_WORDS, 0);
    let (index, first) = (|address: u32| address as usize / 4 % MEMORY_WORDS, memory.clone());
    for _ in 0..steps {
        let word = Some(memory[index(pc)]).filter(|&word| word == first[index(pc)])?;
        let bits = |high: u32, low: u32| word << (31 - high) >> (31 - high + low);
        let sign = (word as i32 >> 31) as u32;
        let (funct3, funct7, a, b) = (bits(14, 12), bits(31, 25), x[bits(19, 15) as usize], x[bits(24, 20) as usize]);
        let (immediate, size) = (sign << 12 | bits(31, 20), 1 << (funct3 & 3));
        let (mut next, link) = (pc.wrapping_add(4), pc.wrapping_add(4));
        let aligned =
            |address: u32, size| if address.is_multiple_of(size) { Ok(address) } else { Err(("Misaligned", pc)) };
        let mut step = || {
            Ok(match (bits(6, 0), funct3, funct7) {
                (0x33, _, 0) | (0x33, 0 | 5, 0x20) => Some(compute(funct3, funct7 != 0, a, b)),
                (0x13, 1, 0) | (0x13, 5, 0 | 0x20) => Some(compute(funct3, funct7 != 0, a, immediate)),
                (0x13, 0 | 2..=4 | 6 | 7, _) => Some(compute(funct3, false, a, immediate)),
                (0x37, ..) => Some(word & !0xfff),
                (0x17, ..) => Some(pc.wrapping_add(word & !0xfff)),
                (0x6f, ..) => {
                    let offset = sign << 20 | bits(19, 12) << 12 | bits(20, 20) << 11 | bits(30, 21) << 1;
                    next = aligned(pc.wrapping_add(offset), 4)?;
                    Some(link)
                }
                (0x67, 0, _) => {
                    next = aligned(a.wrapping_add(immediate) & !1, 4)?;
                    Some(link)
                }
                (0x63, 0 | 1 | 4..=7, _) => {
                    let offset = sign << 12 | bits(7, 7) << 11 | bits(30, 25) << 5 | bits(11, 8) << 1;
                    if [a == b, false, (a as i32) < b as i32, a < b][funct3 as usize / 2] != (funct3 % 2 == 1) {
                        next = aligned(pc.wrapping_add(offset), 4)?;
                    }
                    None
                }
                (0x03, 0..=2 | 4 | 5, _) => {
                    let address = aligned(a.wrapping_add(immediate), size)?;
                    let whole = if address >= SERIAL_PORT { u32::MAX } else { memory[index(address)] };
                    let spare = 32 - 8 * size;
                    let at_top = whole >> (address % 4 * 8) << spare;
                    Some(if funct3 < 4 { (at_top as i32 >> spare) as u32 } else { at_top >> spare })
                }
                (0x23, 0..=2, _) => {
                    let address = aligned(a.wrapping_add(immediate & !31 | bits(11, 7)), size)?;
                    let mut bytes = memory[index(address)].to_le_bytes();
                    bytes[address as usize % 4..][..size as usize].copy_from_slice(&b.to_le_bytes()[..size as usize]);
                    match address {
                        SERIAL_PORT.. => sent.push(b as u8),
                        _ => memory[index(address)] = u32::from_le_bytes(bytes),
                    }
                    None
                }
                (0x0f, 0, _) => None,
                (0x73, 1..=3 | 5..=7, _) => Some(0),
                _ if word == 0x1000_0073 => None,
                _ if word == 0x0000_0073 => return Err(("Call", x[28])),
                _ if word == 0x0010_0073 => return Err(("Breakpoint", pc)),
                _ => return Err(("Illegal", pc)),
            })
        };
        match step() {
            Ok(Some(result)) if bits(11, 7) != 0 => x[bits(11, 7) as usize] = result,
            Ok(_) => {}
            Err((cause, value)) => {
                return Some(Outcome { halt: (cause.into(), value), sent, registers: x[1..].to_vec(), memory });
            }
        }
        pc = next;
    }
    None
}
