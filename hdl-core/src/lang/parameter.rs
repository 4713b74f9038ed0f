//! Constants that whoever instantiates the Verilog can choose.

use super::data::Data;
use super::value::Drives;
use crate::elaboration::parameter::declare;
use crate::elaboration::site::Site;

/// Makes an input of the module being built a Verilog `parameter`, or a VHDL generic. Its name is written in capitals.
///
/// ```
/// # use hdl::prelude::*;
/// #[module]
/// struct Alarm {
///     limit: Input<UInt<8>>,
///     level: Input<UInt<8>>,
///     ringing: Output<Bool>,
/// }
///
/// #[hardware]
/// impl Module for Alarm {
///     fn build(&self) {
///         parameter(self.limit, 200);
///         self.ringing.set(self.level > self.limit);
///     }
/// }
///
/// assert!(hdl::verilog(Alarm::new).unwrap().contains("LIMIT = 8'd200"));
/// ```
///
/// A parent leaves it alone, or sets it to a constant or to a parameter of its own. Anything else is an error.
#[track_caller]
pub fn parameter<T: Data>(input: T, default: impl Drives<T>) {
    declare(&input.to_tree(), &default.to_tree(), Site::here());
}
