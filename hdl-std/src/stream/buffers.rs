//! Parts that put registers in a stream's way.

use hdl::prelude::*;

use super::register_like;
use crate::handshake::{Decoupled, Valid};

#[hardware]
impl<T: Data> Decoupled<T> {
    /// Cuts the forward paths: `valid` and `bits` come straight from registers.
    ///
    /// Latency 1, an item a cycle, and it holds one. `ready` passes back at once. To cut every path, put a
    /// [`skid_buffer`](Self::skid_buffer) before it.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Stage {
    ///     items: Input<Decoupled<UInt<8>>>,
    ///     out: Output<Decoupled<UInt<8>>>,
    /// }
    ///
    /// impl Module for Stage {
    ///     fn build(&self) {
    ///         self.out.connect(self.items.register_slice());
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Stage::new).unwrap();
    /// sim.poke((dut.items.valid, dut.items.bits), (true, 7));
    /// sim.expect(dut.out.valid, false);
    /// sim.step(1);
    /// sim.expect((dut.out.valid, dut.out.bits), (true, 7));
    /// ```
    #[track_caller]
    pub fn register_slice(self) -> Self {
        let slice_valid = reg(false);
        let slice_bits = register_like(self.bits);
        let slice_ready: Bool = wire();
        let slice_free = !slice_valid || slice_ready;
        self.ready.set(slice_free);
        if slice_free {
            slice_valid.set(self.valid);
            if self.valid {
                slice_bits.set(self.bits);
            }
        }
        Decoupled { valid: slice_valid, ready: slice_ready, bits: slice_bits }
    }

    /// Cuts the backward path: `ready` comes straight from a register.
    ///
    /// Latency 0, an item a cycle. It holds the one item that is on its way when the consumer stalls. While it is
    /// empty, `valid` and `bits` pass on at once.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Stage {
    ///     items: Input<Decoupled<UInt<8>>>,
    ///     out: Output<Decoupled<UInt<8>>>,
    /// }
    ///
    /// impl Module for Stage {
    ///     fn build(&self) {
    ///         self.out.connect(self.items.skid_buffer());
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Stage::new).unwrap();
    /// sim.reset();
    /// sim.poke((dut.items.valid, dut.items.bits, dut.out.ready), (true, 7, false));
    /// sim.expect((dut.items.ready, dut.out.bits), (true, 7));
    /// sim.step(1);
    /// sim.poke(dut.items.bits, 8);
    /// sim.expect((dut.items.ready, dut.out.bits), (false, 7));
    /// ```
    #[track_caller]
    pub fn skid_buffer(self) -> Self {
        let skid_empty = reg(true);
        let skid_item = register_like(self.bits);
        let skid_ready: Bool = wire();
        let skid_valid = self.valid || !skid_empty;
        self.ready.set(skid_empty);
        skid_empty.set(!skid_valid || skid_ready);
        if skid_empty {
            skid_item.set(self.bits);
        }
        let skid_bits = if skid_empty { self.bits } else { skid_item };
        Decoupled { valid: skid_valid, ready: skid_ready, bits: skid_bits }
    }
}

#[hardware]
impl<T: Data> Valid<T> {
    /// The same items, `cycles` later. With 0 it is wires, and otherwise no path is combinational.
    ///
    /// A reset drops the items on their way. A stage loads `bits` only for an item, so the output keeps the last one.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Late {
    ///     samples: Input<Valid<UInt<8>>>,
    ///     out: Output<Valid<UInt<8>>>,
    /// }
    ///
    /// impl Module for Late {
    ///     fn build(&self) {
    ///         self.out.set(self.samples.delay(3));
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Late::new).unwrap();
    /// sim.poke((dut.samples.valid, dut.samples.bits), (true, 7));
    /// assert_eq!(sim.step_until(10, |sim| sim.peek(dut.out.valid).to_bool()), 3);
    /// sim.expect(dut.out.bits, 7);
    /// ```
    #[track_caller]
    pub fn delay(self, cycles: usize) -> Self {
        let mut stage = self;
        for _ in 0..cycles {
            let delay_valid = reg_next(stage.valid, false);
            let delay_bits = reg_enable(stage.bits, stage.valid, DontCare);
            stage = Valid { valid: delay_valid, bits: delay_bits };
        }
        stage
    }
}
