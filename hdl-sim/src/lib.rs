//! The simulator and the test benches of `hdl-lang`. Users depend on that package, not on this one.

#[macro_use]
mod examples;

mod bench;
mod clocks;
mod cover;
mod engine;
mod history;
mod model;
#[allow(missing_docs, reason = "only `hdl-proof` sees it, through `flat`")]
mod netlist;
mod options;
mod outside;
mod paths;
mod reading;
mod resets;
mod simulation;
mod simulator;
mod wave;
mod wave_request;

pub use bench::{Bench, Task};
pub use cover::Cover;
pub use model::Pins;
pub use options::{SimOptions, mixed_engines};
pub use reading::Reading;
pub use simulation::Simulation;
pub use simulator::Simulator;

/// The instances of a design and its resets, which a proof must see just as the simulator does.
pub mod flat {
    pub use crate::netlist::hierarchy::{Hierarchy, Item};
    pub use crate::netlist::place::{InstanceIndex, Place};
    pub use crate::netlist::reading_port;
    pub use crate::paths::{of_signal as signal_path, prefix as path_prefix};
    pub use crate::resets::{all as all_resets, conventional as conventional_resets};
    pub use crate::wave_request::from_environment as requested_wave;
}
