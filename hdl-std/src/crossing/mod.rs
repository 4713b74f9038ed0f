//! Safe ways from one clock domain into another.
//!
//! | to carry | use |
//! | --- | --- |
//! | A level of one bit | [`Synchroniser`], [`synchronise`] |
//! | A reset | [`synchronise_reset`] |
//! | An event | [`Crossing::pulse`] |
//! | Data | [`Crossing::queue`] |
//!
//! Each works in any [`Domain`](hdl::prelude::Domain), and passes the check of crossings without `allow_crossing`. A
//! side that is used from the wrong domain is still an error.

mod ends;
mod gray_pointer;
mod pulse;
mod queue;
mod reset;
mod style;
mod synchroniser;

pub use ends::Crossing;
pub use pulse::Pulse;
pub use reset::synchronise_reset;
pub use synchroniser::{Synchroniser, synchronise};
