//! From the high form to the middle one, a module at a time, so that few are in both at once.

use hdl_core::ir::Circuit;

use super::lower_types::{PortNames, lower_types};
use super::{apply_annotations, expand_whens};
use crate::parallel;
use crate::pipeline::PassContext;

pub(super) fn lower(circuit: &mut Circuit, context: &mut PassContext) {
    let port_names = PortNames::of(circuit);
    let found = parallel::map(circuit.modules.values_mut().enumerate(), |(index, module)| {
        let mut context = PassContext::new();
        lower_types(module, index, &port_names);
        apply_annotations::to_signals(module, &mut context);
        context.diagnostics.extend(expand_whens::expand_whens(module));
        context.diagnostics
    });
    context.diagnostics.extend(found.into_iter().flatten());
}
