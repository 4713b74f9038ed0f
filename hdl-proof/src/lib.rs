//! The proofs of `hdl-lang`. Users depend on that package, not on this one.

#[macro_use]
mod examples;

mod btor2;
mod design;
mod encode;
mod findings;
mod miter;
mod options;
mod replay;
mod report;
mod run;
mod search;
mod smt;
mod spelling;
mod system;
mod terms;
mod twins;

pub use btor2::btor2;
pub use design::Design;
pub use options::ProofOptions;
pub use report::{ProofReport, Verdict};
pub use search::{check, check_equivalent};
