//! Optional ports, names, attributes, signals deep in the hierarchy, and generators as programs.

mod awkward_overrides;
mod boring;
mod families;
mod firrtl;
mod optional_ports;
mod overrides;
mod parameters;
mod pictures;
#[path = "../support/replay.rs"]
#[allow(dead_code, reason = "these tests bring benches of their own")]
mod replay;
mod support;
#[path = "../support/system_verilog.rs"]
mod system_verilog;
mod targets;
#[path = "../support/tools.rs"]
mod tools;
mod typed_families;
mod typed_pitfalls;
