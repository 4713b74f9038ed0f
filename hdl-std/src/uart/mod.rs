//! An asynchronous serial port.
//!
//! The line is high when idle. A frame is a low start bit, eight data bits from the least significant, a parity bit if
//! one is chosen, and high stop bits. `cycles_per_bit` is the clock's frequency over the baud rate, rounded.

mod parity;
mod receiver;
mod transmitter;

pub use parity::Parity;
pub use receiver::Receiver;
pub use transmitter::Transmitter;
