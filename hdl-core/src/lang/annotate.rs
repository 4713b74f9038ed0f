//! Attaches annotations from inside a generator.

use super::data::Data;
use crate::elaboration::annotate;
use crate::elaboration::site::Site;
use crate::ir::{Annotation, Attached};

#[track_caller]
fn here(annotation: &impl Annotation) -> (Attached, Site) {
    let site = Site::here();
    (Attached::new(annotation, site.locator()), site)
}

/// Annotates a signal of the module being built: a port, a wire, a register, a computed value, or a member of one.
/// Lowering gives each leaf of an aggregate a copy. A constant is an elaboration error.
#[track_caller]
pub fn annotate(signal: impl Data, annotation: impl Annotation) {
    let (attached, site) = here(&annotation);
    annotate::signal(&signal.to_tree(), &attached, site);
}

/// Annotates the instance that `port` belongs to, as in `annotate_instance(fifo.enq, Inline)`.
#[track_caller]
pub fn annotate_instance(port: impl Data, annotation: impl Annotation) {
    let (attached, site) = here(&annotation);
    annotate::instance(&port.to_tree(), attached, site);
}

/// Annotates the module being built.
#[track_caller]
pub fn annotate_module(annotation: impl Annotation) {
    let (attached, site) = here(&annotation);
    annotate::module(attached, site);
}

/// Annotates the whole design.
#[track_caller]
pub fn annotate_circuit(annotation: impl Annotation) {
    let (attached, site) = here(&annotation);
    annotate::circuit(attached, site);
}
