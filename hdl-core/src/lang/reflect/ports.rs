use super::part::{Direction, Part};
use crate::elaboration::site::Site;
use crate::elaboration::tree::Tree;

/// A `#[module]` struct.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a module", note = "`Part::of` looks into data")]
pub trait Ports {
    /// Visits each port: its name, whether it is an input, and its signals.
    #[doc(hidden)]
    fn __visit_ports(&self, visit: &mut dyn FnMut(&'static str, bool, Tree));

    /// The place of the struct.
    #[doc(hidden)]
    fn __declaration(&self) -> Site;
}

/// The ports that a module declares, in order. Each has its name for a path.
///
/// `module` is an instance, `self` in `build`, or the top that a simulator returned.
///
/// ```
/// # use hdl::prelude::*;
/// let (_, counter) = Simulator::new(Counter::<10>::new).unwrap();
/// let widths = Vec::from_iter(hdl::reflect::ports(&counter).iter().map(|port| port.width()));
/// assert_eq!(widths, [1, 4, 1]);
/// ```
pub fn ports(module: &impl Ports) -> Vec<Part> {
    let mut ports = Vec::new();
    module.__visit_ports(&mut |name, is_input, tree| {
        let declared = Some(if is_input { Direction::Input } else { Direction::Output });
        ports.push(Part { tree, path: name.into(), step: name.into(), flipped: false, declared });
    });
    ports
}

/// The leaves of all the [`ports`], each with the direction that its flips give it.
///
/// ```
/// # use hdl::prelude::*;
/// # use hdl::reflect::{Direction, flat_ports};
/// # #[module] struct Top {  }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let fifo = Queue::<UInt<8>, 2>::new();
/// for input in flat_ports(&fifo).iter().filter(|port| port.direction() == Some(Direction::Input)) {
///     input.pack().set(0);
/// }
/// # } }
/// # hdl::verilog(Top::new).unwrap();
/// ```
pub fn flat_ports(module: &impl Ports) -> Vec<Part> {
    ports(module).iter().flat_map(Part::leaves).collect()
}
