//! What the macros' expansions call.
//!
//! A macro sees no types, so these let rustc choose between a construct's Rust meaning and its hardware meaning.
//! There are two ways:
//!
//! - *At once*, by method lookup: an inherent method hides a trait's, and one that takes `self` hides one that needs
//!   a borrow. A type that is not inferred yet takes the first choice, so Rust's meaning comes first.
//! - *At the end of the function*, for what has no result: see [`probe`].

mod alternatives;
mod branching;
mod bundle;
mod checks;
mod comparison;
mod concatenation;
mod conversion;
mod destructuring;
mod generator;
mod kind;
mod lending;
mod matching;
mod member;
mod module;
mod ports;
mod printing;
mod probe;
mod simplify;
mod size;

pub mod exports {
    pub use hdl_macros::{DeriveBundle, DeriveModule};

    pub use super::alternatives::Alternatives;
    pub use super::branching::{Arms, Condition, Either, Test, chosen, unreachable};
    pub use super::bundle::{Pick, Picked, Spelling, encoding_width, enum_facts};
    pub use super::checks::{bit_in_range, integer_fits, same_width, slice_in_range, unchecked};
    pub use super::comparison::Pair;
    pub use super::concatenation::{Parts, part};
    pub use super::conversion::{Cast, Convert, Unspecified};
    pub use super::destructuring::{Opening, Route, Tested, any_like, bit_pattern};
    pub use super::generator::{Arity, BadValue, Flag, Generator, Parses, Texts};
    pub use super::kind::{Callee, Kind, Plain, Witness, itself, shifted};
    pub use super::lending::{alter, lend, lend_again};
    pub use super::matching::{Exactly, Held, Open, Subject};
    pub use super::member::Member;
    pub use super::module::{Instantiation, any, key};
    pub use super::printing::{Message, Shown};
    pub use super::probe::{assigned, check_argument, learn, name_field, name_part, named, repeated};
    pub use super::simplify::Simplify;
    pub use super::size::{Mentions, Size};
    pub use crate::elaboration::cases::Cases;
    pub use crate::elaboration::chain::Chain;
    pub use crate::elaboration::instance::Declaration;
    pub use crate::elaboration::interface::{Interface, Pin};
    pub use crate::elaboration::naming::{mark, name_context};
    pub use crate::elaboration::site::Site;
    pub use crate::elaboration::sizes::Sizes;
    pub use crate::elaboration::tree::{FieldInfo, Tree};
    pub use crate::ir::Check;
    pub use crate::lang::analog::undirected;
    pub use crate::lang::data::{Data, WidthOf};
    pub use crate::lang::enumeration::{Enum, Fieldless, Variants};
    pub use crate::lang::formula::*;
    pub use crate::lang::module::Module;
    pub use crate::lang::number::{SInt, Signed, UInt, Unsigned};
    pub use crate::lang::reflect::Ports;
    pub use crate::lang::shape::{Shape, Shaped};
    pub use crate::lang::value::{Drives, Facts, Fitting, Handle, Initial, Join, Value, Wiring};
    pub use crate::lang::vector::Vector;
    pub use crate::lang::width::{Calc, Dyn, Width, clog2};

    /// The later choices of each method lookup.
    pub mod choices {
        pub use super::super::branching::{
            JoinFirst as _, JoinNative as _, JoinRanges as _, JoinRest as _, TestSignal as _,
        };
        pub use super::super::comparison::{CompareLeft as _, CompareNative as _, CompareRight as _};
        pub use super::super::conversion::{
            CastNative as _, ConvertData as _, ConvertNative as _, UnspecifiedOther as _,
        };
        pub use super::super::destructuring::{LensOther as _, LensSpecial as _};
        pub use super::super::kind::{
            CalleeOther as _, KindModule as _, KindOther as _, KindSignal as _, KindWiring as _,
        };
        pub use super::super::matching::{HeldOther as _, SubjectOther as _, SubjectSignal as _};
        pub use super::super::printing::ShownNative as _;
        pub use super::super::simplify::Unsimplified as _;
    }
}
