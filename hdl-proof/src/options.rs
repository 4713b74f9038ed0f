use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

/// How a proof is sought.
#[derive(Clone, Debug)]
#[must_use]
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
    pub fn depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// Whether to try an induction, as by default. Without it a search for failures is quicker, and proves nothing.
    pub fn induction(self, induction: bool) -> Self {
        Self { induction, ..self }
    }

    /// For how many cycles, at least, the resets are held at the start. The default is 1.
    pub fn reset_cycles(self, reset_cycles: u32) -> Self {
        Self { reset_cycles, ..self }
    }

    /// Whether a reset may come in any later cycle too, as it may by default.
    pub fn later_resets(self, later_resets: bool) -> Self {
        Self { later_resets, ..self }
    }

    /// Whether a `hw_assume!` inside an instance is taken for granted, as one in the top is. By default it is proved,
    /// since the module around the instance could break it.
    pub fn assume_in_instances(self, assume_in_instances: bool) -> Self {
        Self { assume_in_instances, ..self }
    }

    /// The time that the solver has in all. The default is a minute.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// The name or the path of a program that answers SMT-LIB on its standard input. The default is `z3`.
    pub fn solver(self, program: impl Into<PathBuf>) -> Self {
        Self { solver: program.into(), ..self }
    }

    /// The solver's arguments, in place of those that make `z3` or `cvc5` answer one query after another.
    pub fn solver_arguments(self, arguments: impl IntoIterator<Item: Into<OsString>>) -> Self {
        Self { solver_arguments: Some(arguments.into_iter().map(Into::into).collect()), ..self }
    }

    /// Writes every signal of a run that fails to this `.vcd` or `.fst` file.
    pub fn wave(self, file: impl Into<PathBuf>) -> Self {
        Self { wave: Some(file.into()), ..self }
    }
}
