use hdl::Mistake;
use hdl::prelude::*;

const NO_VALUES: &str = "a counter of 0 values";

/// Counts enabled cycles from 0 to `N - 1`, then starts again.
///
/// ```
/// # use hdl::prelude::*;
/// let (mut sim, dut) = Simulator::new(Counter::<3>::new).unwrap();
/// sim.poke(dut.enable, true);
/// sim.step(2);
/// sim.expect((dut.value, dut.wrap), (2, true));
/// ```
#[module]
#[derive(Debug)]
#[non_exhaustive]
pub struct Counter<const N: usize> {
    /// Counts this cycle.
    pub enable: Input<Bool>,
    /// The count, from a register that resets to 0.
    pub value: Output<UInt<{ clog2(N) }>>,
    /// High in the cycle that takes `value` back to 0. It follows `enable` at once.
    pub wrap: Output<Bool>,
}

#[hardware]
impl<const N: usize> Module for Counter<N> {
    fn build(&self) {
        if N == 0 {
            Mistake::at_instance(NO_VALUES).help("it counts from 0 to `N - 1`, so `N` must be at least 1").abort();
        }
        let (count, wrap) = counter(self.enable, N);
        self.value.set(count);
        self.wrap.set(wrap);
    }
}

/// A [`Counter`] whose size is chosen at run time, built into the caller's module. Returns `(value, wrap)`.
///
/// It counts whenever `enable` is high, also when it is made inside a hardware `if`. An `n` of 0 is an error.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Ticker {
///     period: Param<usize>,
///     tick: Output<Bool>,
/// }
///
/// impl Module for Ticker {
///     fn build(&self) {
///         self.tick.set(counter(true.into(), self.period).1);
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(|| Ticker::new(10)).unwrap();
/// assert_eq!(sim.step_until(20, |sim| sim.peek(dut.tick).to_bool()), 9);
/// ```
#[hardware]
#[track_caller]
pub fn counter(enable: Bool, n: usize) -> (UInt<{ clog2(n) }>, Bool) {
    if n == 0 {
        Mistake::new(NO_VALUES).help("it counts from 0 to `n - 1`, so `n` must be at least 1").report();
    }
    if n <= 1 {
        return (0, enable);
    }
    let next: UInt<{ clog2(n) }> = wire();
    let count = reg_enable(next, enable, 0);
    let last = count == n - 1;
    next.set(successor(count.fit(), n));
    (count, enable && last)
}

/// What follows `value` in a count from 0 to `n - 1`.
#[hardware]
#[track_caller]
pub(crate) fn successor(value: DynUInt, n: usize) -> DynUInt {
    if n == 1 {
        value
    } else if !n.is_power_of_two() && value == n - 1 {
        0
    } else {
        value + 1
    }
}
