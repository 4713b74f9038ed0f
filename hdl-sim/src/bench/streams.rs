//! Tasks for either end of a `Decoupled`.

use hdl_core::prelude::Data;
use hdl_core::types::Drives;
use hdl_std::Decoupled;

use super::handle::Bench;

impl Bench<'_, '_> {
    /// Offers each item at an input until it is taken. Before each, every cycle is idle with the probability `stall`.
    ///
    /// Fails as [`poke`](Self::poke) does.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// sim.run(100, async |bench| bench.feed(dut.enq, [7, 8, 9], 0.5).await);
    /// sim.expect((dut.count, dut.deq.bits), (3, 7));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub async fn feed<T: Data>(self, input: Decoupled<T>, items: impl IntoIterator<Item: Drives<T>>, stall: f64) {
        for item in items {
            while self.chance(stall) {
                self.step(1).await;
            }
            self.poke((input.valid, input.bits), (true, item));
            while !self.sample(input.ready).await.to_bool() {}
            self.poke(input.valid, false);
        }
    }

    /// Takes `count` items from an output. In each cycle it is not ready with the probability `stall`.
    ///
    /// Fails as [`poke`](Self::poke) does.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// let items = sim.run(100, async |bench| {
    ///     bench.fork(bench.feed(dut.enq, 0.., 0.0));
    ///     bench.drain(dut.deq, 3, 0.5).await
    /// });
    /// assert!(items.iter().map(|item| item.to_u64()).eq(0..3));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub async fn drain<T: Data>(self, output: Decoupled<T>, count: usize, stall: f64) -> Vec<T> {
        let mut items = Vec::new();
        while items.len() < count {
            self.poke(output.ready, !self.chance(stall));
            let seen = self.sample(output).await;
            items.extend((seen.valid.to_bool() && seen.ready.to_bool()).then_some(seen.bits));
        }
        self.poke(output.ready, false);
        items
    }
}
