//! The signals and the circuit representation of `hdl-lang`. Users depend on that package, not on this one.

mod elaboration;
mod expansion;
pub mod ir;
mod lang;
pub mod report;

pub use lang::mistake::Mistake;
pub use lang::{annotate, width};
pub use lang::{fixed, reflect};

/// What a design needs in scope.
pub mod prelude {
    pub use hdl_macros::pat;
    pub use hdl_macros::{b, bundle, cat, d, h, hardware, module, sd};
    pub use hdl_macros::{hw_assert, hw_assume, hw_cover, hw_print, hw_println, hw_stop};

    pub use crate::ir::ReadUnderWrite;
    pub use crate::lang::analog::{Analog, InOut};
    pub use crate::lang::boolean::Bool;
    pub use crate::lang::boring::{drive, tap};
    pub use crate::lang::clock::{Clock, Reset};
    pub use crate::lang::data::Data;
    pub use crate::lang::domain::{Domain, allow_crossing};
    pub use crate::lang::enumeration::Enum;
    pub use crate::lang::external::external;
    pub use crate::lang::memory::{Memory, SyncMemory};
    pub use crate::lang::module::{Flip, Input, Module, Output, Param};
    pub use crate::lang::number::{DynSInt, DynUInt, SInt, UInt};
    pub use crate::lang::parameter::parameter;
    pub use crate::lang::reduction::{ReduceBools, ReduceTree, WideningSum};
    pub use crate::lang::state::{reg, reg_enable, reg_next, wire, wire_with};
    pub use crate::lang::target::{attribute, keep, rename};
    pub use crate::lang::value::DontCare;
    pub use crate::lang::vector::Vector;
    pub use crate::lang::width::clog2;
}

/// The types and traits behind the prelude's, for signatures that need to name them.
///
/// The traits are for bounds. Only this library and its attributes implement them.
pub mod types {
    #[doc(no_inline)]
    pub use num_bigint::{BigInt, BigUint};

    pub use crate::expansion::exports::Generator;
    pub use crate::lang::enumeration::Variants;
    pub use crate::lang::external::{External, ExternalParameter};
    pub use crate::lang::integer::{Amount, UnsizedInt};
    pub use crate::lang::memory::ReadWritePort;
    pub use crate::lang::number::{Signed, Unsigned};
    pub use crate::lang::target::Target;
    pub use crate::lang::value::{Drives, Initial, Value};
    pub use crate::lang::widening::Widens;
}

/// What the macros' expansions and the other crates of the package call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::elaboration::design::{Elaborated, elaborate};
    pub use crate::elaboration::import::import;
    pub use crate::expansion::exports::*;
}
