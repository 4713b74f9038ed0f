//! Wires and registers.

use super::boolean::Bool;
use super::data::Data;
use super::shape;
use super::value::{Drives, Initial, ground, typed};
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::elaboration::{drive, state};
use crate::ir::Type;

fn type_like<T: Data>(like: &Tree, what: &str, site: Site) -> Type {
    shape::require(T::shape(&Sizes::ambient(), like), what, site)
}

/// A wire. It must be driven on every path, and can be read before it is.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { a: Input<UInt<8>>, b: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let larger: UInt<8> = wire();
/// self.y.set(larger);
/// if self.a > self.b { larger.set(self.a) } else { larger.set(self.b) }
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke((dut.a, dut.b), (3, 9));
/// sim.expect(dut.y, 9);
/// ```
#[track_caller]
pub fn wire<T: Data>() -> T {
    let site = Site::here();
    typed(&state::wire(type_like::<T>(&Tree::DontCare, "this wire", site), site), site)
}

/// A wire that has the value `default` wherever no later `set` is in force.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let limited = wire_with(self.a);
/// if self.a > 100 {
///     limited.set(100);
/// }
/// self.y.set(limited);
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke(dut.a, 200);
/// sim.expect(dut.y, 100);
/// ```
#[track_caller]
pub fn wire_with<T: Data>(default: impl Initial<T>) -> T {
    let (site, default) = (Site::here(), default.to_tree());
    let wire = state::wire(type_like::<T>(&default, "this wire", site), site);
    drive::set(&wire, &default, site);
    typed(&wire, site)
}

/// A register. At each rising clock edge it takes the value of the last `set` in force, and without one keeps its own.
///
/// `reg(DontCare)` has no reset. A register that is never set is an elaboration error.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { enable: Input<Bool>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let count: UInt<8> = reg(0);
/// if self.enable {
///     count.set(count + 1);
/// }
/// self.y.set(count);
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.reset();
/// sim.poke(dut.enable, true);
/// sim.step(3);
/// sim.expect(dut.y, 3);
/// ```
#[track_caller]
pub fn reg<T: Data>(reset_value: impl Initial<T>) -> T {
    let (site, reset_value) = (Site::here(), reset_value.to_tree());
    typed(&state::register(type_like::<T>(&reset_value, "this register", site), &reset_value, None, site), site)
}

/// `value`, one cycle later. It follows `value` in every cycle, also when it is made inside a hardware `if`.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// self.y.set(reg_next(self.a, 0));
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.reset();
/// sim.poke(dut.a, 7);
/// sim.expect(dut.y, 0);
/// sim.step(1);
/// sim.expect(dut.y, 7);
/// ```
#[track_caller]
pub fn reg_next<T: Data>(value: T, reset_value: impl Drives<T>) -> T {
    follower(value, None, &reset_value.to_tree(), Site::here())
}

/// `value` as it was at the last clock edge where `enable` was high.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { load: Input<Bool>, a: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// self.y.set(reg_enable(self.a, self.load, 0));
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke((dut.a, dut.load), (7, true));
/// sim.step(1);
/// sim.poke((dut.a, dut.load), (9, false));
/// sim.step(1);
/// sim.expect(dut.y, 7);
/// ```
#[track_caller]
pub fn reg_enable<T: Data>(value: T, enable: impl Drives<Bool>, reset_value: impl Drives<T>) -> T {
    follower(value, Some(Bool(ground(&enable))), &reset_value.to_tree(), Site::here())
}

fn follower<T: Data>(value: T, enable: Option<Bool>, reset_value: &Tree, site: Site) -> T {
    let value = value.to_tree();
    let register = state::register(type_like::<T>(&value, "this register", site), reset_value, Some(&value), site);
    state::follow(&register, &value, enable.map(|enable| enable.0), site);
    typed(&register, site)
}
