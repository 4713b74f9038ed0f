//! Clock edges and resets.

use hdl_core::report::Result;

use super::Simulation;
use crate::clocks::Clock;
use crate::resets;

impl Simulation {
    /// Takes as resets those that are `declared`, and every input that is wired to the reset of a register.
    pub(crate) fn set_resets(&mut self, declared: Vec<(usize, bool)>) -> Result<()> {
        self.resets = resets::all(&self.hierarchy, declared);
        self.drive_resets(false)
    }

    pub(super) fn move_to(&mut self, time: u64) -> Result<()> {
        if let Some(wave) = &mut self.wave {
            wave.record(self.time, &self.machine)?;
        }
        self.time = time;
        Ok(())
    }

    fn next_edge(&self) -> u64 {
        let (clocks, mut time, mut index): (&[Clock], _, _) = (&self.clocks, u64::MAX, 0);
        while index < clocks.len() {
            time = if clocks[index].next_edge < time { clocks[index].next_edge } else { time };
            index += 1;
        }
        time
    }

    fn edge(&mut self) -> Result<()> {
        self.move_to(self.next_edge())?;
        if self.clocks[0].next_edge == self.time && !self.clocks[0].high {
            self.history.sample(self.machine.slots());
        }
        for clock in &mut self.clocks {
            if clock.next_edge == self.time {
                clock.toggle();
                if let Some((_, slot)) = clock.port {
                    self.machine.store(slot, clock.high as u64);
                }
            }
        }
        self.settle()
    }

    /// Runs until the main clock has risen and fallen, or the design stops.
    pub fn step(&mut self) -> Result<()> {
        self.step_clock(0)
    }

    pub(crate) fn step_clock(&mut self, clock: usize) -> Result<()> {
        let rises = self.clocks[clock].rises;
        while (self.clocks[clock].rises == rises || self.clocks[clock].high) && self.outside.stop.is_none() {
            self.edge()?;
        }
        Ok(())
    }

    /// The number of the clock that is this port.
    pub(crate) fn clock(&self, port: usize) -> Option<usize> {
        self.clocks.iter().position(|clock| clock.port.is_some_and(|(position, _)| position == port))
    }

    /// Sets the period of a clock, which is at least 1. Clock 0 is the main one, and the others follow as their ports do.
    pub fn set_period(&mut self, clock: usize, nanoseconds: u32) {
        self.clocks[clock].set_period(nanoseconds, self.time);
    }

    /// Holds the resets for `cycles` of every clock. They change between edges, so an asynchronous one has its own.
    pub fn reset(&mut self, cycles: u64) -> Result<()> {
        self.drive_resets(false)?;
        self.leave_edges()?;
        self.drive_resets(true)?;
        let goals = Vec::from_iter(self.clocks.iter().map(|clock| clock.rises.saturating_add(cycles)));
        while self.clocks.iter().zip(&goals).any(|(clock, &goal)| clock.rises < goal) && self.outside.stop.is_none() {
            self.step()?;
        }
        self.leave_edges()?;
        self.drive_resets(false)
    }

    fn leave_edges(&mut self) -> Result<()> {
        while self.next_edge() == self.time + 1 {
            self.edge()?;
        }
        self.move_to(self.time + 1)
    }

    fn drive_resets(&mut self, active: bool) -> Result<()> {
        for index in 0..self.resets.len() {
            let (port, level) = self.resets[index];
            self.drive(port, &[u64::from(active == level)]);
        }
        self.settle()
    }
}
