use std::fmt;

use rustc_hash::FxHashSet;

use super::diagnostic::Diagnostic;

/// A loop in a generator can repeat one mistake thousands of times, each under another name.
const MOST_SHOWN: usize = 50;

/// The result of elaborating or compiling a design.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Everything that is wrong with a design. `Display` and `Debug` both print the report, with the source lines.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The mistakes, in the order found, each once.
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
        for (index, diagnostic) in self.diagnostics.iter().take(MOST_SHOWN).enumerate() {
            write!(f, "{}{diagnostic}", if index > 0 { "\n\n" } else { "" })?;
        }
        if self.diagnostics.len() > MOST_SHOWN {
            write!(f, "\n\nerror: and {} more", self.diagnostics.len() - MOST_SHOWN)?;
        }
        Ok(())
    }
}

/// Starts on a new line, since `main` and `unwrap` put words of their own before it.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
