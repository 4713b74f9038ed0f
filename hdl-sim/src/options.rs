use std::collections::BTreeMap;
use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::rc::Rc;

use hdl_core::report::{Diagnostic, Result};

use crate::model::{Model, Pins};

/// How a simulation starts. [`Simulator::with_options`](crate::Simulator::with_options) takes it.
///
/// ```
/// # use hdl::prelude::*;
/// let options = SimOptions::default().random_state(true).seed(7);
/// let (mut sim, dut) = Simulator::with_options(Counter::<10>::new, &options)?;
/// sim.reset();
/// sim.expect(dut.value, 0);
/// # Ok::<(), hdl::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct SimOptions {
    pub(crate) random_state: bool,
    seed: Option<u64>,
    pub(crate) optimise: bool,
    pub(crate) mixing_seed: Option<u64>,
    pub(crate) models: BTreeMap<String, Rc<dyn Fn() -> Model>>,
}

impl SimOptions {
    /// Starts registers and memories at random instead of at zero, which exposes a missing reset.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let options = SimOptions::default().random_state(true);
    /// let (sim, dut) = Simulator::with_options(Queue::<UInt<64>, 1>::new, &options)?;
    /// assert_ne!(sim.peek(dut.deq.bits).to_u64(), 0);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn random_state(self, random_state: bool) -> Self {
        Self { random_state, ..self }
    }

    /// The seed of random state and of random stalls. The environment variable `HDL_SEED` goes before this one.
    /// With neither, it is 0, or a new one in each run if the state is random.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let options = SimOptions::default().random_state(true).seed(7);
    /// let start = || Simulator::with_options(Queue::<UInt<64>, 1>::new, &options);
    /// assert_eq!(start()?.0.peek_path("deq.bits")?, start()?.0.peek_path("deq.bits")?);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Runs the design as the Verilog has it. A large one is then faster, but of its signals only the ports of the top
    /// have a path.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (sim, _) = Simulator::with_options(Queue::<UInt<8>, 4>::new, &SimOptions::default().optimise(true))?;
    /// assert!(sim.peek_path("count").is_ok() && sim.peek_path("tail").is_err());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn optimise(self, optimise: bool) -> Self {
        Self { optimise, ..self }
    }

    /// Has a clone of `model` stand in for each instance of the external module with this Verilog name.
    ///
    /// [`Pins`] says when it is called.
    ///
    /// ```
    #[doc = external_flop!()]
    /// let options = SimOptions::default().model("vendor_flop", |pins| {
    ///     if pins.rose("clk") {
    ///         pins.set("q", pins.get("d").to_u64());
    ///     }
    /// });
    /// let (mut sim, dut) = Simulator::with_options(Top::new, &options)?;
    /// sim.poke(dut.d, 5);
    /// sim.step(1);
    /// sim.expect(dut.q, 5);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn model(mut self, module: &str, model: impl FnMut(&mut Pins<'_>) + Clone + 'static) -> Self {
        self.models.insert(module.into(), Rc::new(move || Box::new(model.clone())));
        self
    }

    pub(crate) fn choose_seed(&self) -> Result<u64> {
        let Some(text) = std::env::var_os("HDL_SEED").filter(|text| !text.is_empty()) else {
            return Ok(self.seed.unwrap_or(if self.random_state { RandomState::new().hash_one(0) >> 32 } else { 0 }));
        };
        let seed = text.to_str().and_then(|text| text.trim().parse().ok());
        seed.ok_or_else(|| Diagnostic::error(format!("`HDL_SEED` must be a whole number, not {text:?}")).into())
    }
}

impl fmt::Debug for SimOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SimOptions")
            .field("random_state", &self.random_state)
            .field("seed", &self.seed)
            .field("optimise", &self.optimise)
            .field("models", &self.models.keys())
            .finish()
    }
}

/// For tests of the engines: moves blocks from the interpreter to machine code at random, every few cycles.
pub fn mixed_engines(seed: u64) -> SimOptions {
    SimOptions { mixing_seed: Some(seed), ..SimOptions::default() }
}
