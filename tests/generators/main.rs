//! Optional ports, names, attributes, signals deep in the hierarchy, and generators as programs.

mod boring;
mod firrtl;
mod optional_ports;
mod parameters;
mod support;
mod targets;
