//! Puts annotations on the parts of the design being built.

use super::context::{self, Design};
use super::raw::{Origin, Raw};
use super::site::Site;
use super::tree::Tree;
use crate::ir::{Attached, ExprId, ExprKind, Exprs, SignalKind};
use crate::report::Diagnostic;

fn refuse(design: &mut Design, site: Site, message: &str, help: &str) {
    design.diagnostics.push(Diagnostic::error(message).at(site.locator(), "").help(help));
}

/// The first frame is no module, and what is put on it would be lost.
fn in_module(site: Site, work: impl FnOnce(&mut Design)) {
    context::with(site, |design| match design.frames.len() {
        1 => refuse(design, site, "this annotation is outside any module", "attach it in a module's `build`"),
        _ => work(design),
    });
}

/// The expressions of a value's leaves, or `None` after a mistake.
fn leaves(design: &mut Design, value: &Tree, site: Site) -> Option<Vec<ExprId>> {
    let expr = |leaf: Raw| match leaf.origin {
        Origin::Expr(..) => design.signal(leaf, site),
        Origin::Poison => None,
        _ => {
            refuse(design, site, "a constant cannot be annotated", "annotate a wire that it drives");
            None
        }
    };
    value.leaves().into_iter().map(expr).collect()
}

/// What `expr` is a member of, or else itself, and the number of leaves before it there.
fn outermost(exprs: &Exprs, mut expr: ExprId) -> (ExprId, u32) {
    let mut before = 0;
    while let ExprKind::Member(whole, index) = exprs[expr].kind {
        before += exprs[whole].ty.member(index).map_or(0, |(_, first)| first);
        expr = whole;
    }
    (expr, before)
}

pub(crate) fn signal(value: &Tree, attached: &Attached, site: Site) {
    in_module(site, |design| {
        let Some(leaves) = leaves(design, value, site) else { return };
        let mut places = Vec::from_iter(leaves.iter().map(|&leaf| outermost(&design.frame().module.exprs, leaf)));
        places.sort_unstable();
        places.dedup();
        for run in places.chunk_by(|a, b| a.0 == b.0) {
            let (frame, whole) = (design.frame(), run[0].0);
            let (expr, mut attached) = (frame.module.exprs[whole], attached.clone());
            match expr.kind {
                ExprKind::Signal(signal) if run.len() == expr.ty.leaf_count() as usize => {
                    frame.module.signals[signal].annotations.push(attached);
                }
                ExprKind::Signal(signal) => {
                    let annotations = &mut frame.module.signals[signal].annotations;
                    let on_leaves = run.iter().map(|&(_, leaf)| {
                        attached.leaves = Some(leaf..leaf + 1);
                        attached.clone()
                    });
                    *annotations = annotations.as_slice().iter().cloned().chain(on_leaves).collect();
                }
                ExprKind::Element { .. } => {
                    let message = "an element that a signal chooses cannot be annotated";
                    return refuse(
                        design,
                        site,
                        message,
                        "annotate the whole array, or a wire that the element drives",
                    );
                }
                _ => frame.annotated.push((whole, attached)),
            }
        }
    });
}

pub(crate) fn instance(port: &Tree, attached: Attached, site: Site) {
    in_module(site, |design| {
        let Some(leaves) = leaves(design, port, site) else { return };
        let frame = design.frame();
        match leaves.first().and_then(|&leaf| frame.root(leaf)) {
            Some((_, SignalKind::InstanceInput(id) | SignalKind::InstanceOutput(id))) => {
                frame.module.instances[id].annotations.push(attached);
            }
            _ => refuse(design, site, "this is not a port of an instance", "pass any of its ports, as in `fifo.enq`"),
        }
    });
}

pub(crate) fn module(attached: Attached, site: Site) {
    in_module(site, |design| design.frame().module.annotations.push(attached));
}

pub(crate) fn circuit(attached: Attached, site: Site) {
    context::with(site, |design| design.annotations.push(attached));
}
