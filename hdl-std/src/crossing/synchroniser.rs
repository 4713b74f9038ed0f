use hdl::Mistake;
use hdl::prelude::*;

/// The usual number of stages, and the least.
pub(super) const STAGES: usize = 2;
const WHY_STAGES: &str = "the first stage can be metastable, so only another stage may read it";

/// Brings a level from any domain, or from a pin, into the domain in force.
///
/// | | |
/// | --- | --- |
/// | Latency | `stages` edges. On a chip it is one more where `level` changes close to an edge. |
/// | Combinational paths | None. |
/// | Reset | Every stage takes `reset_value`. In a domain without a reset, `settled` is sound after `stages` edges. |
/// | Timing constraints | A false path, or a maximum delay, to the data input of `stage_0`. |
///
/// `level` must come straight from a register or a pin, since logic can glitch, and hold each level for more than a
/// period of this clock. Two bits that change together may arrive a cycle apart, so a word needs
/// `Crossing::queue`.
///
/// The stages are named `stage_0` and up. They have `(* ASYNC_REG = "TRUE" *)`, and no pass merges or removes them.
///
/// ```
/// use hdl::crossing::Synchroniser;
/// use hdl::prelude::*;
///
/// let (mut sim, dut) = Simulator::new(|| Synchroniser::builder().stages(3).reset_value(true).instantiate())?;
/// sim.reset();
/// sim.poke(dut.level, false);
/// assert_eq!(sim.step_until(10, |sim| !sim.peek(dut.settled).to_bool()), 3);
/// # Ok::<(), hdl::Error>(())
/// ```
#[module]
#[derive(Debug)]
#[non_exhaustive]
pub struct Synchroniser {
    /// The number of registers, at least 2. Each one more gives a metastable value another period to settle.
    #[default(STAGES)]
    pub stages: Param<usize>,
    /// What `settled` is after a reset.
    #[default(false)]
    pub reset_value: Param<bool>,
    /// The level, in any domain.
    pub level: Input<Bool>,
    /// The level, in this domain.
    pub settled: Output<Bool>,
}

#[hardware]
impl Module for Synchroniser {
    fn build(&self) {
        if self.stages < STAGES {
            Mistake::at_instance(too_few(self.stages)).note(WHY_STAGES).report();
        }
        self.settled.set(chain(allow_crossing(self.level), self.stages.max(STAGES), self.reset_value));
    }
}

/// `level` in the domain in force, through a [`Synchroniser`] of 2 stages that resets to low.
///
/// ```
/// use hdl::crossing::synchronise;
/// use hdl::prelude::*;
///
/// #[module]
/// struct Button {
///     pin: Input<Bool>,
///     pressed: Output<Bool>,
/// }
///
/// impl Module for Button {
///     fn build(&self) {
///         self.pressed.set(synchronise(self.pin));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(Button::new)?;
/// sim.poke(dut.pin, true);
/// assert_eq!(sim.step_until(10, |sim| sim.peek(dut.pressed).to_bool()), 2);
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn synchronise(level: Bool) -> Bool {
    let synchroniser = Synchroniser::new();
    synchroniser.level.set(level);
    synchroniser.settled
}

/// A synchroniser for each bit of a register that changes in one bit at a time.
#[hardware]
pub(super) fn synchronise_code(code: DynUInt, stages: usize, name: &str) -> DynUInt {
    let bits = (0..code.width()).map(|bit| {
        let synchroniser = Synchroniser::builder().stages(stages).instantiate();
        rename(&synchroniser, format!("{name}_{bit}"));
        synchroniser.level.set(code[bit]);
        synchroniser.settled
    });
    Vector::from_iter(bits).pack()
}

pub(super) fn chain(input: Bool, stages: usize, reset_value: bool) -> Bool {
    (0..stages).fold(input, |previous, number| {
        let has_reset = Domain::current().has_reset();
        let stage = if has_reset { reg_next(previous, reset_value) } else { reg_next(previous, DontCare) };
        rename(stage, format!("stage_{number}"));
        attribute(stage, r#"ASYNC_REG = "TRUE""#);
        stage
    })
}

/// Reports too few, and gives a number that can be built.
#[track_caller]
pub(super) fn checked_stages(stages: usize) -> usize {
    if stages < STAGES {
        Mistake::new(too_few(stages)).note(WHY_STAGES).report();
    }
    stages.max(STAGES)
}

fn too_few(stages: usize) -> String {
    format!("a synchroniser needs at least {STAGES} stages, but this has {stages}")
}
