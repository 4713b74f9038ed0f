//! The serial port, the buses and their register files.
