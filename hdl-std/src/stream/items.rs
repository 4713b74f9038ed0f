//! Parts that look at one item at a time, and have no state.

use hdl::prelude::*;

use crate::handshake::{Decoupled, Valid};

#[hardware]
impl<T: Data> Decoupled<T> {
    /// Changes each item. The handshake is wires, and `bits` goes through `change` in every cycle.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Square {
    ///     numbers: Input<Decoupled<UInt<8>>>,
    ///     squares: Output<Decoupled<UInt<16>>>,
    /// }
    ///
    /// impl Module for Square {
    ///     fn build(&self) {
    ///         self.squares.connect(self.numbers.map(|x| x.widening_mul(x)));
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Square::new).unwrap();
    /// sim.poke((dut.numbers.valid, dut.numbers.bits), (true, 200));
    /// sim.expect((dut.squares.valid, dut.squares.bits), (true, 40_000));
    /// ```
    #[track_caller]
    pub fn map<U: Data>(self, change: impl FnOnce(T) -> U) -> Decoupled<U> {
        Decoupled { valid: self.valid, ready: self.ready, bits: change(self.bits) }
    }

    /// Passes on the items that `keep` is high for. It takes and drops the others, whether its consumer is ready or not.
    ///
    /// Latency 0, an item a cycle. `valid` and `bits` reach the output's `valid` and the input's `ready` at once, and
    /// `ready` passes straight back.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Odd {
    ///     numbers: Input<Decoupled<UInt<8>>>,
    ///     odd: Output<Decoupled<UInt<8>>>,
    /// }
    ///
    /// impl Module for Odd {
    ///     fn build(&self) {
    ///         self.odd.connect(self.numbers.filter(|x| x[0]));
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Odd::new).unwrap();
    /// sim.poke((dut.numbers.valid, dut.numbers.bits, dut.odd.ready), (true, 2, false));
    /// sim.expect((dut.numbers.ready, dut.odd.valid), (true, false));
    /// ```
    #[track_caller]
    pub fn filter(self, keep: impl FnOnce(T) -> Bool) -> Self {
        let kept = keep(self.bits);
        let filter_ready: Bool = wire();
        // With `valid` in it, `ready` is known in a four-state simulator while `bits` is not.
        self.ready.set(filter_ready || self.valid && !kept);
        Decoupled { valid: self.valid && kept, ready: filter_ready, bits: self.bits }
    }
}

#[hardware]
impl<T: Data> Valid<T> {
    /// Changes each item, in the same cycle. `change` sees `bits` in every cycle, and a `set` in it always acts.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let sample = Valid { valid: true.into(), bits: d!("8'20") };
    /// assert_eq!(sample.map(|x| x + 1).bits.to_u64(), 21);
    /// ```
    #[track_caller]
    pub fn map<U: Data>(self, change: impl FnOnce(T) -> U) -> Valid<U> {
        Valid { valid: self.valid, bits: change(self.bits) }
    }

    /// Passes on the items that `keep` is high for, in the same cycle.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let sample = Valid { valid: true.into(), bits: d!("8'20") };
    /// assert!(!sample.filter(|x| x[0]).valid.to_bool());
    /// ```
    #[track_caller]
    pub fn filter(self, keep: impl FnOnce(T) -> Bool) -> Self {
        Valid { valid: self.valid & keep(self.bits), bits: self.bits }
    }
}
