//! The Verilog back end, judged by snapshots and by Icarus, Verilator and Yosys.

mod design;
mod effects;
mod externals;
mod generator;
mod memories;
mod model;
mod names;
mod pitfalls;
mod random;
mod readability;
#[path = "../../../tests/support/replay.rs"]
mod replay;
mod scale;
mod sharing;
#[path = "../../../tests/support/system_verilog.rs"]
mod system_verilog;
mod tools;
mod vhdl;
