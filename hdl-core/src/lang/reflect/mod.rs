//! Looks into values whose types a generator does not know.
//!
//! ```
//! use hdl::prelude::*;
//! use hdl::reflect::Part;
//!
//! #[bundle]
//! struct Bus {
//!     lanes: [UInt<4>; 2],
//!     stall: Flip<Bool>,
//! }
//!
//! let leaves = Part::of(Bus::unpack(0)).leaves();
//! let listed = Vec::from_iter(leaves.iter().map(|leaf| (leaf.path(), leaf.width(), leaf.is_flipped())));
//! assert_eq!(listed, [("lanes[0]", 4, false), ("lanes[1]", 4, false), ("stall", 1, true)]);
//! ```

mod branch;
mod by_name;
mod comparison;
mod leafwise;
mod part;
mod ports;

pub use branch::branch_condition;
pub use by_name::connect_by_name;
pub use comparison::{Difference, Pair, same_alignment, same_type, zip};
pub use leafwise::leafwise;
pub use part::{Direction, Kind, Part};
pub use ports::{Ports, flat_ports, ports};
