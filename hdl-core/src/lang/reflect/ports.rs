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
/// # extern crate hdl_core as hdl;
/// # use hdl::prelude::*;
/// use hdl::reflect::{Ports, ports};
///
/// fn pin_count(module: &impl Ports) -> usize {
///     ports(module).iter().map(|port| port.width()).sum()
/// }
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
/// # extern crate hdl_core as hdl;
/// # use hdl::prelude::*;
/// use hdl::reflect::{Direction, Ports, flat_ports};
///
/// fn tie_off(instance: &impl Ports) {
///     for input in flat_ports(instance).iter().filter(|port| port.direction() == Some(Direction::Input)) {
///         input.pack().set(0);
///     }
/// }
/// ```
pub fn flat_ports(module: &impl Ports) -> Vec<Part> {
    ports(module).iter().flat_map(Part::leaves).collect()
}
