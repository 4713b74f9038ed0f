//! Runs a generator from start to finish.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};

use super::context::{self, Design};
use super::frame::Step;
use super::instance::open_frame;
use super::site::Site;
use super::sizes::Sizes;
use crate::ir::{Circuit, Form, Locator, Module, Statement};
use crate::report::Diagnostic;

/// Ids come round again so that handles do, and with them the homes that are never freed.
/// A handle that is kept by mistake is still known as a stranger for this many designs.
const RESTING_IDS: usize = 256;

/// The next new id, and those that have been given back.
static IDS: Mutex<(u32, VecDeque<u32>)> = Mutex::new((0, VecDeque::new()));

struct DesignId(u32);

impl DesignId {
    fn take() -> Self {
        let (next, resting) = &mut *IDS.lock().unwrap_or_else(PoisonError::into_inner);
        let old = if resting.len() > RESTING_IDS { resting.pop_front() } else { None };
        Self(old.unwrap_or_else(|| std::mem::replace(next, *next + 1)))
    }
}

impl Drop for DesignId {
    fn drop(&mut self) {
        IDS.lock().unwrap_or_else(PoisonError::into_inner).1.push_back(self.0);
    }
}

/// What a generator made.
pub struct Elaborated {
    /// The circuit, in the high form. With mistakes there may still be one, which is fit only to be checked for more.
    pub circuit: Option<Circuit>,
    /// The mistakes found so far.
    pub diagnostics: Vec<Diagnostic>,
}

/// Runs `top`, which instantiates one module.
///
/// A panic in `top` passes through, unless mistakes were found before it: those are likely its cause.
pub fn elaborate(top: &mut dyn FnMut(), site: Site) -> Elaborated {
    let id = DesignId::take();
    let mut design = Design { id: id.0, ..Design::default() };
    open_frame(&mut design, Module::new("".into(), Locator::UNKNOWN));
    context::push(design);
    let outcome = {
        let _scope = Sizes::default().enter_alone();
        panic::catch_unwind(AssertUnwindSafe(top))
    };
    let mut design = context::pop();
    match outcome {
        Ok(()) => Elaborated { circuit: circuit(&mut design, site), diagnostics: design.diagnostics },
        Err(payload) if design.diagnostics.is_empty() => panic::resume_unwind(payload),
        Err(_) => Elaborated { circuit: None, diagnostics: design.diagnostics },
    }
}

fn circuit(design: &mut Design, site: Site) -> Option<Circuit> {
    let outside = design.frames.pop()?;
    let instances = Vec::from_iter(outside.module.instances.values());
    let stray = outside.body.iter().find_map(|step| match *step {
        Step::Statement(Statement::Connect { locator, .. } | Statement::Invalidate { locator, .. }) => Some(locator),
        _ => None,
    });
    if let Some(locator) = stray {
        let diagnostic = Diagnostic::error("a signal is driven outside any module").at(locator, "");
        design.diagnostics.push(diagnostic.help("the top module's inputs come from outside the design"));
    }
    let [top] = instances[..] else {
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
    circuit.annotations = design.annotations;
    (!design.incomplete).then_some(circuit)
}
