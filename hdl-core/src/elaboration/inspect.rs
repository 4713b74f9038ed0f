//! What the module being built knows about a value.

use super::context;
use super::frame::Frame;
use super::raw::{Origin, Raw};
use super::site::Site;
use super::tree::Tree;
use crate::ir::{ExprId, ExprKind, SignalKind};

/// The kind of the signal that `leaf` is a member of, flips included.
pub(crate) fn signal_kind(leaf: Raw, site: Site) -> Option<SignalKind> {
    let Origin::Expr(..) = leaf.origin else { return None };
    context::with(site, |design| {
        // An `Analog` is no operand, so the design is asked only to report a signal of another module.
        let expr = design.frame().operand(leaf).or_else(|| design.operand(leaf, site))?;
        Some(design.frame().root(expr)?.1)
    })
}

/// The way the source spells `value`, if it is one thing with a name.
pub(crate) fn path(value: &Tree) -> Option<String> {
    context::try_with(|design| {
        let whole = whole(design.frame(), value)?;
        design.frame().path(whole)
    })?
}

/// The expression whose members are just those of `value`.
fn whole(frame: &mut Frame, value: &Tree) -> Option<ExprId> {
    if let Tree::Leaf(leaf) = *value {
        return frame.operand(leaf);
    }
    let mut found = None;
    for (member, index) in value.members().iter().zip(0..).filter(|(member, _)| !member.leaves().is_empty()) {
        let member = whole(frame, member)?;
        let ExprKind::Member(parent, place) = frame.module.exprs[member].kind else { return None };
        if place != index || *found.get_or_insert(parent) != parent {
            return None;
        }
    }
    found.filter(|&parent| frame.module.exprs[parent].ty.member(value.members().len() as u32).is_none())
}
