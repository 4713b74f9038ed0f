//! The design for the FIRRTL rows where none is named: processors, beside networks that all differ.

use std::path::PathBuf;

use hdl::prelude::*;

use crate::riscv::board::Board;
use crate::riscv::primes;
use crate::{Result, tools};

const PROCESSORS: usize = 4;
const NETWORKS: usize = 48;
const CYCLES: u32 = 200_000;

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
        let domain = Domain::current();
        for index in 0..PROCESSORS {
            // Each starts late by its own amount, and again whenever it halts.
            let restart: Bool = reg(true);
            let board = domain.reset(Reset::from(restart)).scope(|| Board::new(primes::program()));
            restart.set(cycle < 100 * index + 1 || board.halt.valid);
            board.typed.valid.set(false);
            board.typed.bits.set(0);
            if board.shown.valid && !restart {
                hw_print!("{:02x}", board.shown.bits);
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
