//! What a register file needs of a bus.

use hdl::prelude::*;

/// A bus that a [`RegisterFile`](super::RegisterFile) can serve: [`AxiLite`](super::AxiLite) or [`Apb`](super::Apb).
///
/// A peripheral with a port `Input<B>`, where `B: Bus`, works on both. No other type can implement it.
pub trait Bus: Data + Protocol {}

pub trait Protocol {
    #[doc(hidden)]
    const __WORD_BITS: usize;

    /// Drives the subordinate's side of the bus.
    #[doc(hidden)]
    fn __serve(self) -> Access;
}

/// Reads and writes that take one cycle each. Both may happen in the same one.
#[derive(Clone, Copy)]
pub struct Access {
    pub(super) write: Direction,
    pub(super) read: Direction,
    /// One bit for each byte that is written.
    pub(super) strobes: DynUInt,
}

#[derive(Clone, Copy)]
pub(super) struct Direction {
    pub(super) active: Bool,
    pub(super) address: DynUInt,
    /// For a read, the register file drives it.
    pub(super) data: DynUInt,
    /// The register file drives it.
    pub(super) mapped: Bool,
}
