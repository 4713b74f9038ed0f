//! A design that the examples in the docs share, as their hidden lines.

/// `Timer::new(limit)` counts from 0 to 100 and stays there, and asserts that the count is below `limit`.
macro_rules! timer {
    () => {
        "# use hdl::{prelude::*, proof::*};
# #[module]
# struct Timer { limit: Param<u8> }
# #[hardware]
# impl Module for Timer {
#     fn build(&self) {
#         let count: UInt<8> = reg(0);
#         count.set(count + (count != 100) as UInt<8>);
#         hw_assert!(count < self.limit);
#     }
# }"
    };
}
