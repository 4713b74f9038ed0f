use hdl::Mistake;
use hdl::prelude::*;

use super::Parity;
use crate::handshake::Decoupled;

/// Sends bytes on a serial line.
///
/// The start bit begins one cycle after a byte moves. No input reaches an output in the same cycle.
///
/// ```
/// use hdl::prelude::*;
/// use hdl::uart::Transmitter;
///
/// let (mut sim, dut) = Simulator::new(|| Transmitter::new(4)).unwrap();
/// sim.reset();
/// sim.poke((dut.data.valid, dut.data.bits), (true, 0x0f));
/// for level in [0, 1, 1, 1, 1, 0, 0, 0, 0, 1] {
///     sim.step(4);
///     sim.expect(dut.tx, level == 1);
/// }
/// ```
#[module]
#[derive(Debug)]
#[non_exhaustive]
pub struct Transmitter {
    /// The length of a bit. It is at least 1.
    pub cycles_per_bit: Param<usize>,
    /// The bit that follows the data.
    #[default(Parity::None)]
    pub parity: Param<Parity>,
    /// The number of stop bits. It is at least 1.
    #[default(1)]
    pub stop_bits: Param<usize>,
    /// Ready when idle, and in the last cycle of a frame, so that frames can follow without a gap.
    pub data: Input<Decoupled<UInt<8>>>,
    /// The line, from a register.
    pub tx: Output<Bool>,
}

#[hardware]
impl Module for Transmitter {
    fn build(&self) {
        let Self { cycles_per_bit, stop_bits, .. } = *self;
        if cycles_per_bit == 0 {
            Mistake::at_instance("a UART transmitter with 0 cycles per bit")
                .help("`cycles_per_bit` is the clock's frequency over the baud rate, and must be at least 1")
                .abort();
        }
        if stop_bits == 0 {
            Mistake::at_instance("a UART transmitter with 0 stop bits").help("`stop_bits` must be at least 1").abort();
        }
        let parity = self.parity.of(self.data.bits);
        let payload_bits = self.parity.payload_bits();

        let level = reg(true);
        let payload: UInt<{ payload_bits }> = reg(DontCare);
        let bits_left: UInt<{ clog2(payload_bits + stop_bits + 1) }> = reg(0);
        let cycles_left: UInt<{ max(clog2(cycles_per_bit), 1) }> = reg(0);
        if cycles_left != 0 {
            cycles_left.set(cycles_left - 1);
        } else if bits_left != 0 {
            // The ones that are shifted in become the stop bits.
            cat!(payload, level).set(cat!(b!("1"), payload));
            bits_left.set(bits_left - 1);
            cycles_left.set(cycles_per_bit - 1);
        } else if self.data.valid {
            level.set(false);
            match parity {
                Some(parity) => payload.set(cat!(parity, self.data.bits)),
                None => payload.set(self.data.bits),
            }
            bits_left.set(payload_bits + stop_bits);
            cycles_left.set(cycles_per_bit - 1);
        }
        self.data.ready.set(cycles_left == 0 && bits_left == 0);
        self.tx.set(level);
    }
}
