use super::boolean::one_bit;
use crate::elaboration::raw::Raw;
use crate::ir::Type;

/// A clock. A module that declares `clock: Input<Clock>` uses that port for its registers, and gets no other.
#[derive(Clone, Copy)]
pub struct Clock(pub(crate) Raw);

/// A synchronous, active-high reset. A module that declares `reset: Input<Reset>` uses that port for its registers,
/// and gets no other.
#[derive(Clone, Copy)]
pub struct Reset(pub(crate) Raw);

one_bit!(Clock, Type::CLOCK);
one_bit!(Reset, Type::BOOL);
