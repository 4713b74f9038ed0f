//! Optional ports, names, attributes, signals deep in the hierarchy, and generators as programs.

mod awkward_overrides;
mod boring;
mod families;
mod firrtl;
mod optional_ports;
mod overrides;
mod parameters;
mod pictures;
mod support;
#[path = "../support/system_verilog.rs"]
mod system_verilog;
mod targets;
#[path = "../support/tools.rs"]
mod tools;
mod typed_families;
