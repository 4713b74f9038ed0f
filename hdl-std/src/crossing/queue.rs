use hdl::prelude::*;

use super::gray_pointer::GrayPointer;
use super::style::Style;
use super::synchroniser::synchronise_code;
use crate::handshake::Decoupled;

/// A first-in, first-out buffer, with `deq` on a clock of its own.
#[module]
pub(super) struct AsyncQueue<T: Data> {
    depth: Param<usize>,
    stages: Param<usize>,
    deq_style: Param<Style>,
    pub deq_clock: Input<Clock>,
    pub deq_reset: Input<Reset>,
    pub enq: Input<Decoupled<T>>,
    pub deq: Output<Decoupled<T>>,
}

#[hardware]
impl<T: Data> Module for AsyncQueue<T> {
    fn build(&self) {
        let reader = self.deq_style.on_ports(self.deq_clock, self.deq_reset, "deq_reset");
        let slots = SyncMemory::<T>::new(self.depth);
        let (push, pop) = (self.enq.fire(), self.deq.fire());
        let tail = GrayPointer::new(push, self.depth);
        let head = reader.scope(|| GrayPointer::new(pop, self.depth));

        let head_seen = synchronise_code(head.code, self.stages, "head_sync");
        self.enq.ready.set(head_seen != tail.opposite);
        if push {
            slots.write(tail.slot, self.enq.bits);
        }

        reader.set_default();
        let tail_seen = synchronise_code(tail.code, self.stages, "tail_sync");
        self.deq.valid.set(tail_seen != head.code);
        // The oldest slot is read again in every cycle, so its word has settled by the time that the tail shows it.
        self.deq.bits.set(slots.read(head.next_slot));
    }
}
