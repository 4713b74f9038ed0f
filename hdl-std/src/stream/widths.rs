//! Cuts the bits of a stream into items of another width.

use hdl::Mistake;
use hdl::prelude::*;

use super::instances::packed;
use crate::counter::successor;
use crate::handshake::Decoupled;

impl<T: Data> Decoupled<T> {
    /// The same bits in items of type `U`, which may have any width. The lowest bits of an item's
    /// [`pack`](Data::pack) come first, so an array goes from element 0 up.
    ///
    /// The narrower side moves an item in every cycle. Bits that do not fill an item wait for more.
    ///
    /// | widths | latency | combinational paths |
    /// | --- | --- | --- |
    /// | Equal | 0 | Wires. |
    /// | One is a multiple of the other | 0 | `valid` and `bits` pass on, and `ready` passes back. |
    /// | Any others | 1 | None. |
    ///
    /// It is an error if just one of the two types has no bits.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Samples {
    ///     bytes: Input<Decoupled<UInt<8>>>,
    ///     samples: Output<Decoupled<UInt<12>>>,
    /// }
    ///
    /// impl Module for Samples {
    ///     fn build(&self) {
    ///         self.samples.connect(self.bytes.change_width::<UInt<12>>());
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Samples::new).unwrap();
    /// sim.reset();
    /// let samples = sim.run(100, async |bench| {
    ///     bench.fork(bench.feed(dut.bytes, [0x21, 0x43, 0x65], 0.3));
    ///     bench.drain(dut.samples, 2, 0.3).await
    /// });
    /// assert!(samples.iter().map(|sample| sample.to_u64()).eq([0x321, 0x654]));
    /// ```
    #[track_caller]
    pub fn change_width<U: Data>(self) -> Decoupled<U> {
        let input = packed(self);
        let (from, to) = (input.bits.width(), U::unpack(0).width());
        let Decoupled { valid, ready, bits } = if from == to {
            input
        } else if from == 0 || to == 0 {
            Mistake::new(format!("cannot change a stream of {from}-bit items into one of {to}-bit items"))
                .note("no number of items without bits makes up an item that has some")
                .help("`map` changes the type of each item, and keeps their number")
                .abort()
        } else if from.is_multiple_of(to) {
            split(input, to)
        } else if to.is_multiple_of(from) {
            gather(input, to)
        } else {
            gearbox(input, to)
        };
        Decoupled { valid, ready, bits: U::unpack(bits) }
    }
}

/// Takes an item as its first piece leaves, so the pieces are of one item even if the input is not steady.
#[hardware]
#[track_caller]
fn split(input: Decoupled<DynUInt>, to: usize) -> Decoupled<DynUInt> {
    let from = input.bits.width();
    let split_rest: UInt<{ from - to }> = reg(DontCare);
    let split_ready: Bool = wire();
    let split_sent: UInt<{ clog2(from / to) }> = reg(0);
    let split_first = split_sent == 0;
    let split_valid = input.valid || !split_first;
    let split_item: UInt<{ from }> = if split_first { input.bits } else { split_rest as UInt<{ from }> };
    input.ready.set(split_ready && split_first);
    if split_valid && split_ready {
        split_sent.set(successor(split_sent.fit(), from / to));
        split_rest.set(split_item.bits(from - 1, to));
    }
    Decoupled { valid: split_valid, ready: split_ready, bits: split_item.bits(to - 1, 0).fit() }
}

/// The last piece is not stored: it leaves with the others as it comes.
#[hardware]
#[track_caller]
fn gather(input: Decoupled<DynUInt>, to: usize) -> Decoupled<DynUInt> {
    let from = input.bits.width();
    let gather_held: UInt<{ to - from }> = reg(DontCare);
    let gather_ready: Bool = wire();
    let gather_count: UInt<{ clog2(to / from) }> = reg(0);
    let gather_last = gather_count == to / from - 1;
    let gather_item: UInt<{ to }> = cat!(input.bits, gather_held);
    input.ready.set(gather_ready || !gather_last);
    if input.fire() {
        gather_count.set(successor(gather_count.fit(), to / from));
        gather_held.set(gather_item.bits(to - 1, from));
    }
    Decoupled { valid: input.valid && gather_last, ready: gather_ready, bits: gather_item.fit() }
}

/// Items shift into the top of a register, and are read from where its free part ends. That is counted in units of
/// the widths' greatest common divisor.
#[hardware]
#[track_caller]
fn gearbox(input: Decoupled<DynUInt>, to: usize) -> Decoupled<DynUInt> {
    let from = input.bits.width();
    let unit = greatest_common_divisor(from, to);
    let (incoming, outgoing) = (from / unit, to / unit);
    // The least that never makes the narrower side wait, with a `ready` that does not look at the consumer.
    let units = incoming + outgoing + incoming.min(outgoing) - 1;
    let width = units * unit;

    let gearbox_held: UInt<{ width }> = reg(DontCare);
    let gearbox_free: UInt<{ clog2(units + 1) }> = reg(units);
    let gearbox_ready: Bool = wire();
    let gearbox_valid = gearbox_free <= units - outgoing;
    input.ready.set(gearbox_free >= incoming);
    if input.fire() {
        gearbox_held.set(cat!(input.bits, gearbox_held.bits(width - 1, from)));
    }
    let gearbox_freed = gearbox_free + if gearbox_valid && gearbox_ready { outgoing } else { 0 };
    gearbox_free.set(gearbox_freed - if input.fire() { incoming } else { 0 });
    let gearbox_oldest = gearbox_held >> (gearbox_free as UInt<{ clog2(width + 1) }> * unit);
    Decoupled { valid: gearbox_valid, ready: gearbox_ready, bits: gearbox_oldest.bits(to - 1, 0).fit() }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
