//! The designs that the outside clients talk to.

use hdl::bus::{Bus, RegisterFile};
use hdl::prelude::*;
use hdl::uart::{Parity, Receiver, Transmitter};

#[bundle]
pub enum Mode {
    Off,
    Slow,
    Fast,
}

#[bundle]
pub struct Control {
    offset: SInt<10>,
    mode: Enum<Mode>,
}

/// Has a field of each kind.
#[module]
pub struct Peripheral<B: Bus> {
    pub bus: Input<B>,
    pub settings: Output<Control>,
}

#[hardware]
impl<B: Bus> Module for Peripheral<B> {
    fn build(&self) {
        let registers = RegisterFile::new(self.bus);
        let scratch: UInt<32> = registers.at(0x0).read_write(0x1234_5678);
        registers.at(0x4).read_only(!scratch);
        let control = registers.at(0x8).bit(4).read_write(Control { offset: (-1).into(), mode: Mode::Slow.into() });
        self.settings.set(control);
        let raised: Valid<UInt<16>> = registers.at(0x10).write_only();
        let pending = registers.at(0x14).write_one_to_clear(if raised.valid { raised.bits } else { 0 });
        registers.at(0x14).bit(31).read_only(pending.any());
    }
}

/// Sends back each byte plus 1, and counts errors.
#[module]
pub struct Echo {
    parity: Param<Parity>,
    rx: Input<Bool>,
    tx: Output<Bool>,
    framing_errors: Output<UInt<8>>,
    parity_errors: Output<UInt<8>>,
}

#[hardware]
impl Module for Echo {
    fn build(&self) {
        let receiver = Receiver::builder(10).parity(self.parity).instantiate();
        let transmitter = Transmitter::builder(10).parity(self.parity).instantiate();
        let backlog = Queue::<UInt<8>, 4>::new();
        receiver.rx.set(self.rx);
        (backlog.enq.valid, backlog.enq.bits).set((receiver.data.valid, receiver.data.bits + 1));
        transmitter.data.connect(backlog.deq);
        self.tx.set(transmitter.tx);
        self.framing_errors.set(counter(receiver.framing_error, 256).0);
        self.parity_errors.set(counter(receiver.parity_error, 256).0);
    }
}
