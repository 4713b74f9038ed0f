//! Checks what [`Form`] and the IR's own documentation promise. It trusts no id, so a malformed circuit cannot panic it.

mod declarations;
mod exprs;
mod references;
mod shapes;
mod statements;
mod verbatim;

use std::fmt;

use rustc_hash::FxHashSet;

pub use self::verbatim::{clashing_sources, is_attribute_text, is_file_name};
use super::circuit::{Circuit, Form};
use super::module::Module;
use super::name::Name;

/// A broken promise of the IR: a fault of the front end or pass that built the circuit, not of the design.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    module: Option<Name>,
    text: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.module {
            Some(module) => write!(f, "in module `{module}`, {}", self.text),
            None => f.write_str(&self.text),
        }
    }
}

/// Checks that a circuit is well formed, and in the form it claims.
///
/// # Errors
///
/// Lists every violation. In a module that has a dangling id, it lists only those.
pub fn verify(circuit: &Circuit) -> Result<(), Vec<Violation>> {
    let mut violations = Vec::new();
    if !circuit.modules.is_valid(circuit.top) {
        violations.push(Violation { module: None, text: format!("the top, {}, does not exist", circuit.top) });
    }
    let mut names = FxHashSet::default();
    for (id, module) in &circuit.modules {
        let mut verifier = Verifier { circuit, module, is_lowered: circuit.form >= Form::Middle, faults: Vec::new() };
        verifier.references(id);
        if verifier.faults.is_empty() {
            verifier.declarations();
            verifier.exprs();
            verifier.statements();
            verifier.verbatim();
        }
        verifier.require(names.insert(module.name) || circuit.form < Form::Low, id, "has the name of another module");
        violations.extend(verifier.faults.into_iter().map(|text| Violation { module: Some(module.name), text }));
    }
    let clashes = clashing_sources(circuit);
    violations.extend(
        clashes.map(|(name, _)| Violation { module: None, text: format!("two different sources are named `{name}`") }),
    );
    if violations.is_empty() { Ok(()) } else { Err(violations) }
}

struct Verifier<'a> {
    circuit: &'a Circuit,
    module: &'a Module,
    /// Whether aggregates and `when`s are gone.
    is_lowered: bool,
    faults: Vec<String>,
}

impl Verifier<'_> {
    #[inline]
    fn require(&mut self, holds: bool, entity: impl fmt::Display, otherwise: &str) {
        if !holds {
            self.faults.push(format!("{entity} {otherwise}"));
        }
    }
}

/// A statement, by its place in the body.
#[derive(Clone, Copy)]
struct StatementAt(usize);

impl fmt::Display for StatementAt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "statement {}", self.0)
    }
}
