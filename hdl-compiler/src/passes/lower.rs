//! From the high form to the middle one, a module at a time, so that few are in both at once.

use hdl_core::ir::Circuit;

use super::lower_types::{PortNames, lower_types};
use super::{apply_annotations, expand_whens};
use crate::parallel;
use crate::pipeline::Report;

pub(super) fn lower(circuit: &mut Circuit, report: &mut Report) {
    let port_names = PortNames::of(circuit);
    let found = parallel::map(circuit.modules.values_mut().enumerate(), |(index, module)| {
        let mut report = Report::new();
        lower_types(module, index, &port_names);
        apply_annotations::to_signals(module, &mut report);
        report.diagnostics.extend(expand_whens::expand_whens(module));
        report.diagnostics
    });
    report.diagnostics.extend(found.into_iter().flatten());
}
