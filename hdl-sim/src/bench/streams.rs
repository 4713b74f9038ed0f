//! Tasks for either end of a `Decoupled`.

use hdl_core::__private::Drives;
use hdl_core::prelude::Data;
use hdl_std::Decoupled;

use super::executor::Bench;

impl Bench<'_, '_> {
    /// Offers each item at an input until it is taken. Before each, every cycle is idle with the probability `stall`.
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
