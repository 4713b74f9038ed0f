use hdl::Mistake;
use hdl::prelude::*;

use super::Parity;
use crate::crossing::Synchroniser;
use crate::handshake::Valid;
use crate::logic::fell;

/// Receives bytes from a serial line.
///
/// It samples each bit in its middle, and ignores a start bit that is over by then. A frame ends in one cycle of
/// `data.valid` or of errors, four cycles after the middle of its first stop bit. More stop bits count as an idle
/// line. Every output comes from a register.
///
/// ```
/// use hdl::prelude::*;
/// use hdl::uart::Receiver;
///
/// let (mut sim, dut) = Simulator::new(|| Receiver::new(8)).unwrap();
/// sim.reset();
/// for level in [1, 0, 1, 1, 1, 1, 0, 0, 0, 0] {
///     sim.poke(dut.rx, level == 1);
///     sim.step(8);
/// }
/// sim.poke(dut.rx, true);
/// sim.step_until(16, |sim| sim.peek(dut.data.valid).to_bool());
/// sim.expect(dut.data.bits, 0x0f);
/// ```
#[module]
#[derive(Debug)]
#[non_exhaustive]
pub struct Receiver {
    /// The length of a bit. It is at least 3.
    pub cycles_per_bit: Param<usize>,
    /// The bit that follows the data.
    #[default(Parity::None)]
    pub parity: Param<Parity>,
    /// The line. It may change at any time, since it passes a synchroniser.
    pub rx: Input<Bool>,
    /// Valid for one cycle after each frame without an error.
    pub data: Output<Valid<UInt<8>>>,
    /// High for one cycle after a frame whose stop bit was low.
    pub framing_error: Output<Bool>,
    /// High for one cycle after a frame whose parity bit was wrong.
    pub parity_error: Output<Bool>,
}

#[bundle]
enum Phase {
    Idle,
    Start,
    Payload,
    Stop,
}

#[hardware]
impl Module for Receiver {
    fn build(&self) {
        let cycles_per_bit = self.cycles_per_bit;
        if cycles_per_bit < 3 {
            Mistake::at_instance(format!(
                "a UART receiver needs at least 3 cycles per bit, and is given {cycles_per_bit}"
            ))
            .note("with fewer, a sample can fall on the edge of a bit")
            .help("`cycles_per_bit` is the clock's frequency over the baud rate: use a faster clock or a lower rate")
            .abort();
        }
        let payload_bits = self.parity.payload_bits();

        let rx_sync = Synchroniser::builder().reset_value(true).instantiate();
        rx_sync.level.set(self.rx);
        let newest = rx_sync.settled;
        let older = reg_next(newest, true);
        let oldest = reg_next(older, true);
        // Two of three, which removes a spike of one cycle.
        let level = newest && older || oldest && (newest || older);
        let falling = fell(level, true);

        let phase: Enum<Phase> = reg(Phase::Idle);
        let payload: UInt<{ payload_bits }> = reg(DontCare);
        let bits_left: UInt<{ clog2(payload_bits) }> = reg(DontCare);
        let cycles_left: UInt<{ clog2(cycles_per_bit) }> = reg(DontCare);
        let middle = cycles_left == 0;
        cycles_left.set(if middle { cycles_per_bit - 1 } else { cycles_left - 1 });
        match phase {
            Phase::Idle => {
                // The edge is seen half a cycle late on average, so half a bit is rounded down.
                cycles_left.set((cycles_per_bit - 1) / 2 - 1);
                // A line that stays low starts one frame, not many.
                if falling {
                    phase.set(Phase::Start);
                }
            }
            Phase::Start if middle => {
                phase.set(if level { Phase::Idle } else { Phase::Payload });
                bits_left.set(payload_bits - 1);
            }
            Phase::Payload if middle => {
                payload.set(cat!(level, payload.bits(payload_bits - 1, 1)));
                bits_left.set(bits_left - 1);
                if bits_left == 0 {
                    phase.set(Phase::Stop);
                }
            }
            Phase::Stop if middle => phase.set(Phase::Idle),
            _ => {}
        }

        let byte: UInt<8> = payload.bits(7, 0);
        let wrong_parity = self.parity.of(byte).map_or(Bool::from(false), |parity| parity ^ payload[8]);
        let ended = phase == Phase::Stop && middle;
        let received = reg_next(ended && level && !wrong_parity, false);
        let misframed = reg_next(ended && !level, false);
        let corrupted = reg_next(ended && wrong_parity, false);
        self.data.set(Valid { valid: received, bits: byte });
        (self.framing_error, self.parity_error).set((misframed, corrupted));
    }
}
