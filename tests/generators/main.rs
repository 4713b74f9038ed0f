//! Optional ports, names, attributes, signals deep in the hierarchy, and generators as programs.

mod boring;
mod families;
mod firrtl;
mod optional_ports;
mod overrides;
mod parameters;
mod pictures;
mod support;
mod targets;
#[path = "../support/tools.rs"]
mod tools;
