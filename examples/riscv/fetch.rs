//! The first stage of the pipeline.

use hdl::prelude::*;

use crate::bus::{Bus, Request};
use crate::decode::Word;

/// Where execution starts.
pub const START: u32 = 0x200;

#[bundle]
pub struct Fetched {
    pub pc: Word,
    pub word: Word,
}

/// Reads one instruction after the other.
#[module]
pub struct Fetch {
    pub bus: Output<Bus>,
    /// Drops what has been read, and goes on at this address.
    pub redirect: Input<Valid<Word>>,
    pub fetched: Output<Decoupled<Fetched>>,
}

#[hardware]
impl Module for Fetch {
    fn build(&self) {
        let pc: Word = reg(START);
        let buffer = Queue::<Fetched, 2>::builder().flow(true).flushable(true).instantiate();
        let arriving = reg_next(self.bus.request.fire() && !self.redirect.valid, false);

        // A response cannot wait, so each request needs a free slot.
        self.bus.request.valid.set(buffer.count + arriving as UInt<2> < 2);
        self.bus.request.bits.set(Request::read(pc));
        if self.redirect.valid {
            pc.set(self.redirect.bits);
        } else if self.bus.request.fire() {
            pc.set(pc + 4);
        }

        buffer.enq.valid.set(arriving);
        buffer.enq.bits.set(Fetched { pc: reg_next(pc, DontCare), word: self.bus.response });
        buffer.flush.unwrap().set(self.redirect.valid);
        self.fetched.connect(buffer.deq);
    }
}
