//! An I2C master, for a bus that has no other.

mod slave;
mod tests;

use hdl::crossing::synchronise;
use hdl::prelude::*;

#[bundle]
pub enum Command {
    /// A start condition, or within a transfer a repeated one.
    Start,
    Stop,
    Write(UInt<8>),
    Read {
        ack: Bool,
    },
}

/// What was on the bus during a `Write` or a `Read`.
#[bundle]
pub struct Reply {
    pub byte: UInt<8>,
    pub acked: Bool,
}

#[bundle]
enum State {
    Idle,
    Start,
    Stop,
    Byte,
    Reply,
}

/// The quarters of a bit.
#[bundle]
enum Phase {
    Setup,
    Rise,
    High,
    Fall,
}

#[module]
pub struct I2cMaster {
    /// The cycles in a quarter of a bit.
    quarter: Param<usize>,
    pub command: Input<Decoupled<Enum<Command>>>,
    pub reply: Output<Decoupled<Reply>>,
    pub scl: InOut<Analog<1>>,
    pub sda: InOut<Analog<1>>,
}

/// Pulls `pad` low or lets it float, and gives its level.
#[hardware]
fn open_drain(pad: Analog<1>, release: Bool) -> Bool {
    if !release {
        pad.drive(0);
    }
    synchronise(pad.read() == 1)
}

#[hardware]
impl Module for I2cMaster {
    fn build(&self) {
        let state = reg(State::Idle);
        let phase = reg(Phase::Setup);
        let scl_out = reg(true);
        let sda_out = reg(true);
        let scl_in = open_drain(self.scl, scl_out);
        let sda_in = open_drain(self.sda, sda_out);
        // Eight bits and the acknowledgement go out at the top, and come in at the bottom.
        let shifter: UInt<9> = reg(DontCare);
        let bits_left: UInt<4> = reg(0);

        self.command.ready.set(state == State::Idle);
        if self.command.fire() {
            bits_left.set(8);
            match self.command.bits {
                Command::Start => state.set(State::Start),
                Command::Stop => state.set(State::Stop),
                Command::Write(byte) => {
                    shifter.set(cat!(byte, true));
                    state.set(State::Byte);
                }
                Command::Read { ack } => {
                    shifter.set(cat!(h!("ff"), !ack));
                    state.set(State::Byte);
                }
            }
        }

        let busy = !matches!(state, State::Idle | State::Reply);
        let stretched = scl_out && !scl_in;
        let (_, tick) = counter(busy && !stretched, self.quarter);
        if tick {
            match phase {
                Phase::Setup => {
                    sda_out.set(match state {
                        State::Start => true,
                        State::Stop => false,
                        _ => shifter[8],
                    });
                    phase.set(Phase::Rise);
                }
                Phase::Rise => {
                    scl_out.set(true);
                    phase.set(Phase::High);
                }
                Phase::High => {
                    match state {
                        State::Start => sda_out.set(false),
                        State::Stop => sda_out.set(true),
                        _ => shifter.set(cat!(shifter.bits(7, 0), sda_in)),
                    }
                    phase.set(Phase::Fall);
                }
                Phase::Fall => {
                    scl_out.set(state == State::Stop);
                    phase.set(Phase::Setup);
                    if state != State::Byte {
                        state.set(State::Idle);
                    } else if bits_left == 0 {
                        state.set(State::Reply);
                    } else {
                        bits_left.set(bits_left - 1);
                    }
                }
            }
        }

        self.reply.valid.set(state == State::Reply);
        self.reply.bits.set(Reply { byte: shifter.bits(8, 1), acked: !shifter[0] });
        if self.reply.fire() {
            state.set(State::Idle);
        }
    }
}
