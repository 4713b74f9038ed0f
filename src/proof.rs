#![doc = include_str!("../docs/proofs.md")]

use hdl_core::__private::Site;
use hdl_proof::Design;
pub use hdl_proof::{ProofOptions, ProofReport, Verdict};

use crate::Result;
use crate::entry::once;

/// Proves a design's assertions, and reaches its covers. Any verdict but [`Verdict::Proved`] is an error.
///
/// `top` is any function or closure that instantiates one module.
#[track_caller]
pub fn prove<M>(top: impl FnOnce() -> M) -> Result<()> {
    prove_with(top, &ProofOptions::default())
}

/// As [`prove`], with options.
#[track_caller]
pub fn prove_with<M>(top: impl FnOnce() -> M, options: &ProofOptions) -> Result<()> {
    check(top, options)?.into_result()
}

/// Proves that two designs give the same outputs. Any verdict but [`Verdict::Proved`] is an error.
#[track_caller]
pub fn prove_equivalent<L, R>(left: impl FnOnce() -> L, right: impl FnOnce() -> R) -> Result<()> {
    prove_equivalent_with(left, right, &ProofOptions::default())
}

/// As [`prove_equivalent`], with options.
#[track_caller]
pub fn prove_equivalent_with<L, R>(
    left: impl FnOnce() -> L,
    right: impl FnOnce() -> R,
    options: &ProofOptions,
) -> Result<()> {
    check_equivalent(left, right, options)?.into_result()
}

/// As [`prove_with`], with any verdict in the report.
///
/// The error is for a design that is wrong, has nothing to prove or cannot be modelled, and for a solver that is
/// missing or misbehaves.
#[track_caller]
pub fn check<M>(top: impl FnOnce() -> M, options: &ProofOptions) -> Result<ProofReport> {
    hdl_proof::check(design(top)?, options)
}

/// As [`prove_equivalent_with`], with any verdict in the report. The errors are those of [`check`].
#[track_caller]
pub fn check_equivalent<L, R>(
    left: impl FnOnce() -> L,
    right: impl FnOnce() -> R,
    options: &ProofOptions,
) -> Result<ProofReport> {
    hdl_proof::check_equivalent([design(left)?, design(right)?], options)
}

/// A design and its assertions in BTOR2, for another model checker. It needs no solver.
#[track_caller]
pub fn btor2<M>(top: impl FnOnce() -> M) -> Result<String> {
    hdl_proof::btor2(design(top)?, true)
}

#[track_caller]
fn design<M>(top: impl FnOnce() -> M) -> Result<Design> {
    Design::elaborate(&mut once(top), Site::here())
}
