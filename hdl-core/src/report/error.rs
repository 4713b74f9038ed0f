use std::fmt;

use rustc_hash::FxHashSet;

use super::diagnostic::Diagnostic;
use super::render::render_all;

/// The result of elaborating or compiling a design.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Everything that is wrong with a design. `Display` and `Debug` both print the report, with the source lines.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The mistakes, and any warnings that came with them, in the order found and each once. Their wording may change
    /// in any release.
    ///
    /// ```
    /// let error = hdl::verilog(hdl::prelude::Counter::<0>::new).unwrap_err();
    /// assert_eq!(error.diagnostics()[0].message(), "a counter of 0 values");
    /// ```
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl FromIterator<Diagnostic> for Error {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Self {
        let mut seen = FxHashSet::default();
        Self { diagnostics: diagnostics.into_iter().filter(|diagnostic| seen.insert(diagnostic.clone())).collect() }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render_all(&self.diagnostics, false))
    }
}

/// Starts on a new line, since `main` and `unwrap` put words of their own before it.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
