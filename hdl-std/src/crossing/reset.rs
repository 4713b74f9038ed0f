use hdl::Mistake;
use hdl::prelude::*;

use super::style::{Style, reset_wire};
use super::synchroniser::{chain, checked_stages};

/// Asserts `settled` with `source`, and releases it at a clock edge.
#[module]
struct ResetSynchroniser {
    stages: Param<usize>,
    active_low: Param<bool>,
    source: Input<Bool>,
    settled: Output<Bool>,
}

impl Module for ResetSynchroniser {
    fn build(&self) {
        let domain = Domain::current().reset(allow_crossing(self.source)).asynchronous();
        let domain = if self.active_low { domain.active_low() } else { domain };
        let asserted = !self.active_low;
        self.settled.set(domain.scope(|| chain((!asserted).into(), self.stages, asserted)));
    }
}

/// `domain`, with a reset that starts as soon as its own does, and ends in step with its clock.
///
/// The reset that `domain` has may come from a pin or from any other domain. The result keeps the clock, the edge, and
/// the kind and polarity of the reset; [`in_reset`](Domain::in_reset) gives its signal.
///
/// | | |
/// | --- | --- |
/// | Assertion | At once, also while the clock stands still. A pulse of any length counts, so the source must not glitch. |
/// | Release | At the `stages`th edge after the source's, or on a chip one later. `stages` is at least 2. |
/// | Combinational paths | Only the assertion, through the asynchronous reset of the stages. |
/// | Timing constraints | A false path to the reset pins of `stage_0` and up. Paths from the last stage are timed as usual. |
///
/// Registers with a synchronous reset see at least `stages` edges in reset, but may take any value at an edge that the
/// assertion comes close to. A domain without a reset is an error.
///
/// ```
/// use hdl::crossing::synchronise_reset;
/// use hdl::prelude::*;
///
/// #[module]
/// struct Board {
///     crystal: Input<Clock>,
///     button_n: Input<Reset>,
///     running: Output<Bool>,
/// }
///
/// impl Module for Board {
///     fn build(&self) {
///         let pins = Domain::new(self.crystal).reset(self.button_n).asynchronous().active_low();
///         synchronise_reset(pins, 2).set_default();
///         self.running.set(reg_next(Bool::from(true), false));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(Board::new)?;
/// sim.reset();
/// assert_eq!(sim.step_until(10, |sim| sim.peek(dut.running).to_bool()), 3);
/// sim.poke(dut.button_n, false);
/// sim.expect(dut.running, false);
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn synchronise_reset(domain: Domain, stages: usize) -> Domain {
    if !domain.has_reset() {
        Mistake::new("this domain has no reset to synchronise").help("give it one with `.reset(…)`").report();
    }
    let (stages, source) = (checked_stages(stages), reset_wire(domain));
    let synchroniser = domain.without_reset().scope(|| ResetSynchroniser::new(stages, domain.is_active_low()));
    synchroniser.source.set(source);
    Style::of(domain).on(domain.clock(), synchroniser.settled.into())
}
