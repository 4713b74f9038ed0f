use hdl_core::ir::{Annotation, Annotations, Attached, Locator};
use hdl_core::report::Diagnostic;

use super::sram::Sram;

/// What a pass is given beside the circuit, to report mistakes and to take annotations.
#[derive(Debug)]
pub struct PassContext {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) srams: Vec<Sram>,
    /// Whether a word that feeds other bits of itself was taken apart.
    pub(crate) has_split_words: bool,
}

impl PassContext {
    pub(crate) fn new() -> Self {
        Self { diagnostics: Vec::new(), srams: Vec::new(), has_split_words: false }
    }

    /// Adds an error or a warning. After an error, the run ends with this pass.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let circuit = elaborate(Counter::<10>::new)?;
    /// let refuse = Pass::per_module("refuse", |module, context| {
    ///     context.report(hdl::Diagnostic::error("no counters here").at(module.locator, "this module"));
    /// });
    /// assert!(Pipeline::new().with_pass(refuse).run(circuit).unwrap_err().to_string().contains("no counters"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Consumes the annotations of one type, and returns each with the place where it was written.
    ///
    /// One whose fields do not suit the type is reported as an error. One on a member of an aggregate is not taken:
    /// it moves to the member's leaves when the circuit is lowered.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # use hdl::{annotations::Description, ir::{Attached, Locator}};
    /// # let mut circuit = elaborate(Counter::<10>::new)?;
    /// # circuit.annotations.push(Attached::new(&Description { text: "A demo.".into() }, Locator::UNKNOWN));
    /// let mut found = Vec::new();
    /// let collect = Pass::new("collect", |circuit, context| found = context.take::<Description>(&mut circuit.annotations));
    /// Pipeline::new().with_pass(collect).run(circuit)?;
    /// assert_eq!(found[0].0.text, "A demo.");
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn take<A: Annotation>(&mut self, annotations: &mut Annotations) -> Vec<(A, Locator)> {
        let taken = annotations.take_if(|attached| attached.is::<A>() && attached.leaves.is_none());
        let read = |Attached { class, fields, locator, .. }| {
            let malformed =
                |why| Diagnostic::error(format!("malformed `{class}`: {why}")).at(locator, "this annotation");
            Some((A::from_fields(fields).map_err(|why| self.report(malformed(why))).ok()?, locator))
        };
        taken.into_iter().filter_map(read).collect()
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}
