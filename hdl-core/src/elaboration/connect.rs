//! `connect`: drives each pair of leaves the way it can flow.

use super::analog;
use super::context::{self, Design};
use super::drive::{self, Pair};
use super::frame::{Frame, Step};
use super::links::{Link, Plan};
use super::raw::Raw;
use super::site::Site;
use super::tree::Tree;
use crate::ir::{BinaryOp, ExprId, ExprKind, SignalKind};
use crate::report::Diagnostic;

/// Ordered so that the lower drives the higher.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Flow {
    Source,
    Either,
    Sink,
}

/// The flow of a leaf, and the signal in it that says so.
fn flow(frame: &Frame, mut expr: ExprId) -> (Flow, ExprId) {
    loop {
        expr = match frame.module.exprs[expr].kind {
            ExprKind::Slice { value, .. } => value,
            ExprKind::Concat(parts) | ExprKind::Select { options: parts, .. } => frame.module.exprs[parts][0],
            ExprKind::Binary(BinaryOp::Shr(_), value, _) => value,
            _ => break,
        };
    }
    let flow = match frame.root(expr) {
        Some((_, SignalKind::Wire | SignalKind::Register(_))) => Flow::Either,
        Some((_, kind)) if kind.is_sink() => Flow::Sink,
        _ => Flow::Source,
    };
    (flow, expr)
}

/// One side of a pair: its flow, what to call it, and how the other side would drive it.
struct Side {
    flow: Flow,
    name: String,
    plan: Plan,
}

fn side(design: &mut Design, leaf: Raw, other: Raw, site: Site) -> Option<Side> {
    let expr = design.operand(leaf, site)?;
    let (flow, signal) = flow(design.frame(), expr);
    let nameless = if flow == Flow::Source { "a value" } else { "an unnamed signal" };
    let name = design.frame().path(signal).map_or_else(|| nameless.into(), |path| format!("`{path}`"));
    let plan = if flow == Flow::Source { None } else { drive::plan_leaf(design, leaf, Some(other), site).ok() };
    Some(Side { flow: if plan.is_some() { flow } else { Flow::Source }, name, plan: plan.unwrap_or_default() })
}

/// `left.connect(right)`.
pub(crate) fn connect(left: &Tree, right: &Tree, site: Site) {
    let pairs = drive::pairs(left, right, site);
    context::with(site, |design| {
        let mut link = Link {
            forks: Vec::new(),
            pairs: Vec::new(),
            way: None,
            names: Default::default(),
            locator: site.locator(),
        };
        let mut clash = None;
        for Pair { left, right, flipped } in pairs {
            let Some(right) = right else {
                // `DontCare` drives the leaves that can be driven, and passes over the others.
                let plan = drive::plan_leaf(design, left, None, site).unwrap_or_default();
                design.frame().commit(plan);
                continue;
            };
            if left.ty.is_analog() {
                analog::attach_in(design, left, right, site);
                continue;
            }
            let sides = side(design, left, right, site).and_then(|it| Some([it, side(design, right, left, site)?]));
            let Some([left, right]) = sides else {
                design.incomplete = true;
                continue;
            };
            if left.flow != right.flow {
                design.frame().commit(if left.flow > right.flow { left.plan } else { right.plan });
            } else if left.flow == Flow::Either {
                if link.pairs.is_empty() {
                    link.names = [left.name, right.name];
                }
                link.pairs.push(if flipped { [right.plan, left.plan] } else { [left.plan, right.plan] });
            } else {
                clash.get_or_insert_with(|| report_clash(&left, &right, site));
                design.incomplete = true;
            }
        }
        design.diagnostics.extend(clash);
        if !link.pairs.is_empty() {
            let frame = design.frame();
            frame.body.push(Step::Link(frame.links.len()));
            frame.links.push(Link { forks: frame.forks.clone(), ..link });
        }
    });
}

fn report_clash(left: &Side, right: &Side, site: Site) -> Diagnostic {
    let why = if left.flow == Flow::Source { "neither can be driven here" } else { "both need a driver" };
    Diagnostic::error(format!("cannot connect {} and {}: {why}", left.name, right.name))
        .at(site.locator(), "")
        .help("`connect` joins a producer to a consumer; `a.set(b)` drives `a` from any `b`")
}
