use hdl::prelude::*;

/// Counts enabled cycles from 0 to `N - 1`, then starts again.
#[module]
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
        const { assert!(N > 0, "a `Counter` counts from 0 to `N - 1`, so `N` must be at least 1") };
        let (count, wrap) = counter(self.enable, N);
        self.value.set(count);
        self.wrap.set(wrap);
    }
}

/// A [`Counter`] whose size is chosen at run time, built into the caller's module. Returns `(value, wrap)`.
///
/// It counts whenever `enable` is high, also when it is made inside a hardware `if`. An `n` of 0 is an error.
#[hardware]
#[track_caller]
pub fn counter(enable: Bool, n: usize) -> (UInt<{ clog2(n) }>, Bool) {
    if n == 0 {
        hdl::Mistake::new("a counter of 0 values")
            .help("it counts from 0 to `n - 1`, so `n` must be at least 1")
            .report();
    }
    if n <= 1 {
        return (0, enable);
    }
    let greatest: UInt<{ clog2(n) }> = n - 1;
    let next: UInt<{ clog2(n) }> = wire();
    let value = reg_enable(next, enable, 0);
    let last = value == greatest;
    next.set(if n.is_power_of_two() {
        value + 1
    } else if last {
        0
    } else {
        value + 1
    });
    (value, enable && last)
}
