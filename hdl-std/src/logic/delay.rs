use hdl::prelude::*;
use hdl::types::Drives;

/// `value` as it was `stages` enabled cycles ago.
///
/// Each stage is a register that starts at `reset_value`, or has no reset for `DontCare`, and moves while `enable` is
/// high. No path is combinational, but with 0 stages the result is `value` itself.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Delay {
///     sample: Input<UInt<8>>,
///     late: Output<UInt<8>>,
/// }
///
/// #[hardware]
/// impl Module for Delay {
///     fn build(&self) {
///         self.late.set(hdl::logic::shift_register(self.sample, 3, true, 0));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(Delay::new).unwrap();
/// sim.reset();
/// sim.poke(dut.sample, 7);
/// assert_eq!(sim.step_until(10, |sim| sim.peek(dut.late).to_u64() == 7), 3);
/// ```
#[track_caller]
pub fn shift_register<T: Data>(value: T, stages: usize, enable: impl Drives<Bool>, reset_value: impl Drives<T>) -> T {
    shift_taps(value, stages, enable, reset_value)[stages]
}

/// A [`shift_register`] with all its `stages + 1` taps. Tap `k` is `value` as it was `k` enabled cycles ago, so tap 0
/// is `value` itself.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Debounce {
///     button: Input<Bool>,
///     pressed: Output<Bool>,
/// }
///
/// #[hardware]
/// impl Module for Debounce {
///     fn build(&self) {
///         let history = hdl::logic::shift_taps(self.button, 4, true, false);
///         self.pressed.set(history.pack().all());
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(Debounce::new).unwrap();
/// sim.reset();
/// sim.poke(dut.button, true);
/// assert_eq!(sim.step_until(10, |sim| sim.peek(dut.pressed).to_bool()), 4);
/// ```
#[hardware]
#[track_caller]
pub fn shift_taps<T: Data>(
    value: T,
    stages: usize,
    enable: impl Drives<Bool>,
    reset_value: impl Drives<T>,
) -> Vector<T> {
    let mut taps = vec![value];
    for index in 0..stages {
        let stage = reg_enable(taps[index], &enable, &reset_value);
        taps.push(stage);
    }
    taps.into()
}

/// High in a cycle where `level` is high, and was low in the one before.
///
/// The result follows `level` at once. One register holds the level before, which is `reset_value` after a reset: give
/// the idle level. `level` must be of this clock domain.
///
/// ```
/// # use hdl::prelude::*;
/// use hdl::logic::{changed, fell, rose};
///
/// #[module]
/// struct Edges {
///     line: Input<Bool>,
///     edges: Output<[Bool; 3]>,
/// }
///
/// #[hardware]
/// impl Module for Edges {
///     fn build(&self) {
///         self.edges.set([rose(self.line, false), fell(self.line, false), changed(self.line, false)]);
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(Edges::new).unwrap();
/// sim.reset();
/// sim.poke(dut.line, true);
/// sim.expect(dut.edges, [true, false, true]);
/// sim.step(1);
/// sim.expect(dut.edges, [false; 3]);
/// ```
#[hardware]
#[track_caller]
pub fn rose(level: Bool, reset_value: impl Drives<Bool>) -> Bool {
    let previous = reg_next(level, reset_value);
    level && !previous
}

/// High in a cycle where `level` is low, and was high in the one before. The rest is as for [`rose`].
///
/// ```
/// # use hdl::{logic::*, prelude::*};
/// # #[module]
/// # struct Top { line: Input<Bool>, start: Output<Bool> }
/// # #[hardware]
/// # impl Module for Top {
/// #     fn build(&self) {
/// self.start.set(fell(self.line, true));
/// #     }
/// # }
///
/// // In its test:
/// # let (mut sim, dut) = Simulator::new(Top::new)?;
/// sim.reset();
/// sim.expect((dut.line, dut.start), (false, true));
/// sim.step(1);
/// sim.expect(dut.start, false);
/// # Ok::<(), hdl::Error>(())
/// ```
#[hardware]
#[track_caller]
pub fn fell(level: Bool, reset_value: impl Drives<Bool>) -> Bool {
    let previous = reg_next(level, reset_value);
    !level && previous
}

/// High in a cycle where any data differs from what it was in the one before. The rest is as for [`rose`].
///
/// ```
/// # use hdl::{logic::*, prelude::*};
/// # #[module]
/// # struct Top { mode: Input<UInt<4>>, is_new: Output<Bool> }
/// # #[hardware]
/// # impl Module for Top {
/// #     fn build(&self) {
/// self.is_new.set(changed(self.mode, 0));
/// #     }
/// # }
///
/// // In its test:
/// # let (mut sim, dut) = Simulator::new(Top::new)?;
/// sim.poke(dut.mode, 3);
/// sim.expect(dut.is_new, true);
/// sim.step(1);
/// sim.expect(dut.is_new, false);
/// # Ok::<(), hdl::Error>(())
/// ```
#[hardware]
#[track_caller]
pub fn changed<T: Data>(value: T, reset_value: impl Drives<T>) -> Bool {
    let previous = reg_next(value, reset_value);
    value != previous
}
