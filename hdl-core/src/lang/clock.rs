use super::boolean::{Bool, one_bit};
use super::value::Drives;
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

macro_rules! conversions {
    ($($from:ident => $to:ident $ty:expr;)*) => {$(
        /// The same wire.
        impl From<$from> for $to {
            fn from(bit: $from) -> Self {
                Self(bit.0.retyped($ty))
            }
        }
    )*};
}

conversions! {
    Bool => Clock Type::CLOCK;
    Bool => Reset Type::BOOL;
    Clock => Bool Type::BOOL;
    Reset => Bool Type::BOOL;
}

#[diagnostic::do_not_recommend]
impl Drives<Reset> for Bool {}
#[diagnostic::do_not_recommend]
impl Drives<Reset> for bool {}
