//! Orders passes and runs them. The standard ones are in [`passes`](crate::passes).

mod context;
mod leaves;
mod order;
mod pass;
mod run;
mod sram;

use std::time::Duration;

use hdl_core::ir::{Circuit, Form};
use hdl_core::report::{Diagnostic, Result};

pub use self::context::PassContext;
pub use self::order::Order;
pub use self::pass::Pass;
pub(crate) use self::pass::Standard;
use self::run::Run;
pub use self::sram::Sram;

/// Passes to run on a circuit. `'a` is the lifetime of what they borrow.
#[derive(Debug)]
pub struct Pipeline<'a> {
    passes: Vec<Pass<'a>>,
    stop: Form,
    verifies_input: bool,
}

/// What a [`Pipeline`] made.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The circuit.
    pub circuit: Circuit,
    /// What is probably a mistake.
    pub warnings: Vec<Diagnostic>,
    /// How long each pass took, in the order run.
    pub timings: Vec<(&'static str, Duration)>,
    /// The external modules that memories were swapped for.
    pub srams: Vec<Sram>,
    pub(crate) has_split_words: bool,
}

impl<'a> Pipeline<'a> {
    /// Each standard pass needs the one before it.
    pub(crate) fn of(standard: impl IntoIterator<Item = (Pass<'a>, Standard)>) -> Self {
        let mut passes = Vec::<Pass<'a>>::new();
        for (mut pass, standard) in standard {
            pass.needs.extend(passes.last().map(|previous| previous.name));
            passes.push(Pass { standard: Some(standard), ..pass });
        }
        Self { passes, stop: Form::Low, verifies_input: true }
    }

    /// Adds a pass. The circuit is verified after it.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let circuit = elaborate(Counter::<10>::new)?;
    /// let mut modules = 0;
    /// Pipeline::new().with_pass(Pass::new("count", |circuit, _| modules = circuit.modules.len())).run(circuit)?;
    /// assert_eq!(modules, 1);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn with_pass(mut self, pass: Pass<'a>) -> Self {
        self.passes.push(pass);
        self
    }

    /// Leaves out the passes that lower the circuit beyond `form`, and those that need them.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let circuit = elaborate(Counter::<10>::new)?;
    /// assert_eq!(Pipeline::new().stop_at(Form::Middle).run(circuit)?.circuit.form, Form::Middle);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn stop_at(mut self, form: Form) -> Self {
        self.stop = form;
        self
    }

    /// For a front end of this package: only a debug build verifies the input.
    #[doc(hidden)]
    #[must_use]
    pub fn trust_input(mut self) -> Self {
        self.verifies_input = cfg!(debug_assertions);
        self
    }

    /// The order in which the passes will run.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// assert_eq!(Pipeline::new().order()?.passes().last(), Some("finish"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    ///
    /// It is an error if they form a cycle, share a name, or refer to a pass that is not there.
    pub fn order(&self) -> Result<Order> {
        Order::of(&self.passes, self.stop)
    }

    /// Runs the passes, on a circuit in any form.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// let compiled = Pipeline::new().run(elaborate(Counter::<10>::new)?)?;
    /// assert!(compiled.circuit.form == Form::Low && compiled.warnings.is_empty());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    ///
    /// It is an error if they have no [order](Self::order), if one reports errors, or if the circuit is malformed as
    /// given or after one.
    pub fn run(self, circuit: Circuit) -> Result<Compiled> {
        let order = self.order()?;
        let mut run = Run { passes: self.passes, circuit, context: PassContext::new(), timings: Vec::new() };
        if self.verifies_input {
            run.verify_input()?;
        }
        run.all(&order.steps)?;
        let Run { circuit, mut context, timings, .. } = run;
        if circuit.form == Form::Low {
            context.diagnostics.extend(crate::annotations::unconsumed(&circuit));
        }
        Ok(Compiled {
            circuit,
            warnings: context.diagnostics,
            timings,
            srams: context.srams,
            has_split_words: context.has_split_words,
        })
    }
}
