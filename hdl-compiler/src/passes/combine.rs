//! Makes one circuit of several that have been compiled apart.

use cranelift_entity::EntityRef;
use hdl_core::ir::{Arena, Circuit, External, Form, Locator, Module, ModuleId, Name, clashing_sources};
use hdl_core::report::{Diagnostic, Result};

use super::deduplicate;
use crate::pipeline::PassContext;

/// Their tops stay public, so they need distinct names. What they have in common is there once, and the new top is an
/// external module called `reserved`, which keeps that name free.
pub(crate) fn combine(circuits: Vec<Circuit>, reserved: Name) -> Result<Circuit> {
    let mut modules = Arena::<ModuleId, Module>::new();
    let mut placeholder = Module::new(reserved, Locator::UNKNOWN);
    (placeholder.public, placeholder.external) = (true, Some(External::new(reserved, Vec::new())));
    let top = modules.push(placeholder);
    for circuit in circuits {
        let first = modules.len();
        let moved = |id: ModuleId| ModuleId::new(first + id.index());
        for (_, mut module) in circuit.modules {
            module.instances.values_mut().for_each(|instance| instance.module = moved(instance.module));
            modules.push(module);
        }
    }
    let (mut circuit, mut context) = (Circuit::new(modules, top, Form::Low), PassContext::new());
    for (name, module) in clashing_sources(&circuit) {
        context.report(Diagnostic::error(format!("two different sources are named `{name}`")).at(module.locator, ""));
    }
    deduplicate::finish(&mut circuit, true, &mut context);
    if context.diagnostics.is_empty() { Ok(circuit) } else { Err(context.diagnostics.into_iter().collect()) }
}
