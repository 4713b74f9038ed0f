//! Parts that shape a [`Decoupled`](crate::Decoupled) or a [`Valid`](crate::Valid) stream.
//!
//! Most are methods of those two, so that they chain. The functions here are for a number of streams that is chosen
//! at run time.

mod branches;
mod buffers;
pub(crate) mod instances;
mod items;
mod widths;

pub use branches::{demultiplex, fork, join};

use hdl::prelude::*;

/// A register with no reset. It takes its sizes from a value, so it holds data of any mix of run-time widths.
#[track_caller]
fn register_like<T: Data>(model: T) -> T {
    reg_enable(model, false, DontCare)
}
