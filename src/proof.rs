#![doc = include_str!("../docs/proofs.md")]

use hdl_core::__private::Site;
use hdl_proof::Design;
pub use hdl_proof::{ProofOptions, ProofReport, Verdict};

use crate::Result;
use crate::entry::once;

/// Proves a design's assertions, and reaches its covers. `top` is any function or closure that instantiates one module.
///
/// The error is for any verdict but [`Verdict::Proved`], and for all that [`check`] has one for.
///
/// ```no_run
/// # use hdl::{prelude::*, proof::*};
/// #[module]
/// struct Digit;
///
/// #[hardware]
/// impl Module for Digit {
///     fn build(&self) {
///         hw_assert!(counter(true.into(), 10).0 < 10);
///     }
/// }
///
/// assert!(prove(Digit::new).is_ok());
/// ```
#[track_caller]
pub fn prove<M>(top: impl FnOnce() -> M) -> Result<()> {
    prove_with(top, &ProofOptions::default())
}

/// As [`prove`], with options.
///
/// ```no_run
/// # use hdl::{prelude::*, proof::*};
/// # #[module]
/// # struct Digit;
/// # #[hardware]
/// # impl Module for Digit {
/// #     fn build(&self) {
/// #         hw_assert!(counter(true.into(), 10).0 < 10);
/// #     }
/// # }
/// assert!(prove_with(Digit::new, &ProofOptions::default().depth(100)).is_ok());
/// ```
#[track_caller]
pub fn prove_with<M>(top: impl FnOnce() -> M, options: &ProofOptions) -> Result<()> {
    check(top, options)?.into_result()
}

/// Proves that two designs give the same outputs, in every cycle after the first reset.
///
/// The error is for any verdict but [`Verdict::Proved`], and for all that [`check_equivalent`] has one for.
///
/// ```no_run
/// # use hdl::{prelude::*, proof::*};
/// let queue = |pipe| move || Queue::<UInt<8>, 2>::builder().pipe(pipe).instantiate();
/// assert!(prove_equivalent(queue(false), Queue::<UInt<8>, 2>::new).is_ok());
/// assert!(prove_equivalent(queue(false), queue(true)).is_err());
/// ```
#[track_caller]
pub fn prove_equivalent<L, R>(left: impl FnOnce() -> L, right: impl FnOnce() -> R) -> Result<()> {
    prove_equivalent_with(left, right, &ProofOptions::default())
}

/// As [`prove_equivalent`], with options.
///
/// ```no_run
/// # use hdl::{prelude::*, proof::*};
/// let error = prove_equivalent_with(Counter::<50>::new, Counter::<51>::new, &ProofOptions::default().depth(60));
/// assert!(error.unwrap_err().to_string().contains("the designs differ"));
/// ```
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
///
/// ```no_run
/// # use hdl::{prelude::*, proof::*};
/// # #[module]
/// # struct Digit;
/// # #[hardware]
/// # impl Module for Digit {
/// #     fn build(&self) {
/// #         hw_assert!(counter(true.into(), 10).0 < 10);
/// #     }
/// # }
/// assert_eq!(check(Digit::new, &ProofOptions::default())?.verdict(), Verdict::Proved);
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn check<M>(top: impl FnOnce() -> M, options: &ProofOptions) -> Result<ProofReport> {
    hdl_proof::check(design(top)?, options)
}

/// As [`prove_equivalent_with`], with any verdict in the report.
///
/// The errors are those of [`check`], and for ports that differ and for external modules.
///
/// ```no_run
/// # use hdl::{prelude::*, proof::*};
/// let report = check_equivalent(Counter::<5>::new, Counter::<6>::new, &ProofOptions::default())?;
/// assert_eq!(report.verdict(), Verdict::Refuted);
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn check_equivalent<L, R>(
    left: impl FnOnce() -> L,
    right: impl FnOnce() -> R,
    options: &ProofOptions,
) -> Result<ProofReport> {
    hdl_proof::check_equivalent([design(left)?, design(right)?], options)
}

/// A design and its assertions in BTOR2, for another model checker. It needs no solver.
///
/// The error is for a design that is wrong or cannot be modelled.
///
/// ```
/// # use hdl::{prelude::*, proof::*};
/// assert!(btor2(Counter::<10>::new)?.contains(" count\n"));
/// # Ok::<(), hdl::Error>(())
/// ```
#[track_caller]
pub fn btor2<M>(top: impl FnOnce() -> M) -> Result<String> {
    hdl_proof::btor2(design(top)?, true)
}

#[track_caller]
fn design<M>(top: impl FnOnce() -> M) -> Result<Design> {
    Design::elaborate(&mut once(top), Site::here())
}
