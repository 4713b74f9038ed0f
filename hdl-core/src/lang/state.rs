//! Wires and registers.

use super::boolean::Bool;
use super::data::Data;
use super::integer::ground;
use super::shape;
use super::value::{Drives, Initial, typed};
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
/// # extern crate hdl_core as hdl;
/// # use hdl::prelude::*;
/// # #[hardware]
/// # fn example(a: UInt<8>, b: UInt<8>) {
/// let larger: UInt<8> = wire();
/// if a > b { larger.set(a) } else { larger.set(b) }
/// # }
/// ```
#[track_caller]
pub fn wire<T: Data>() -> T {
    let site = Site::here();
    typed(&state::wire(type_like::<T>(&Tree::DontCare, "this wire", site), site), site)
}

/// A wire that has the value `default` wherever no later `set` is in force.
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
/// # extern crate hdl_core as hdl;
/// # use hdl::prelude::*;
/// # #[hardware]
/// # fn example(enable: Bool) {
/// let count: UInt<8> = reg(0);
/// if enable {
///     count.set(count + 1);
/// }
/// # }
/// ```
#[track_caller]
pub fn reg<T: Data>(reset_value: impl Initial<T>) -> T {
    let (site, reset_value) = (Site::here(), reset_value.to_tree());
    typed(&state::register(type_like::<T>(&reset_value, "this register", site), &reset_value, None, site), site)
}

/// `value`, one cycle later. It follows `value` in every cycle, also when it is made inside a hardware `if`.
#[track_caller]
pub fn reg_next<T: Data>(value: T, reset_value: impl Drives<T>) -> T {
    follower(value, None, &reset_value.to_tree(), Site::here())
}

/// `value` as it was at the last clock edge where `enable` was high.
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
