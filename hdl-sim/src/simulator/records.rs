//! What a run leaves behind: its text, its covers and its waveforms.

use std::path::Path;

use hdl_core::report::Result;

use super::Simulator;
use crate::cover::Cover;
use crate::history;

impl Simulator {
    /// All that the design has printed. It also goes to the test's output as it comes.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Greeter;
    ///
    /// #[hardware]
    /// impl Module for Greeter {
    ///     fn build(&self) {
    ///         hw_println!("hello {}", counter(true.into(), 4).0);
    ///     }
    /// }
    ///
    /// let (mut sim, _) = Simulator::new(Greeter::new)?;
    /// sim.step(2);
    /// assert_eq!(sim.printed(), "hello 0\nhello 1\n");
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn printed(&self) -> &str {
        &self.printed
    }

    /// How often each `hw_cover!` of each instance has held.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// #[module]
    /// struct Ticker;
    ///
    /// #[hardware]
    /// impl Module for Ticker {
    ///     fn build(&self) {
    ///         hw_cover!(counter(true.into(), 4).1, "wraps");
    ///     }
    /// }
    ///
    /// let (mut sim, _) = Simulator::new(Ticker::new)?;
    /// sim.step(12);
    /// let cover = &sim.coverage()[0];
    /// assert_eq!((&*cover.instance, &*cover.label, cover.count), ("Ticker", "wraps", 3));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn coverage(&self) -> Vec<Cover> {
        self.simulation.coverage()
    }

    /// Writes every signal to a `.vcd` or `.fst` file from now on. It is complete when the simulator is dropped,
    /// also by a panic.
    ///
    /// The error is for a file that cannot be written, for another extension, and for `.fst` without the feature `fst`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let file = folder.path().join("counter.vcd");
    /// let (mut sim, _) = Simulator::new(Counter::<10>::new)?;
    /// sim.record_wave(&file)?;
    /// sim.step(5);
    /// drop(sim);
    /// assert!(std::fs::read_to_string(file).unwrap().contains("$scope module Counter"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn record_wave(&mut self, file: impl AsRef<Path>) -> Result<()> {
        self.simulation.record_wave(file.as_ref())
    }

    /// Adds a named signal to the text waveform, which then starts again.
    ///
    /// The error is for a wrong path.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, _) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// sim.watch("tail")?;
    /// assert!(sim.waveform().contains("tail"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn watch(&mut self, path: &str) -> Result<()> {
        self.simulation.watch(path)
    }

    /// The ports and the watched signals as text, for up to the last 64 cycles. Each column has the values just before
    /// a rising edge, and the last has those of now.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.poke(dut.enable, true);
    /// sim.step(3);
    /// assert!(sim.waveform().contains("value   0  1  2  3"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn waveform(&self) -> String {
        self.simulation.waveform(history::DEPTH)
    }
}
