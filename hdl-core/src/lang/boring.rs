//! Reaches signals deep in the hierarchy.

use super::data::Data;
use super::reflect::Ports;
use super::target::whereabouts;
use super::value::{Initial, typed};
use crate::elaboration::boring::{self, Request};
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::ir::Type;

fn expected<T: Data>(like: &Tree) -> Option<Type> {
    T::shape(&Sizes::ambient(), like).ok()
}

/// The value of a signal inside `instance`, at any depth. Each module on the way gets an output for it, in this
/// instance only.
///
/// `path` has the names of instances, then that of a signal, then its fields and elements: `"fetch.slots[2].valid"`.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Core {}
/// # #[hardware] impl Module for Core { fn build(&self) { let pc: UInt<8> = reg(0); pc.set(pc + 4); } }
/// # #[module] struct Top { trace: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let core = Core::new();
/// self.trace.set(tap::<UInt<8>>(&core, "pc"));
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.reset();
/// sim.step(2);
/// sim.expect(dut.trace, 8);
/// ```
///
/// A path that leads nowhere, and a signal that is no `T`, are elaboration errors.
#[track_caller]
pub fn tap<T: Data>(instance: &impl Ports, path: &str) -> T {
    let site = Site::here();
    typed(&boring::tap(&Request { instance: whereabouts(instance), path, expected: &expected::<T>, site }), site)
}

/// Sets a signal inside `instance`, at any depth, as if by a last `set` in its own module. Each module on the way gets
/// an input for it, in this instance only. Under a hardware `if`, the module's own value holds on the other paths.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Core {}
/// # #[hardware] impl Module for Core { fn build(&self) { let pc: UInt<8> = reg(0); pc.set(pc + 4); } }
/// # #[module] struct Top { jump: Input<Bool>, address: Input<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let core = Core::new();
/// if self.jump {
///     drive(&core, "pc", self.address);
/// }
/// # keep(tap::<UInt<8>>(&core, "pc"));
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke((dut.jump, dut.address), (true, 40));
/// sim.step(1);
/// assert_eq!(sim.peek_path("core.pc").unwrap().to_u64(), 40);
/// ```
///
/// The path and its errors are those of [`tap`]. The signal must be a wire, a register or a port.
#[track_caller]
pub fn drive<T: Data>(instance: &impl Ports, path: &str, value: impl Initial<T>) {
    let request = Request { instance: whereabouts(instance), path, expected: &expected::<T>, site: Site::here() };
    boring::drive(&request, &value.to_tree());
}
