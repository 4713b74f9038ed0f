//! The system in the simulator, with a terminal on its serial port.

use hdl::prelude::*;
use hdl::uart::{Receiver, Transmitter};

use crate::execute::Halt;
use crate::system::System;

pub const CYCLES_PER_BIT: usize = 4;

#[module]
pub struct Board {
    pub program: Param<Vec<u32>>,
    pub typed: Input<Decoupled<UInt<8>>>,
    pub shown: Output<Valid<UInt<8>>>,
    pub halt: Output<Valid<Halt>>,
}

#[hardware]
impl Module for Board {
    fn build(&self) {
        let system = System::new(self.program.clone(), CYCLES_PER_BIT);
        let (keyboard, screen) = (Transmitter::new(CYCLES_PER_BIT), Receiver::new(CYCLES_PER_BIT));
        keyboard.data.connect(self.typed);
        system.rx.set(keyboard.tx);
        screen.rx.set(system.tx);
        self.shown.set(screen.data);
        self.halt.set(system.halt);
    }
}

impl Board {
    /// Runs until the core halts, for at most `cycles`. `show` gets each byte that is sent.
    pub fn run(&self, sim: &mut Simulator, cycles: u64, mut show: impl FnMut(u8)) -> Option<Halt> {
        // The last byte reaches the screen a little after the system has sent it.
        let mut cycles_to_linger = 2 * CYCLES_PER_BIT;
        for _ in 0..cycles {
            let (shown, halt) = sim.peek((self.shown, self.halt));
            if shown.valid.to_bool() {
                show(shown.bits.to_u64() as u8);
            }
            cycles_to_linger -= usize::from(halt.valid.to_bool());
            if cycles_to_linger == 0 {
                return Some(halt.bits);
            }
            sim.step(1);
        }
        None
    }
}
