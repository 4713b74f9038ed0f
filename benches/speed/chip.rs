//! The design for the FIRRTL rows where none is named: processors, beside networks that all differ.

use std::path::PathBuf;

use hdl::prelude::*;

use crate::riscv::core::Core;
use crate::riscv::primes;
use crate::riscv::system::SERIAL_PORT;
use crate::{Result, tools};

const PROCESSORS: usize = 4;
const NETWORKS: usize = 48;
const CYCLES: u32 = 200_000;
const WORDS: usize = 256;

/// Finds the primes over and over. It loads its own memory, since firtool would ignore initial contents.
#[module]
struct Processor {
    may_start: Input<Bool>,
    sent: Output<Valid<UInt<8>>>,
}

#[hardware]
impl Module for Processor {
    fn build(&self) {
        let program = Vec::from_iter(primes::program().into_iter().map(UInt::<32>::from));
        let memory = Memory::<UInt<32>>::new(WORDS);
        let loaded: UInt<8> = reg(0);
        let is_loading = loaded < program.len();
        let core = Domain::current().reset(Reset::from(is_loading)).scope(Core::new);
        for bus in [core.instructions, core.data] {
            bus.request.ready.set(true);
            bus.response.set(reg_next(memory.read(bus.request.bits.address.bits(9, 2)), 0));
        }
        let (access, is_accessing) = (core.data.request.bits, core.data.request.valid && !is_loading);
        let is_serial = access.address >= SERIAL_PORT;
        self.sent.set(Valid { valid: is_accessing && is_serial, bits: access.data.bits(7, 0) });
        if is_accessing && !is_serial {
            memory.write_masked(access.address.bits(9, 2), access.data, access.strobes);
        }
        if is_loading && self.may_start {
            memory.write(loaded, program[loaded]);
            loaded.set(loaded + 1);
        } else if !is_loading && core.halt.valid {
            loaded.set(0);
        }
    }
}

/// Four sources that fill their queues at their own pace, an arbiter, and a checksum of what comes out.
#[module]
struct Network {
    width: Param<usize>,
    checksum: Output<UInt<32>>,
}

#[hardware]
impl Module for Network {
    fn build(&self) {
        let arbiter = RoundRobinArbiter::<UInt<32>, 4>::new();
        for (lane, input) in arbiter.inputs.into_iter().enumerate() {
            let fifo = Queue::<UInt<32>, 4>::new();
            let noise: UInt<{ self.width }> = reg(lane + 1);
            noise.set(noise * 5 + 2 * lane + 1);
            fifo.enq.valid.set(noise.bits(self.width - 1, self.width - 3) == lane);
            fifo.enq.bits.set(noise as UInt<32>);
            input.connect(fifo.deq);
        }
        let checksum: UInt<32> = reg(0);
        arbiter.out.ready.set(true);
        if arbiter.out.valid {
            checksum.set(checksum * 33 + arbiter.out.bits);
        }
        self.checksum.set(checksum);
    }
}

#[module]
struct Chip;

#[hardware]
impl Module for Chip {
    fn build(&self) {
        let cycle: UInt<32> = reg(0);
        cycle.set(cycle + 1);
        for index in 0..PROCESSORS {
            let processor = Processor::new();
            processor.may_start.set(cycle > 1000 * index);
            if processor.sent.valid {
                hw_print!("{:02x}", processor.sent.bits);
            }
        }
        let checksums = (0..NETWORKS).map(|index| Network::new(8 + index).checksum);
        let checksum = checksums.reduce(|sum, next| sum + next).expect("there are networks");
        if cycle == CYCLES {
            hw_println!("\n{checksum:08x}");
            hw_stop!();
        }
    }
}

pub fn write() -> Result<PathBuf> {
    let file = tools::folder("designs")?.join("Chip.fir");
    std::fs::write(&file, hdl::firrtl(Chip::new)?)?;
    Ok(file)
}
