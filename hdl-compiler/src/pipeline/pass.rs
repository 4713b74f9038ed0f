use std::fmt;

use hdl_core::ir::{Circuit, Form, Module};

use super::context::PassContext;

pub(super) type ModuleWork<'a> = dyn Fn(&mut Module, &mut PassContext) + Sync + 'a;
type CircuitWork<'a> = dyn FnMut(&mut Circuit, &mut PassContext) + 'a;

pub(super) enum Work<'a> {
    Circuit(Box<CircuitWork<'a>>),
    Module(Box<ModuleWork<'a>>),
}

/// One step of a pipeline, and what decides its place there. It runs as early as it can.
pub struct Pass<'a> {
    pub(super) name: &'static str,
    pub(super) needs: Vec<&'static str>,
    pub(super) before: Vec<&'static str>,
    pub(super) invalidates: Vec<&'static str>,
    pub(super) work: Work<'a>,
    pub(super) standard: Option<Standard>,
}

/// What only a standard pass has. Those are trusted, and safe to run again.
#[derive(Clone, Copy)]
pub(crate) struct Standard {
    /// The form that it works toward. A run that stops at a higher one leaves it out.
    pub toward: Form,
    /// The form that holds for as long as its work does.
    pub gives: Form,
    /// Unset if the options leave it out. Other passes may still name it.
    pub is_enabled: bool,
    /// Whether it leaves a sound circuit after an error, in which the next standard pass can find more.
    pub recovers: bool,
    /// Checks or restores its work after a user's pass.
    pub upkeep: Option<fn(&mut Circuit, &mut PassContext)>,
}

impl<'a> Pass<'a> {
    /// A pass over the whole circuit. Names that start with `hdl_` are kept for the standard passes of later releases.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let circuit = elaborate(Counter::<10>::new)?;
    /// let rename = Pass::new("rename", |circuit, _| circuit.modules[circuit.top].name = "Decade".into());
    /// let compiled = Pipeline::new().with_pass(rename).run(circuit)?;
    /// assert!(to_verilog(&compiled.circuit)?.contains("module Decade"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn new(name: &'static str, work: impl FnMut(&mut Circuit, &mut PassContext) + 'a) -> Self {
        Self::of(name, Work::Circuit(Box::new(work)))
    }

    /// A pass over each module, external ones included. Modules run in parallel.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let circuit = elaborate(Counter::<10>::new)?;
    /// let prefix = Pass::per_module("prefix", |module, _| module.name = format!("acme_{}", module.name).as_str().into());
    /// let compiled = Pipeline::new().with_pass(prefix).run(circuit)?;
    /// assert!(to_verilog(&compiled.circuit)?.contains("module acme_Counter"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn per_module(name: &'static str, work: impl Fn(&mut Module, &mut PassContext) + Sync + 'a) -> Self {
        Self::of(name, Work::Module(Box::new(work)))
    }

    fn of(name: &'static str, work: Work<'a>) -> Self {
        Self { name, needs: Vec::new(), before: Vec::new(), invalidates: Vec::new(), work, standard: None }
    }

    /// It runs only while the work of `pass` holds.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let pass = Pass::new("mine", |_, _| {});
    /// let order = Pipeline::new().with_pass(pass.needs("lower")).order()?;
    /// assert!(order.to_string().contains("lower\nmine"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn needs(mut self, pass: &'static str) -> Self {
        self.needs.push(pass);
        self
    }

    /// `pass` needs it.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let pass = Pass::new("mine", |_, _| {});
    /// let order = Pipeline::new().with_pass(pass.needs("schedule").before("simplify")).order()?;
    /// assert!(order.to_string().contains("mine\nsimplify"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn before(mut self, pass: &'static str) -> Self {
        self.before.push(pass);
        self
    }

    /// It undoes the work of `pass`, which then runs again. After a standard pass, so do the later standard ones.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let pass = Pass::new("mine", |_, _| {});
    /// let order = Pipeline::new().with_pass(pass.needs("finish").invalidates("lower")).order()?;
    /// assert_eq!(order.passes().filter(|&name| name == "lower").count(), 2);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn invalidates(mut self, pass: &'static str) -> Self {
        self.invalidates.push(pass);
        self
    }
}

impl fmt::Debug for Pass<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pass").field("name", &self.name).field("needs", &self.needs).finish_non_exhaustive()
    }
}
