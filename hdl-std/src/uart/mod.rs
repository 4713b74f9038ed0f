//! An asynchronous serial port.
