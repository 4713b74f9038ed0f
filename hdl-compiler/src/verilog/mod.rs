//! Writes a low circuit as Verilog-2005.
