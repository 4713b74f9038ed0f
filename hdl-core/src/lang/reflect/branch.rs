use crate::elaboration::site::Site;
use crate::elaboration::state;
use crate::lang::boolean::Bool;
use crate::lang::value::typed;

/// High while every hardware branch around the call is taken. Outside any, it is the constant `true`.
///
/// An instance works in every cycle, wherever it is made. With this, a generator can make one pause with its branch.
///
/// ```
/// # extern crate hdl_core as hdl;
/// # use hdl::prelude::*;
/// /// Counts the cycles in which its caller's branch is taken.
/// fn visits() -> UInt<8> {
///     let next: UInt<8> = wire();
///     let count = reg_enable(next, hdl::reflect::branch_condition(), 0);
///     next.set(count + 1);
///     count
/// }
/// ```
#[track_caller]
pub fn branch_condition() -> Bool {
    let site = Site::here();
    typed(&state::branch_condition(site), site)
}
