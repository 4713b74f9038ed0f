//! Reaches signals and memories at any depth, by their names.

use hdl_core::report::Result;
use num_bigint::BigInt;

use super::Simulator;
use crate::reading::Reading;

impl Simulator {
    /// The value of any named signal at any depth: `"fifo.count"`, `"lanes[0].valid"`.
    /// The error for a wrong path suggests the nearest.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// sim.poke((dut.enq.valid, dut.enq.bits), (true, 42));
    /// sim.step(1);
    /// assert_eq!(sim.peek_path("slots[0]")?.to_u64(), 42);
    /// assert!(sim.peek_path("tale").unwrap_err().to_string().contains("the nearest is `tail`"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn peek_path(&self, path: &str) -> Result<Reading> {
        self.simulation.peek(path)
    }

    /// Holds any named signal at a value, whatever drives it, until it is released.
    ///
    /// The error is for a wrong path, a value that does not fit, and a check of the design that fails at once.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.force("count", 9)?;
    /// sim.poke(dut.enable, true);
    /// sim.step(3);
    /// sim.expect((dut.value, dut.wrap), (9, true));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn force(&mut self, path: &str, value: impl Into<BigInt>) -> Result<()> {
        self.simulation.force(path, &value.into())
    }

    /// Ends a [`force`](Self::force). A wire follows its driver again, and a register goes on from the forced value.
    ///
    /// It is an error if the signal is not forced.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.force("count", 5)?;
    /// sim.release("count")?;
    /// sim.poke(dut.enable, true);
    /// sim.step(1);
    /// sim.expect(dut.value, 6);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn release(&mut self, path: &str) -> Result<()> {
        self.simulation.release(path)
    }

    /// Writes the packed entries of the memory at `path`, from the address `start` up.
    ///
    /// The error is for a wrong path, an entry that is negative or too wide, and more entries than fit. Nothing is
    /// written then.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, _) = Simulator::new(|| Queue::<UInt<8>, 4>::builder().block_ram(true).instantiate())?;
    /// sim.load_memory("slots", 1, [10, 20, 30])?;
    /// assert_eq!(sim.peek_memory("slots", 3)?.to_u64(), 30);
    /// assert!(sim.load_memory("slots", 0, 0..).is_err());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn load_memory(
        &mut self,
        path: &str,
        start: u64,
        entries: impl IntoIterator<Item: Into<BigInt>>,
    ) -> Result<()> {
        // One entry too many is enough for the error, and an iterator may have no end.
        let positions = 0..=self.simulation.depth(path)?.saturating_sub(start);
        let entries = positions.zip(entries).map(|(at, entry)| (start + at, entry.into()));
        self.simulation.load(path, &Vec::from_iter(entries))
    }

    /// The packed bits of one entry of the memory at `path`.
    ///
    /// The error is for a wrong path, and for an address beyond the last entry.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(|| Queue::<UInt<8>, 4>::builder().block_ram(true).instantiate())?;
    /// sim.poke((dut.enq.valid, dut.enq.bits), (true, 42));
    /// sim.step(1);
    /// assert_eq!(sim.peek_memory("slots", 0)?.to_u64(), 42);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn peek_memory(&self, path: &str, address: u64) -> Result<Reading> {
        self.simulation.peek_memory(path, address)
    }
}
