//! The serial port, the buses and their register files.

mod clients;
pub mod designs;
mod mistakes;
mod model;
mod registers;
mod uart;
