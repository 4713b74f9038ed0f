use std::panic::{AssertUnwindSafe, catch_unwind};

use hdl::prelude::*;

#[bundle]
#[derive(Debug)]
pub enum Mode {
    Idle,
    Running = 2,
}

#[bundle]
pub struct Sample {
    pub mode: Enum<Mode>,
    pub level: SInt<70>,
}

/// Sums the levels that pass through it.
#[module]
pub struct Meter {
    pub samples: Input<Decoupled<Sample>>,
    pub passed: Output<Decoupled<Sample>>,
    pub total: Output<SInt<70>>,
    pub nothing: Input<UInt<0>>,
}

#[hardware]
impl Module for Meter {
    fn build(&self) {
        let fifo = Queue::<Sample, 2>::new();
        fifo.enq.connect(self.samples);
        fifo.deq.connect(self.passed);
        let sum: SInt<70> = reg(0);
        let next = sum + self.samples.bits.level;
        let unused: [UInt<4>; 2] = reg([0, 9]);
        unused[0].set(unused[0] + 1);
        if self.samples.fire() {
            sum.set(next);
        }
        self.total.set(sum);
    }
}

pub fn running(level: i64) -> Sample {
    Sample { mode: Mode::Running.into(), level: level.into() }
}

/// A meter after its reset, which is being offered samples of 3.
pub fn meter() -> (Simulator, Meter) {
    let (mut sim, dut) = Simulator::new(Meter::new).unwrap();
    sim.reset();
    sim.poke((dut.samples.valid, dut.samples.bits, dut.passed.ready), (true, running(3), true));
    (sim, dut)
}

/// The text that `test` fails with.
pub fn failure(test: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(test)).expect_err("it should fail").downcast::<String>().unwrap()
}
