//! Designs that several examples in the docs share, as their hidden lines.

/// Counts the cycles of `slow` in `ticks`, beside a `Counter` on the main clock.
macro_rules! two_clocks {
    () => {
        "# use hdl::prelude::*;
# #[module]
# struct TwoClocks { slow: Input<Clock>, ticks: Output<UInt<4>> }
# impl Module for TwoClocks {
#     fn build(&self) {
#         Counter::<2>::new().enable.set(true);
#         self.ticks.set(Domain::new(self.slow).reset(false).scope(|| counter(true.into(), 16).0));
#     }
# }"
    };
}

/// Has the ports `d` and `q` of an external `vendor_flop`, whose clock is `clk` and whose parameter `INIT` is 9.
macro_rules! external_flop {
    () => {
        r#"# use hdl::prelude::*;
# #[module]
# struct Flop { clk: Input<Clock>, d: Input<UInt<8>>, q: Output<UInt<8>> }
# impl Module for Flop {
#     fn build(&self) { external("vendor_flop").parameter("INIT", 9); }
# }
# #[module]
# struct Top { d: Input<UInt<8>>, q: Output<UInt<8>> }
# impl Module for Top {
#     fn build(&self) {
#         let flop = Flop::new();
#         (flop.clk, flop.d, self.q).set((Domain::current().clock(), self.d, flop.q));
#     }
# }"#
    };
}
