//! The test bench: a simulation whose ports have their Rust types.

mod paths;
mod ports;
mod records;
mod time;

use std::fmt::{self, Write};

use hdl_core::__private::{Interface, Site, elaborate};
use hdl_core::ir::Circuit;
use hdl_core::report::{Diagnostic, Error, Result};

use crate::options::SimOptions;
use crate::simulation::Simulation;
use crate::wave_request;

/// The cycles that a failure shows.
const CYCLES_SHOWN: usize = 10;

type Passes<'a> = Box<dyn FnOnce(Circuit) -> Result<Circuit> + 'a>;

/// Runs a design, cycle by cycle, in a test.
///
/// ```
/// # use hdl::prelude::*;
/// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
/// sim.reset();
/// sim.poke(dut.enable, true);
/// sim.step(12);
/// sim.expect(dut.value, 2);
/// # Ok::<(), hdl::Error>(())
/// ```
///
/// A method that returns no `Result` fails the test by a panic that says what went wrong, and where. So does any method
/// that lets time pass, if an assertion of the design fails or the design stops with a code other than 0.
pub struct Simulator {
    pub(crate) simulation: Simulation,
    interface: Interface,
    printed: String,
    /// Whether anything has depended on the seed.
    pub(crate) is_random: bool,
}

impl Simulator {
    /// Elaborates a design, and returns its simulator and its top module, whose ports the other methods take.
    /// All state and all inputs start at zero.
    ///
    /// The error is for a design that is wrong or too large, for an external module without a
    /// [model](SimOptions::model), and for a bad `HDL_SEED` or `HDL_WAVE`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.expect(dut.value, 0);
    /// assert!(Simulator::new(Counter::<0>::new).is_err());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn new<M>(top: impl FnOnce() -> M) -> Result<(Self, M)> {
        Self::with_options(top, &SimOptions::default())
    }

    /// As [`new`](Self::new), with options.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::with_options(Counter::<10>::new, &SimOptions::default().random_state(true))?;
    /// sim.reset();
    /// sim.expect(dut.value, 0);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn with_options<M>(top: impl FnOnce() -> M, options: &SimOptions) -> Result<(Self, M)> {
        Self::after_passes(top, Box::new(Ok), options)
    }

    /// Simulates what `passes` make of the design. They must leave the top's ports in their places.
    #[doc(hidden)]
    #[track_caller]
    pub fn after_passes<M>(top: impl FnOnce() -> M, passes: Passes<'_>, options: &SimOptions) -> Result<(Self, M)> {
        let (mut top, mut module) = (Some(top), None);
        let simulator = Self::start(&mut || module = top.take().map(|top| top()), passes, options, Site::here())?;
        Ok((simulator, module.expect("a design that elaborates has run to its end")))
    }

    fn start(top: &mut dyn FnMut(), passes: Passes<'_>, options: &SimOptions, site: Site) -> Result<Self> {
        let mut design = elaborate(top, site);
        let interface = std::mem::take(&mut design.interface);
        let mut simulation = design.then(|circuit| Simulation::new(passes(circuit)?, options))?;
        simulation.set_resets(interface.resets())?;
        simulation.keep_history();
        if let Some(file) = wave_request::from_environment()? {
            simulation.record_wave(&file)?;
            println!("recording {}", file.display());
        }
        if options.random_state {
            println!("state starts at random, from HDL_SEED={}", simulation.seed);
        }
        Ok(Self { simulation, interface, printed: String::new(), is_random: options.random_state })
    }

    #[track_caller]
    fn fail(&self, error: impl Into<Error>, with_waveform: bool) -> ! {
        let mut report = format!("\n{}\n", error.into());
        if with_waveform {
            _ = write!(report, "\n{}", self.simulation.waveform(CYCLES_SHOWN));
        }
        if self.is_random {
            _ = writeln!(report, "\nHDL_SEED={} repeats this run", self.simulation.seed);
        }
        panic!("{report}")
    }

    #[track_caller]
    pub(crate) fn time_out(&self, message: String) -> ! {
        self.fail(Diagnostic::error(message).at(Site::here().locator(), ""), true)
    }

    /// Fails for a mistake of the bench's own.
    #[track_caller]
    fn check<T>(&self, result: Result<T, Diagnostic>) -> T {
        match result {
            Ok(value) => value,
            Err(diagnostic) => self.fail(diagnostic.at(Site::here().locator(), ""), false),
        }
    }

    /// Passes on what the design has printed, and fails if it has.
    #[track_caller]
    fn after(&mut self, result: Result<()>) {
        let printed = self.simulation.printed();
        if !printed.is_empty() {
            let text = String::from_utf8_lossy(printed).into_owned();
            printed.clear();
            print!("{text}");
            self.printed += &text;
        }
        if let Err(error) = result {
            self.fail(error, true);
        }
        if let Some(report) = self.simulation.stop_report().filter(|_| self.exit_code() != Some(0)) {
            self.fail(report.clone(), true);
        }
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator").field("cycle", &self.cycle()).finish_non_exhaustive()
    }
}
