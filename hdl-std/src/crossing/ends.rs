use std::fmt;

use hdl::Mistake;
use hdl::prelude::*;

use super::pulse::{Pulse, PulseSynchroniser};
use super::queue::AsyncQueue;
use super::style::{Style, reset_wire};
use super::synchroniser::{STAGES, checked_stages};
use crate::handshake::Decoupled;
use crate::stream::instances::{needs_packing, packed, pass_through, unpacked_like};

/// A way from one domain to another, for [events](Self::pulse) and for [data](Self::queue). The clocks may have any
/// ratio, and each domain any edge and any kind of reset. It does not matter which domain is in force.
///
/// # Resets
///
/// Both domains need a reset, and must be reset together: neither may leave its reset before the other's has acted,
/// which for a synchronous one takes an edge of its clock. They may then leave in any order, and the first may start
/// to work. While only one reset has acted, the other side may show events or items that were never
/// sent. One source through a [`synchronise_reset`](super::synchronise_reset) for each domain meets all this if both
/// resets are asynchronous; if not, hold it for a period of the slower clock.
///
/// # Timing constraints
///
/// Each bit that crosses, but for a queue's words, goes straight from a register to the `stage_0` of a
/// [`Synchroniser`](super::Synchroniser). Limit those paths to one period of the faster clock, without clock skew
/// (`set_max_delay -datapath_only`). A false path is not enough for a queue, since it lets one bit of a pointer overtake
/// another. Where a queue's `slots` become flip-flops, give the paths from them to the read register the same limit.
#[derive(Clone, Copy)]
#[must_use = "`queue` and `pulse` build the hardware"]
pub struct Crossing {
    from: Domain,
    to: Domain,
    stages: usize,
}

#[hardware]
impl Crossing {
    /// With synchronisers of 2 stages. A domain without a reset is an error.
    ///
    /// ```
    /// # use hdl::{crossing::Crossing, prelude::*};
    /// # #[module]
    /// # struct Top { far_clock: Input<Clock>, far_reset: Input<Reset>, send: Input<Bool>, arrived: Output<Bool> }
    /// # #[hardware]
    /// # impl Module for Top {
    /// #     fn build(&self) {
    /// let far = Domain::new(self.far_clock).reset(self.far_reset);
    /// self.arrived.set(Crossing::new(Domain::current(), far).pulse(self.send).arrived);
    /// #     }
    /// # }
    ///
    /// // In its test:
    /// # let (mut sim, dut) = Simulator::new(Top::new)?;
    /// sim.reset();
    /// sim.poke(dut.send, true);
    /// assert_eq!(sim.step_until(10, |sim| sim.peek(dut.arrived).to_bool()), 3);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn new(from: Domain, to: Domain) -> Self {
        let [from, to] = [with_reset(from, "from"), with_reset(to, "to")];
        Self { from, to, stages: STAGES }
    }

    /// With synchronisers of this many stages. Fewer than 2 are an error.
    ///
    /// ```
    /// # use hdl::{crossing::Crossing, prelude::*};
    /// # #[module]
    /// # struct Top { far_clock: Input<Clock>, far_reset: Input<Reset>, send: Input<Bool>, arrived: Output<Bool> }
    /// # #[hardware]
    /// # impl Module for Top {
    /// #     fn build(&self) {
    /// let far = Domain::new(self.far_clock).reset(self.far_reset);
    /// self.arrived.set(Crossing::new(Domain::current(), far).stages(4).pulse(self.send).arrived);
    /// #     }
    /// # }
    ///
    /// // In its test:
    /// # let (mut sim, dut) = Simulator::new(Top::new)?;
    /// sim.reset();
    /// sim.poke(dut.send, true);
    /// assert_eq!(sim.step_until(10, |sim| sim.peek(dut.arrived).to_bool()), 5);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn stages(self, stages: usize) -> Self {
        Self { stages: checked_stages(stages), ..self }
    }

    /// An asynchronous FIFO that holds `depth` items. `enq` is in the domain `from`, and the result in `to`.
    ///
    /// | | |
    /// | --- | --- |
    /// | `depth` | Any from 1 up. 0 is an error, since nothing crosses without being held. |
    /// | Latency | An item is offered `stages` edges of `to` after it enters, and its slot is free `stages` edges of `from` after it leaves. On a chip, each may take one more. |
    /// | Throughput | An item in each cycle of the slower clock, with a depth of at least `2 * stages + 4`. |
    /// | Combinational paths | None between the ports. The result's `ready` reaches the memory's read address. |
    /// | Storage | A `SyncMemory`, which maps to block RAM. While `valid` is low, `bits` may be any value, and metastable. |
    /// | Resets | Empty it. An item that is offered during the reset of `from` is lost, though `enq.ready` is high. |
    /// | In a hardware `if` | Both sides pause while the branch is off, so a condition of just one domain is reported as a crossing. |
    ///
    /// ```
    /// use hdl::crossing::Crossing;
    /// use hdl::prelude::*;
    ///
    /// #[module]
    /// struct Display {
    ///     pixel_clock: Input<Clock>,
    ///     pixel_reset_n: Input<Reset>,
    ///     drawn: Input<Decoupled<UInt<8>>>,
    ///     shown: Output<Decoupled<UInt<8>>>,
    /// }
    ///
    /// impl Module for Display {
    ///     fn build(&self) {
    ///         let pixels = Domain::new(self.pixel_clock).reset(self.pixel_reset_n).asynchronous().active_low();
    ///         self.shown.connect(Crossing::new(Domain::current(), pixels).queue(self.drawn, 6));
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Display::new)?;
    /// sim.set_period(dut.pixel_clock, 37);
    /// sim.reset();
    /// sim.poke((dut.drawn.valid, dut.drawn.bits), (true, 42));
    /// sim.step(1);
    /// sim.step_clock(dut.pixel_clock, 3);
    /// sim.expect((dut.shown.valid, dut.shown.bits), (true, 42));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn queue<T: Data>(self, enq: Decoupled<T>, depth: usize) -> Decoupled<T> {
        if needs_packing(enq.bits) {
            return unpacked_like(enq.bits, self.queue(packed(enq), depth));
        }
        if depth == 0 {
            Mistake::new("a queue of 0 items cannot cross between clock domains")
                .help("an item must be held while the other side learns of it, so `depth` must be at least 1")
                .report();
        }
        let AsyncQueue { deq_clock, deq_reset, enq: input, deq, .. } =
            self.from.scope(|| AsyncQueue::<T>::new(depth.max(1), self.stages, Style::of(self.to)));
        (deq_clock, deq_reset).set((self.to.clock(), reset_wire(self.to)));
        pass_through(enq, input, deq)
    }

    /// A pulse synchroniser. Each cycle of `from` in which `send` and [`ready`](Pulse::ready) are high makes
    /// [`arrived`](Pulse::arrived) high for one cycle of `to`. While `ready` is low, `send` is ignored.
    ///
    /// | | |
    /// | --- | --- |
    /// | Latency | `arrived` rises `stages` edges of `to` after the event, and on a chip maybe one later. |
    /// | Spacing | `ready` is back after `stages + 1` edges of `to` and then `stages` of `from`. Events that are `stages + 2` periods of each clock apart, added up, always find it high, on a chip too. |
    /// | Combinational paths | None. |
    /// | Resets | Leave no event under way. One that is sent during the reset of `from` is lost, though `ready` is high. |
    /// | In a hardware `if` | It works in every cycle: only `send` says when. |
    ///
    /// ```
    /// use hdl::crossing::Crossing;
    /// use hdl::prelude::*;
    ///
    /// #[module]
    /// struct Doorbell {
    ///     slow_clock: Input<Clock>,
    ///     slow_reset: Input<Reset>,
    ///     ring: Input<Bool>,
    ///     rings: Output<UInt<4>>,
    /// }
    ///
    /// impl Module for Doorbell {
    ///     fn build(&self) {
    ///         let slow = Domain::new(self.slow_clock).reset(self.slow_reset);
    ///         let bell = Crossing::new(Domain::current(), slow).stages(3).pulse(self.ring);
    ///         self.rings.set(slow.scope(|| counter(bell.arrived, 16).0));
    ///     }
    /// }
    ///
    /// let (mut sim, dut) = Simulator::new(Doorbell::new)?;
    /// sim.set_period(dut.slow_clock, 70);
    /// sim.reset();
    /// sim.poke(dut.ring, true);
    /// sim.step(1);
    /// sim.poke(dut.ring, false);
    /// sim.step_clock(dut.slow_clock, 10);
    /// sim.expect(dut.rings, 1);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn pulse(self, send: Bool) -> Pulse {
        let PulseSynchroniser { to_clock, to_reset, send: input, ready, arrived, .. } =
            self.from.scope(|| PulseSynchroniser::new(self.stages, Style::of(self.to)));
        (to_clock, to_reset, input).set((self.to.clock(), reset_wire(self.to), send));
        Pulse { ready, arrived }
    }
}

impl fmt::Debug for Crossing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Crossing").field("stages", &self.stages).finish_non_exhaustive()
    }
}

/// Reports a domain without a reset, and gives one that can be built.
#[track_caller]
fn with_reset(domain: Domain, end: &str) -> Domain {
    if domain.has_reset() {
        return domain;
    }
    Mistake::new(format!("the domain that this crosses {end} has no reset"))
        .note("the two sides must start from the same state")
        .help("give it one with `.reset(…)`")
        .report();
    domain.without_reset().reset(false)
}
