//! The core with its memory and its serial port.

use hdl::prelude::*;
use hdl::uart::{Receiver, Transmitter};

use crate::bus::Request;
use crate::core::Core;
use crate::decode::Word;
use crate::execute::Halt;

pub const MEMORY_WORDS: usize = 2048;
/// A store here sends a byte. A load takes one that has come in, or gives -1. Memory repeats below it.
pub const SERIAL_PORT: u32 = 1 << 31;

/// An RV32I processor with 8 KiB of memory and a serial port.
#[module]
pub struct System {
    /// The first words of the memory.
    pub program: Param<Vec<u32>>,
    pub cycles_per_bit: Param<usize>,
    pub rx: Input<Bool>,
    pub tx: Output<Bool>,
    /// Valid once the core has halted and all is sent.
    pub halt: Output<Valid<Halt>>,
}

#[hardware]
impl Module for System {
    fn build(&self) {
        let core = Core::new();
        let data = core.data.request;
        let is_serial = data.bits.address >= SERIAL_PORT;
        let is_store = data.bits.strobes.any();

        // The memory has one port, and fetching yields it to loads and stores.
        let arbiter = Arbiter::<Request, 2>::new();
        arbiter.inputs[0].connect(data);
        arbiter.inputs[0].valid.set(data.valid && !is_serial);
        arbiter.inputs[1].connect(core.instructions.request);
        arbiter.out.ready.set(true);
        let Request { address, strobes, data: stored } = arbiter.out.bits;
        let memory = SyncMemory::<Word>::new(MEMORY_WORDS).with_contents(&self.program);
        let port = memory.read_write((address >> 2) as UInt<{ clog2(MEMORY_WORDS) }>, arbiter.out.valid);
        if strobes.any() {
            port.write_masked(stored, strobes);
        }

        let transmitter = Transmitter::new(self.cycles_per_bit);
        transmitter.data.valid.set(data.valid && is_serial && is_store);
        transmitter.data.bits.set(data.bits.data.bits(7, 0));
        if is_serial && is_store {
            data.ready.set(transmitter.data.ready);
        }
        self.tx.set(transmitter.tx);

        let receiver = Receiver::new(self.cycles_per_bit);
        let received = Queue::<UInt<8>, 4>::new();
        receiver.rx.set(self.rx);
        received.enq.valid.set(receiver.data.valid);
        received.enq.bits.set(receiver.data.bits);
        received.deq.ready.set(data.valid && is_serial && !is_store);
        let serial_word = reg_next(if received.deq.valid { received.deq.bits as Word } else { u32::MAX }, DontCare);

        core.instructions.response.set(port.read());
        core.data.response.set(if reg_next(is_serial, DontCare) { serial_word } else { port.read() });
        self.halt.set(Valid { valid: core.halt.valid && transmitter.data.ready, ..core.halt });
    }
}
