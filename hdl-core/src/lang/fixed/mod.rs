//! Fixed-point numbers and intervals. Their arithmetic is exact; a bit is dropped only by a method that says how.
//!
//! ```
//! use hdl::fixed::Fixed;
//! use hdl::prelude::*;
//!
//! #[hardware]
//! fn amplify(sample: Fixed<8, 6>, gain: Fixed<8, 4>) -> Fixed<8, 6> {
//!     (sample * gain).round(6).clip(sample)
//! }
//! assert_eq!(amplify(0.25.into(), 2.5.into()).to_f64(), 0.625);
//! assert_eq!(amplify((-1.5).into(), 2.5.into()).to_f64(), -2.0);
//! ```

mod arithmetic;
mod limits;
mod operand;
mod types;

pub use limits::{Limits, RangeOf};
pub use operand::{Operand, Real};
pub use types::{DynInterval, Fixed, Interval};
