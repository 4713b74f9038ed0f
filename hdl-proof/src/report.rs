use std::collections::BTreeMap;
use std::fmt;

use hdl_core::report::{Diagnostic, Error, Result};
use hdl_sim::Reading;

/// What became of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// No assertion fails in a run of any length, and every cover is reached.
    Proved,
    /// No assertion fails within the depth, and every cover is reached. A longer run may fail.
    Bounded,
    /// An assertion fails, in a run that the simulator has repeated.
    Refuted,
    /// No assertion fails within the depth, but a cover is not reached within it.
    Uncovered,
    /// No run keeps to the assumptions for the whole depth, so it means little that none fails.
    Vacuous,
    /// The solver ran out of time, or gave up.
    Unknown,
}

/// A verdict and its evidence. `Display` and `Debug` both print them, with source lines and waveforms.
#[derive(Clone)]
#[must_use = "the verdict may be any: `into_result()` makes an error of all but one"]
pub struct ProofReport {
    verdict: Verdict,
    findings: Result<String>,
    pub(crate) counterexample: Vec<BTreeMap<String, Reading>>,
}

impl ProofReport {
    pub(crate) fn proof(summary: String) -> Self {
        Self { verdict: Verdict::Proved, findings: Ok(summary), counterexample: Vec::new() }
    }

    pub(crate) fn no_proof(verdict: Verdict, reasons: impl IntoIterator<Item = Diagnostic>) -> Self {
        Self { verdict, findings: Err(Error::from_iter(reasons)), counterexample: Vec::new() }
    }

    /// The verdict.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// // It counts up from 0, and asserts that the count is below 5.
    /// let report = check(|| Timer::new(5), &ProofOptions::default())?;
    /// assert_eq!(report.verdict(), Verdict::Refuted);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The report as an error, unless the verdict is [`Verdict::Proved`].
    ///
    /// ```no_run
    #[doc = timer!()]
    /// // It counts up from 0, and asserts that the count is below 5.
    /// let report = check(|| Timer::new(5), &ProofOptions::default())?;
    /// assert!(report.into_result().unwrap_err().to_string().contains("assertion failed"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn into_result(self) -> Result<()> {
        self.findings.map(drop)
    }

    /// For each cycle of the run that refutes, from the first of the reset to the one that fails: the values of the
    /// signals in its waveform, by path. It is empty for any other verdict.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// // It counts up from 0, and asserts that the count is below 5.
    /// let report = check(|| Timer::new(5), &ProofOptions::default())?;
    /// assert_eq!(report.counterexample().last().unwrap()["count"].to_u64(), 5);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn counterexample(&self) -> &[BTreeMap<String, Reading>] {
        &self.counterexample
    }
}

impl fmt::Display for ProofReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.findings {
            Ok(summary) => summary.fmt(f),
            Err(error) => error.fmt(f),
        }
    }
}

impl fmt::Debug for ProofReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
