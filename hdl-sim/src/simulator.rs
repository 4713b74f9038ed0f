//! The test bench: a simulation whose ports have their Rust types.

use std::fmt::{self, Write};
use std::path::Path;

use hdl_core::__private::{Drives, Interface, Pin, Site, Tree, Value, elaborate};
use hdl_core::ir::{Circuit, Constant, SignalKind, Type};
use hdl_core::prelude::{Clock, Data};
use hdl_core::report::{Diagnostic, Error, Result};
use num_bigint::BigInt;

use crate::cover::Cover;
use crate::options::SimOptions;
use crate::reading::Reading;
use crate::simulation::Simulation;
use crate::{history, wave_request};

/// The cycles that a failure shows.
const CYCLES_SHOWN: usize = 10;

type Passes<'a> = Box<dyn FnOnce(Circuit) -> Result<Circuit> + 'a>;

/// Runs a design, cycle by cycle, in a test.
///
/// ```
/// # use hdl_core::prelude::*;
/// # use hdl_sim::Simulator;
/// # use hdl_std::Counter;
/// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
/// sim.reset();
/// sim.poke(dut.enable, true);
/// sim.step(12);
/// sim.expect(dut.value, 2);
/// # Ok::<(), hdl_core::report::Error>(())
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
    #[track_caller]
    pub fn new<M>(top: impl FnOnce() -> M) -> Result<(Self, M)> {
        Self::with_options(top, &SimOptions::default())
    }

    /// As [`new`](Self::new), with options.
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
    pub(crate) fn fail(&self, error: impl Into<Error>, with_waveform: bool) -> ! {
        let mut report = format!("\n{}\n", error.into());
        if with_waveform {
            _ = write!(report, "\n{}", self.simulation.waveform(CYCLES_SHOWN));
        }
        if self.is_random {
            _ = writeln!(report, "\nHDL_SEED={} repeats this run", self.simulation.seed);
        }
        panic!("{report}")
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

    /// Time cannot pass for a design that has stopped, and a test must not go on as if it had.
    #[track_caller]
    fn expect_running(&self) {
        if self.exit_code().is_some() {
            self.check(Err::<(), _>(Diagnostic::error(format!(
                "the design has stopped, in cycle {}",
                self.cycle() - 1
            ))));
        }
    }

    /// Resets the design for 4 cycles.
    #[track_caller]
    pub fn reset(&mut self) {
        self.reset_for(4);
    }

    /// Raises the reset between two clock edges, holds it for `cycles` of every clock, and lowers it.
    #[track_caller]
    pub fn reset_for(&mut self, cycles: u64) {
        self.expect_running();
        let result = self.simulation.reset(cycles);
        self.after(result);
    }

    /// Runs `cycles` periods of the main clock, or fewer if the design stops. It ends with the clock low.
    #[track_caller]
    pub fn step(&mut self, cycles: u64) {
        self.run_clock(0, cycles);
    }

    /// As [`step`](Self::step), counting another clock. All clocks run meanwhile.
    #[track_caller]
    pub fn step_clock(&mut self, clock: Clock, cycles: u64) {
        self.run_clock(self.clock(clock), cycles);
    }

    #[track_caller]
    fn run_clock(&mut self, clock: usize, mut cycles: u64) {
        self.expect_running();
        while cycles > 0 && self.exit_code().is_none() {
            let result = self.simulation.step_clock(clock);
            self.after(result);
            cycles -= 1;
        }
    }

    /// Steps until `condition` holds, which may be at once, and returns the number of cycles that took.
    /// Fails if it does not hold within `timeout` cycles.
    ///
    /// ```
    /// # use hdl_core::prelude::*;
    /// # use hdl_sim::Simulator;
    /// # use hdl_std::Counter;
    /// # let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.poke(dut.enable, true);
    /// assert_eq!(sim.step_until(100, |sim| sim.peek(dut.wrap).to_bool()), 9);
    /// # Ok::<(), hdl_core::report::Error>(())
    /// ```
    #[track_caller]
    pub fn step_until(&mut self, timeout: u64, mut condition: impl FnMut(&Self) -> bool) -> u64 {
        let mut cycles = 0;
        while !condition(self) {
            if cycles == timeout {
                let diagnostic = Diagnostic::error(format!("the condition still does not hold after {timeout} cycles"));
                self.fail(diagnostic.at(Site::here().locator(), ""), true);
            }
            self.step(1);
            cycles += 1;
        }
        cycles
    }

    #[track_caller]
    fn clock(&self, clock: Clock) -> usize {
        let (pin, _) = self.check(self.interface.pairs(&clock.to_tree(), &Tree::DontCare))[0];
        let number = pin.port.and_then(|port| self.simulation.clock(port));
        self.check(number.ok_or_else(|| Diagnostic::error(format!("`{}` is not a clock input", pin.path))))
    }

    /// Sets the period of a clock input, which is 10 ns at first.
    #[track_caller]
    pub fn set_period(&mut self, clock: Clock, nanoseconds: u32) {
        let clock = self.clock(clock);
        self.check(if nanoseconds > 0 { Ok(()) } else { Err(Diagnostic::error("a clock's period is at least 1 ns")) });
        self.simulation.set_period(clock, nanoseconds);
    }

    /// The number of rising edges of the main clock so far, those of resets included.
    pub fn cycle(&self) -> u64 {
        self.simulation.cycle()
    }

    /// The code that the design stopped itself with, once it has.
    pub fn exit_code(&self) -> Option<i32> {
        self.simulation.exit_code()
    }

    /// Drives an input, or a bundle or an array of inputs, with whatever `set` takes. Logic follows at once.
    /// `DontCare` gives 0.
    #[track_caller]
    pub fn poke<T: Data>(&mut self, input: T, value: impl Drives<T>) {
        self.poke_tree(&input.to_tree(), &value.to_tree());
    }

    #[track_caller]
    fn poke_tree(&mut self, input: &Tree, value: &Tree) {
        let pairs = self.check(self.interface.pairs(input, value));
        let mut changes = Vec::with_capacity(pairs.len());
        for (pin, value) in pairs {
            let Some(port) = pin.port else { continue };
            let refusal =
                |why: &str, help: &str| Diagnostic::error(format!("cannot poke `{}`: {why}", pin.path)).help(help);
            self.check(match self.simulation.port(port) {
                it if it.kind != SignalKind::Input => Err(refusal("it is an output", "`expect` and `peek` read it")),
                it if it.ty == Type::CLOCK => Err(refusal("the simulator drives clocks", "`set_period` changes one")),
                _ => Ok(()),
            });
            changes.push((port, words(value.unwrap_or(Constant::ZERO), pin.ty)));
        }
        changes.iter().for_each(|(port, words)| self.simulation.drive(*port, words));
        let result = self.simulation.settle();
        self.after(result);
    }

    fn value(&self, pin: &Pin) -> Constant {
        let mut words = pin.port.into_iter().flat_map(|port| self.simulation.port_words(port));
        match pin.ty.width() {
            ..=64 => Constant::from_u64(words.next().unwrap_or(0)),
            _ => Constant::from_biguint(Reading::new(pin.ty, words).bits()),
        }
    }

    /// The value of a port, or of any part of one, as a constant of its type.
    #[track_caller]
    pub fn peek<T: Data>(&self, port: T) -> T {
        self.check(self.interface.read(port, &|pin| self.value(pin)))
    }

    /// Fails unless a port has this value. A part of the value that is `DontCare` is not compared.
    #[track_caller]
    pub fn expect<T: Data>(&self, port: T, value: impl Drives<T>) {
        self.expect_tree(&port.to_tree(), &value.to_tree());
    }

    #[track_caller]
    fn expect_tree(&self, port: &Tree, value: &Tree) {
        let mut differences = Vec::new();
        let value = &self.check(self.interface.unsettled(port, value, &|pin| self.value(pin)));
        for (pin, expected) in self.check(self.interface.pairs(port, value)) {
            if let Some(expected) = expected.filter(|&expected| expected != self.value(pin)) {
                let [found, expected] = [self.value(pin), expected].map(|it| {
                    pin.fixed_point(it).unwrap_or_else(|| Reading::new(pin.ty, words(it, pin.ty)).to_string())
                });
                differences.push(format!("`{}` is {found}, not {expected}", pin.path));
            }
        }
        if let Some((first, others)) = differences.split_first() {
            let diagnostic =
                Diagnostic::error(format!("{first}, in cycle {}", self.cycle())).at(Site::here().locator(), "");
            self.fail(others.iter().fold(diagnostic, Diagnostic::note), true);
        }
    }

    /// The value of any named signal at any depth: `"fifo.count"`, `"lanes[0].valid"`.
    /// The error for a wrong path suggests the nearest.
    pub fn peek_path(&self, path: &str) -> Result<Reading> {
        self.simulation.peek(path)
    }

    /// Holds any named signal at a value, whatever drives it, until it is released.
    pub fn force(&mut self, path: &str, value: impl Into<BigInt>) -> Result<()> {
        self.simulation.force(path, &value.into())
    }

    /// Ends a [`force`](Self::force). A wire follows its driver again, and a register goes on from the forced value.
    pub fn release(&mut self, path: &str) -> Result<()> {
        self.simulation.release(path)
    }

    /// Writes the packed entries of the memory at `path`, from the address `start` up.
    pub fn load_memory(
        &mut self,
        path: &str,
        start: u64,
        entries: impl IntoIterator<Item: Into<BigInt>>,
    ) -> Result<()> {
        let entries = entries.into_iter().zip(0..).map(|(entry, at)| (start.saturating_add(at), entry.into()));
        self.simulation.load(path, &Vec::from_iter(entries))
    }

    /// The packed bits of one entry of the memory at `path`.
    pub fn peek_memory(&self, path: &str, address: u64) -> Result<Reading> {
        self.simulation.peek_memory(path, address)
    }

    /// All that the design has printed. It also goes to the test's output as it comes.
    pub fn printed(&self) -> &str {
        &self.printed
    }

    /// How often each `hw_cover!` of each instance has held.
    pub fn coverage(&self) -> Vec<Cover> {
        self.simulation.coverage()
    }

    /// Writes every signal to a `.vcd` or `.fst` file from now on. It is complete when the simulator is dropped,
    /// also by a panic.
    pub fn record_wave(&mut self, file: impl AsRef<Path>) -> Result<()> {
        self.simulation.record_wave(file.as_ref())
    }

    /// Adds a named signal to the text waveform, which then starts again.
    pub fn watch(&mut self, path: &str) -> Result<()> {
        self.simulation.watch(path)
    }

    /// The ports and the watched signals as text, for up to the last 64 cycles. Each column has the values just before
    /// a rising edge, and the last has those of now.
    pub fn waveform(&self) -> String {
        self.simulation.waveform(history::DEPTH)
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator").field("cycle", &self.cycle()).finish_non_exhaustive()
    }
}

pub(crate) fn words(value: Constant, ty: Type) -> Vec<u64> {
    let mut words = value.to_u64().map_or_else(|| value.to_biguint().to_u64_digits(), |word| vec![word]);
    words.resize(ty.width().div_ceil(64) as usize, 0);
    words
}
