use crate::elaboration::site::Site;
use crate::elaboration::state;
use crate::lang::boolean::Bool;
use crate::lang::value::typed;

/// High while every hardware branch around the call is taken. Outside any, it is the constant `true`.
///
/// An instance works in every cycle, wherever it is made. With this, a generator can make one pause with its branch.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { busy: Input<Bool>, y: Output<Bool> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// self.y.set(false);
/// if self.busy {
///     self.y.set(reg_next(hdl::reflect::branch_condition(), false));
/// }
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.reset();
/// sim.step(1);
/// sim.poke(dut.busy, true);
/// sim.expect(dut.y, false);
/// sim.step(1);
/// sim.expect(dut.y, true);
/// ```
#[track_caller]
pub fn branch_condition() -> Bool {
    let site = Site::here();
    typed(&state::branch_condition(site), site)
}
