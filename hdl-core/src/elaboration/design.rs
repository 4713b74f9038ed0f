//! Runs a generator from start to finish.

use std::panic::{self, AssertUnwindSafe};

use super::context::{self, Design};
use super::frame::Step;
use super::identity::DesignId;
use super::instance::open_frame;
use super::interface::Interface;
use super::site::Site;
use super::sizes::Sizes;
use crate::ir::{Circuit, Form, Locator, Module, Statement};
use crate::report::{Diagnostic, Result};

/// What a generator made.
pub struct Elaborated {
    /// The circuit, in the high form. With mistakes there may still be one, which is fit only to be checked for more.
    pub circuit: Option<Circuit>,
    /// The mistakes found so far.
    pub diagnostics: Vec<Diagnostic>,
    /// The top's ports.
    pub interface: Interface,
}

impl Elaborated {
    /// Hands the circuit to `work`. That runs after a mistake too, since it finds the rest.
    pub fn then<T>(self, work: impl FnOnce(Circuit) -> Result<T>) -> Result<T> {
        match self.circuit.map(work) {
            Some(Ok(result)) if self.diagnostics.is_empty() => Ok(result),
            Some(Err(later)) => Err(self.diagnostics.into_iter().chain(later.diagnostics().iter().cloned()).collect()),
            _ => Err(self.diagnostics.into_iter().collect()),
        }
    }
}

/// Runs `top`, which instantiates one module.
///
/// A panic in `top` passes through, unless mistakes were found before it: those are likely its cause.
pub fn elaborate(top: &mut dyn FnMut(), site: Site) -> Elaborated {
    let id = DesignId::take();
    let mut design = Design { id: id.number(), ..Design::default() };
    open_frame(&mut design, Module::new("".into(), Locator::UNKNOWN));
    context::push(design);
    let outcome = {
        let _scope = Sizes::default().enter_alone();
        panic::catch_unwind(AssertUnwindSafe(top))
    };
    let mut design = context::pop();
    let (circuit, mut interface) = match outcome {
        Ok(()) => circuit(&mut design, site).unzip(),
        Err(payload) if design.diagnostics.is_empty() => panic::resume_unwind(payload),
        Err(_) => (None, None),
    };
    interface.get_or_insert_default().id = Some(id);
    Elaborated { circuit, diagnostics: design.diagnostics, interface: interface.unwrap_or_default() }
}

fn circuit(design: &mut Design, site: Site) -> Option<(Circuit, Interface)> {
    let mut outside = design.frames.pop()?;
    let instances = Vec::from_iter(outside.module.instances.values().cloned());
    let stray = outside.body.iter().find_map(|step| match *step {
        Step::Statement(Statement::Connect { locator, .. } | Statement::Invalidate { locator, .. }) => Some(locator),
        _ => None,
    });
    if let Some(locator) = stray {
        let diagnostic = Diagnostic::error("a signal is driven outside any module").at(locator, "");
        design.diagnostics.push(diagnostic.help("the top module's inputs come from outside the design"));
    }
    let [top] = &instances[..] else {
        let mut diagnostic =
            Diagnostic::error(format!("a design has one top module, and this has {}", instances.len()))
                .at(site.locator(), "")
                .help("pass something that instantiates one module, such as `Top::new` or `|| Top::new(8)`");
        for instance in instances {
            diagnostic = diagnostic.at(instance.locator, "instantiated here");
        }
        design.diagnostics.push(diagnostic);
        return None;
    };
    design.modules[top.module].public = true;
    let modules = std::mem::take(&mut design.modules);
    let mut circuit = Circuit::new(modules, top.module, Form::High);
    design.copies.settle(&mut circuit);
    circuit.annotations = design.annotations;
    circuit.checks_crossings = design.has_domains;
    let interface = Interface::new(
        &mut outside,
        top,
        &design.implicit[top.module],
        design.low_resets.contains(top.module),
        design.top_reset,
    );
    (!design.incomplete).then_some((circuit, interface))
}
