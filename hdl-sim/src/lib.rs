//! The simulator and the test benches of `hdl-lang`. Users depend on that package, not on this one.

mod bench;
mod clocks;
mod engine;
mod history;
mod model;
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
pub use model::Pins;
pub use options::Options;
pub use reading::Reading;
pub use simulation::Simulation;
pub use simulator::Simulator;
