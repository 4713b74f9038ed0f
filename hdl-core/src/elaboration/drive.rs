//! `set`: finds the signals behind a sink, and connects them.

use super::context::{self, Design};
use super::frame::Frame;
use super::links::Plan;
use super::raw::Raw;
use super::site::Site;
use super::tree::Tree;
use super::{arithmetic, coerce};
use crate::ir::{BinaryOp, Constant, ExprId, ExprKind, Locator, Sign, SignalKind, Statement, Type};
use crate::report::Diagnostic;

/// Two leaves in the same place of two values. `right` is `None` for `DontCare`.
pub(super) struct Pair {
    pub left: Raw,
    pub right: Option<Raw>,
    pub flipped: bool,
}

/// The leaves of `left` that have bits, each with that of `right` in its type.
pub(super) fn pairs(left: &Tree, right: &Tree, site: Site) -> Vec<Pair> {
    let mut found = Vec::new();
    collect(left, right, false, site, &mut found);
    found
}

fn collect(left: &Tree, right: &Tree, flipped: bool, site: Site, found: &mut Vec<Pair>) {
    if let Tree::Leaf(left) = *left {
        let left = coerce::sized(left, site);
        let right =
            right.specified().filter(|_| !left.is_poison()).map(|it| coerce::coerce(it, left.ty, Some(left), site));
        if left.width() > 0 || left.is_poison() {
            found.push(Pair { left, right, flipped });
        }
        return;
    }
    let right = if arithmetic::same_length(&[left, right], site) { right } else { &Tree::DontCare };
    for (index, member) in left.members().iter().enumerate() {
        let flip = left.field(index).is_some_and(|field| field.flipped);
        collect(member, right.member(index), flipped != flip, site, found);
    }
}

/// `sink.set(value)`.
pub(crate) fn set(sink: &Tree, value: &Tree, site: Site) {
    let pairs = pairs(sink, value, site);
    let has_flips = pairs.iter().any(|pair| pair.flipped);
    context::with(site, |design| {
        let (mut refused, mut passed_over, mut drove) = (None, None, false);
        for Pair { left, right, .. } in pairs {
            match plan_leaf(design, left, right, site) {
                Ok(plan) => {
                    design.frame().commit(plan);
                    drove = true;
                }
                // `DontCare` ties off an interface: it passes over the leaves that flow the other way.
                Err(part) if has_flips && right.is_none() => _ = passed_over.get_or_insert(part),
                Err(part) => _ = refused.get_or_insert(part),
            }
        }
        if let Some(part) = refused.or(passed_over.filter(|_| !drove)) {
            let diagnostic = refusal(design.frame(), part, has_flips, site);
            design.diagnostics.push(diagnostic);
        }
    });
}

/// Plans a connection, or returns the part of the sink that cannot be driven.
/// A value that went wrong drives as `DontCare` does, so that the sink is not also reported as undriven.
pub(super) fn plan_leaf(design: &mut Design, sink: Raw, value: Option<Raw>, site: Site) -> Result<Plan, ExprId> {
    if sink.ty.is_analog() && value.is_none() {
        return Ok(Plan::default());
    }
    let Some(sink) = design.operand(sink, site) else {
        design.incomplete = true;
        return Ok(Plan::default());
    };
    let value = value.and_then(|value| design.operand(value, site));
    plan(design.frame(), sink, value, site.locator())
}

enum Task {
    /// Drives `width` bits of `sink`, from bit `low` up.
    Drive {
        sink: ExprId,
        low: u32,
        width: u32,
        value: Option<ExprId>,
    },
    Emit(Statement),
}

fn plan(frame: &mut Frame, sink: ExprId, value: Option<ExprId>, locator: Locator) -> Result<Plan, ExprId> {
    let mut plan = Plan::default();
    let mut tasks = vec![Task::Drive { sink, low: 0, width: frame.module.exprs.width(sink), value }];
    while let Some(task) = tasks.pop() {
        let (sink, low, width, value) = match task {
            Task::Drive { sink, low, width, value } => (sink, low, width, value),
            Task::Emit(statement) => {
                plan.statements.push(statement);
                continue;
            }
        };
        match frame.module.exprs[sink].kind {
            ExprKind::Slice { value: whole, low: base } => {
                tasks.push(Task::Drive { sink: whole, low: base + low, width, value });
            }
            ExprKind::Concat(parts) => {
                let mut base = 0;
                let parts = frame.module.exprs[parts].to_vec();
                for part in parts.into_iter().rev() {
                    let top = base + frame.module.exprs.width(part);
                    let (from, to) = (low.max(base), (low + width).min(top));
                    if from < to {
                        let value = value.map(|value| frame.slice(value, from - low, to - from));
                        tasks.push(Task::Drive { sink: part, low: from - base, width: to - from, value });
                    }
                    base = top;
                }
            }
            ExprKind::Select { index, options } => {
                let options = frame.module.exprs[options].to_vec();
                let drives = options.into_iter().map(|sink| Task::Drive { sink, low, width, value });
                by_index(frame, index, drives.collect(), locator, &mut tasks);
            }
            // This is what `x[i]` reads as.
            ExprKind::Binary(BinaryOp::Shr(Sign::Unsigned), sink, index) if (low, width) == (0, 1) => {
                let drives = (0..frame.module.exprs.width(sink)).map(|low| Task::Drive { sink, low, width, value });
                by_index(frame, index, drives.collect(), locator, &mut tasks);
            }
            _ if frame.root(sink).is_some_and(|(_, kind)| kind.is_sink()) => {
                plan.leaves.push(sink);
                let sink = frame.slice(sink, low, width);
                plan.statements.push(match value {
                    Some(value) => Statement::Connect { sink, value, locator },
                    None => Statement::Invalidate { sink, locator },
                });
            }
            _ => return Err(sink),
        }
    }
    Ok(plan)
}

/// Schedules each of `drives` while `index` counts to it.
fn by_index(frame: &mut Frame, index: ExprId, drives: Vec<Task>, locator: Locator, tasks: &mut Vec<Task>) {
    let ty = Type::uint(frame.module.exprs.width(index));
    for (position, drive) in drives.into_iter().enumerate().rev() {
        let position = Constant::from_u64(position as u64);
        match frame.module.exprs.constant(index) {
            _ if position.significant_bits() > ty.width() => {}
            Some(index) if index != position => {}
            Some(_) => tasks.push(drive),
            None if ty.width() == 0 => tasks.push(drive),
            None => {
                let position = frame.expr(ExprKind::Constant(position), ty);
                let condition = frame.expr(ExprKind::Binary(BinaryOp::Eq, index, position), Type::BOOL);
                tasks.extend([Task::Emit(Statement::End), drive, Task::Emit(Statement::When { condition, locator })]);
            }
        }
    }
}

pub(super) fn refusal(frame: &Frame, part: ExprId, has_flips: bool, site: Site) -> Diagnostic {
    let name = frame.path(part).map_or_else(|| "this value".into(), |path| format!("`{path}`"));
    let (what, help) = match frame.root(part) {
        Some((_, SignalKind::Input)) => ("an input", "the parent drives an input; a module sets its outputs"),
        Some((_, SignalKind::MemoryOutput(_))) => ("what a memory reads", "`write` changes a memory's words"),
        Some(_) => ("an output of an instance", "the instance drives it; its parent sets its inputs"),
        None if frame.module.exprs.constant(part).is_some() => ("a constant", "make a signal with `wire_with(…)`"),
        None => ("the result of an operator", "`set` drives outputs, wires, registers and the inputs of instances"),
    };
    let declaration = frame.root(part).map(|(signal, _)| frame.module.signals[signal].locator);
    Diagnostic::error(format!("cannot drive {name}: it is {what}"))
        .at(site.locator(), "driven here")
        .at(declaration.unwrap_or_default(), "declared here")
        .help(if has_flips { "`set` drives every field; `connect` drives each the way it flows" } else { help })
}
