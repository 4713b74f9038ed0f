use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

/// How a proof is sought. The examples of its methods use this `Timer`, which counts to 100 and stays there.
///
/// ```no_run
/// # use hdl::{prelude::*, proof::*};
/// #[module]
/// struct Timer {
///     limit: Param<u8>,
/// }
///
/// #[hardware]
/// impl Module for Timer {
///     fn build(&self) {
///         let count: UInt<8> = reg(0);
///         count.set(count + (count != 100) as UInt<8>);
///         hw_assert!(count < self.limit);
///     }
/// }
///
/// assert!(prove_with(|| Timer::new(101), &ProofOptions::default().depth(5)).is_ok());
/// ```
#[derive(Clone, Debug)]
pub struct ProofOptions {
    pub(crate) depth: u32,
    pub(crate) induction: bool,
    pub(crate) reset_cycles: u32,
    pub(crate) later_resets: bool,
    pub(crate) assume_in_instances: bool,
    pub(crate) timeout: Duration,
    pub(crate) solver: PathBuf,
    pub(crate) solver_arguments: Option<Vec<OsString>>,
    pub(crate) wave: Option<PathBuf>,
}

impl Default for ProofOptions {
    fn default() -> Self {
        Self {
            depth: 20,
            induction: true,
            reset_cycles: 1,
            later_resets: true,
            assume_in_instances: false,
            timeout: Duration::from_secs(60),
            solver: "z3".into(),
            solver_arguments: None,
            wave: None,
        }
    }
}

impl ProofOptions {
    /// How many cycles after the first reset are searched, and so how far an induction looks back. The default is 20.
    ///
    /// A proof with a depth of 0 is an error.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// let verdict = |depth| check(|| Timer::new(30), &ProofOptions::default().depth(depth)).unwrap().verdict();
    /// assert_eq!([verdict(20), verdict(40)], [Verdict::Bounded, Verdict::Refuted]);
    /// ```
    #[must_use]
    pub fn depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// Whether to try an induction, as by default. Without it a search for failures is quicker, and proves nothing.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// let report = check(|| Timer::new(101), &ProofOptions::default().induction(false))?;
    /// assert_eq!(report.verdict(), Verdict::Bounded);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn induction(self, induction: bool) -> Self {
        Self { induction, ..self }
    }

    /// For how many cycles the resets are held at the start, while every clock ticks. The default is 1.
    ///
    /// With [later resets](Self::later_resets), longer ones are tried too.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// let report = check(|| Timer::new(101), &ProofOptions::default().reset_cycles(0))?;
    /// assert_eq!(report.verdict(), Verdict::Refuted);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn reset_cycles(self, reset_cycles: u32) -> Self {
        Self { reset_cycles, ..self }
    }

    /// Whether a reset may come in any later cycle too, as it may by default.
    ///
    /// Without them, every input that is wired to the reset of a register stays idle after the start.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// assert!(prove_with(|| Timer::new(101), &ProofOptions::default().later_resets(false)).is_ok());
    /// ```
    #[must_use]
    pub fn later_resets(self, later_resets: bool) -> Self {
        Self { later_resets, ..self }
    }

    /// Whether a `hw_assume!` inside an instance is taken for granted, as one in the top is. By default it is proved,
    /// since the module around the instance could break it.
    ///
    /// ```no_run
    /// # use hdl::{prelude::*, proof::*};
    /// #[module]
    /// struct Lane {
    ///     index: Input<UInt<2>>,
    /// }
    ///
    /// #[hardware]
    /// impl Module for Lane {
    ///     fn build(&self) {
    ///         hw_assume!(self.index != 3);
    ///     }
    /// }
    /// # #[module]
    /// # struct Top { index: Input<UInt<2>> }
    /// # #[hardware]
    /// # impl Module for Top {
    /// #     fn build(&self) {
    /// #         Lane::new().index.set(self.index);
    /// #         hw_assert!(self.index < 3);
    /// #     }
    /// # }
    ///
    /// // `Top` passes an input on to a `Lane`, and asserts that it is below 3.
    /// assert!(prove(Top::new).is_err());
    /// assert!(prove_with(Top::new, &ProofOptions::default().assume_in_instances(true)).is_ok());
    /// ```
    #[must_use]
    pub fn assume_in_instances(self, assume_in_instances: bool) -> Self {
        Self { assume_in_instances, ..self }
    }

    /// The time that the solver has in all. The default is a minute.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// let report = check(|| Timer::new(101), &ProofOptions::default().timeout(std::time::Duration::ZERO))?;
    /// assert_eq!(report.verdict(), Verdict::Unknown);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// The name or the path of a program that answers SMT-LIB on its standard input. The default is `z3`.
    ///
    /// ```
    #[doc = timer!()]
    /// let error = prove_with(|| Timer::new(101), &ProofOptions::default().solver("/nowhere/cvc5")).unwrap_err();
    /// assert!(error.to_string().contains("was not found"));
    /// ```
    #[must_use]
    pub fn solver(self, program: impl Into<PathBuf>) -> Self {
        Self { solver: program.into(), ..self }
    }

    /// The solver's arguments, in place of those that make `z3` or `cvc5` answer one query after another.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// let options = ProofOptions::default().solver_arguments(["-smt2", "-in", "-memory:2048"]);
    /// assert!(prove_with(|| Timer::new(101), &options).is_ok());
    /// ```
    #[must_use]
    pub fn solver_arguments(self, arguments: impl IntoIterator<Item: Into<OsString>>) -> Self {
        Self { solver_arguments: Some(arguments.into_iter().map(Into::into).collect()), ..self }
    }

    /// Writes every signal of a run that fails to this `.vcd` or `.fst` file.
    ///
    /// Without it, the environment variable `HDL_WAVE` decides, as for a simulation.
    ///
    /// ```no_run
    #[doc = timer!()]
    /// assert!(prove_with(|| Timer::new(5), &ProofOptions::default().wave("target/timer.vcd")).is_err());
    /// assert!(std::fs::exists("target/timer.vcd").unwrap());
    /// ```
    #[must_use]
    pub fn wave(self, file: impl Into<PathBuf>) -> Self {
        Self { wave: Some(file.into()), ..self }
    }
}
