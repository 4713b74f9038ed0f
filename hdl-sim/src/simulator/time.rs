//! Lets time pass.

use hdl_core::__private::{Tree, Value};
use hdl_core::prelude::Clock;
use hdl_core::report::Diagnostic;

use super::Simulator;

impl Simulator {
    /// Resets the design for 4 cycles, as [`reset_for`](Self::reset_for) does.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.poke(dut.enable, true);
    /// sim.step(3);
    /// sim.reset();
    /// sim.expect(dut.value, 0);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn reset(&mut self) {
        self.reset_for(4);
    }

    /// Raises the reset between two clock edges, holds it for `cycles` of every clock, and lowers it.
    ///
    /// The reset is the top's own, and every input that is wired to the reset of a register. Fails if the design has
    /// stopped.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, _) = Simulator::new(Counter::<10>::new)?;
    /// sim.reset_for(100);
    /// assert_eq!(sim.cycle(), 100);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn reset_for(&mut self, cycles: u64) {
        self.expect_running();
        let result = self.simulation.reset(cycles);
        self.after(result);
    }

    /// Runs `cycles` periods of the main clock, or fewer if the design stops. It ends with the clock low.
    ///
    /// The main clock is the input called `clock`, or else the first. Fails if the design has stopped before.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.poke(dut.enable, true);
    /// sim.step(3);
    /// sim.expect(dut.value, 3);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn step(&mut self, cycles: u64) {
        self.run_clock(0, cycles);
    }

    /// As [`step`](Self::step), counting another clock. All clocks run meanwhile.
    ///
    /// Fails unless `clock` is an input of the top.
    ///
    /// ```
    #[doc = two_clocks!()]
    /// let (mut sim, dut) = Simulator::new(TwoClocks::new)?;
    /// sim.set_period(dut.slow, 70);
    /// sim.step_clock(dut.slow, 2);
    /// sim.expect(dut.ticks, 2);
    /// assert_eq!(sim.cycle(), 14);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn step_clock(&mut self, clock: Clock, cycles: u64) {
        self.run_clock(self.clock(clock), cycles);
    }

    #[track_caller]
    fn run_clock(&mut self, clock: usize, mut cycles: u64) {
        self.expect_running();
        while cycles > 0 && self.exit_code().is_none() {
            let result = self.simulation.step_clock(clock);
            self.after(result);
            cycles -= 1;
        }
    }

    /// Steps until `condition` holds, which may be at once, and returns the number of cycles that took.
    /// Fails if it does not hold within `timeout` cycles.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.poke(dut.enable, true);
    /// assert_eq!(sim.step_until(100, |sim| sim.peek(dut.wrap).to_bool()), 9);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn step_until(&mut self, timeout: u64, mut condition: impl FnMut(&Self) -> bool) -> u64 {
        let mut cycles = 0;
        while !condition(self) {
            if cycles == timeout {
                self.time_out(format!("the condition still does not hold after {timeout} cycles"));
            }
            self.step(1);
            cycles += 1;
        }
        cycles
    }

    #[track_caller]
    fn clock(&self, clock: Clock) -> usize {
        let (pin, _) = self.check(self.interface.pairs(&clock.to_tree(), &Tree::DontCare))[0];
        let number = pin.port.and_then(|port| self.simulation.clock(port));
        self.check(number.ok_or_else(|| Diagnostic::error(format!("`{}` is not a clock input", pin.path))))
    }

    /// Sets the period of a clock input, which is 10 ns at first. Its next edge comes half a period from now.
    ///
    /// Fails for a period of 0, and unless `clock` is an input of the top.
    ///
    /// ```
    #[doc = two_clocks!()]
    /// let (mut sim, dut) = Simulator::new(TwoClocks::new)?;
    /// sim.set_period(dut.slow, 40);
    /// sim.step(12);
    /// sim.expect(dut.ticks, 3);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn set_period(&mut self, clock: Clock, nanoseconds: u32) {
        let clock = self.clock(clock);
        self.check(if nanoseconds > 0 { Ok(()) } else { Err(Diagnostic::error("a clock's period is at least 1 ns")) });
        self.simulation.set_period(clock, nanoseconds);
    }

    /// The number of rising edges of the main clock so far, those of resets included.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, _) = Simulator::new(Counter::<10>::new)?;
    /// sim.reset();
    /// sim.step(3);
    /// assert_eq!(sim.cycle(), 7);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn cycle(&self) -> u64 {
        self.simulation.cycle()
    }

    /// The code that the design stopped itself with, once it has.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Fuse;
    ///
    /// #[hardware]
    /// impl Module for Fuse {
    ///     fn build(&self) {
    ///         if counter(true.into(), 5).1 {
    ///             hw_stop!();
    ///         }
    ///     }
    /// }
    ///
    /// let (mut sim, _) = Simulator::new(Fuse::new)?;
    /// assert_eq!(sim.exit_code(), None);
    /// sim.step(100);
    /// assert_eq!((sim.exit_code(), sim.cycle()), (Some(0), 5));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn exit_code(&self) -> Option<i32> {
        self.simulation.exit_code()
    }

    /// Time cannot pass for a design that has stopped, and a test must not go on as if it had.
    #[track_caller]
    fn expect_running(&self) {
        if self.exit_code().is_some() {
            // Another clock may stop it before the main one has risen.
            let cycle = self.cycle().saturating_sub(1);
            self.check(Err::<(), _>(Diagnostic::error(format!("the design has stopped, in cycle {cycle}"))));
        }
    }
}
