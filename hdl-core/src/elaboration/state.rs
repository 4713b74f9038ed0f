//! Wires and registers.

use super::context::{self, Design};
use super::frame::Implicit;
use super::names::Entity;
use super::raw::Raw;
use super::site::Site;
use super::tree::Tree;
use super::{arithmetic, coerce, drive};
use crate::ir::{Constant, ExprId, ExprKind, Register, Reset, Signal, SignalKind, Statement, Type};
use crate::report::Diagnostic;

pub(crate) fn wire(ty: Type, site: Site) -> Tree {
    context::with(site, |design| {
        let frame = design.frame();
        let wire = frame.module.signals.push(Signal::new(None, ty.passive(), SignalKind::Wire, site.locator()));
        frame.names.claim(Entity::Signal(wire), "wire", None);
        frame.push(Statement::Declare(wire));
        frame.tree(wire)
    })
}

/// A wire that is declared outside every branch, and is set within those that are open.
pub(crate) fn branch_condition(site: Site) -> Tree {
    let (high, locator) = (Tree::Leaf(Raw::bool(true)), site.locator());
    let wire = context::with(site, |design| {
        let frame = design.frame();
        frame.forks.last()?;
        let wire = frame.module.signals.push(Signal::new(None, Type::BOOL, SignalKind::Wire, locator));
        frame.names.claim(Entity::Signal(wire), "wire", None);
        let (sink, value) = (frame.read(wire), frame.expr(ExprKind::Constant(Constant::ZERO), Type::BOOL));
        frame.preamble.extend([Statement::Declare(wire), Statement::Connect { sink, value, locator }]);
        Some(frame.tree(wire))
    });
    let Some(wire) = wire else { return high };
    drive::set(&wire, &high, site);
    wire
}

/// A register has no `Declare`: every hardware `if` around a `set` guards it, also one around the register itself.
/// `source` is what it will hold, which lends it a name.
pub(crate) fn register(ty: Type, reset_value: &Tree, source: Option<&Tree>, site: Site) -> Tree {
    let (signal, id, tree) = context::with(site, |design| {
        let frame = design.frame();
        let source = source.and_then(|source| frame.operand(source.leaf()?)).and_then(|expr| frame.path(expr));
        let fallback = source.map_or("state".into(), |path| path.replace(['.', '['], "_").replace(']', "") + "_reg");
        let clock = frame.implicit(Implicit::Clock);
        let id = frame.module.registers.push(Register { clock, reset: None });
        let signal =
            frame.module.signals.push(Signal::new(None, ty.passive(), SignalKind::Register(id), site.locator()));
        frame.names.claim(Entity::Signal(signal), "reg", Some(fallback));
        (signal, id, frame.tree(signal))
    });
    if tree.leaves().iter().any(|leaf| leaf.ty.is_analog()) {
        let error = Diagnostic::error("a register cannot hold an `Analog`").at(site.locator(), "");
        context::abort(error.help("`read()` gives the net's bits"));
    }
    let value = fitted(&tree, reset_value, site);
    if value != tree {
        context::with(site, |design| {
            let value = aggregate(design, &value, ty.passive(), site);
            let frame = design.frame();
            let value = value.unwrap_or_else(|| frame.read(signal));
            let (condition, style) = (frame.implicit(Implicit::Reset), frame.style());
            frame.module.registers[id].reset = Some(Reset { condition, value, asynchronous: style.asynchronous });
            if !style.has_reset {
                let diagnostic = Diagnostic::error("this register has a reset value, and its domain has no reset");
                let help = "give the domain one with `.reset(…)`, or the register none with `DontCare`";
                design.diagnostics.push(diagnostic.at(site.locator(), "").help(help));
            }
        });
    }
    tree
}

/// `value` in the types of `register`, with the register's own leaves for those that have no reset.
fn fitted(register: &Tree, value: &Tree, site: Site) -> Tree {
    match (register, value) {
        (&Tree::Leaf(leaf), _) if let Some(value) = value.specified() => {
            let value = coerce::coerce(value, leaf.ty, None, site);
            Tree::Leaf(if leaf.width() == 0 { leaf } else { value })
        }
        (Tree::Leaf(_), _) | (_, Tree::DontCare) => register.clone(),
        _ if !arithmetic::same_length(&[register, value], site) => register.clone(),
        _ => {
            let members = register.members().iter().zip(value.members());
            register.with_members(members.map(|(register, value)| fitted(register, value, site)).collect())
        }
    }
}

fn aggregate(design: &mut Design, value: &Tree, ty: Type, site: Site) -> Option<ExprId> {
    if let Tree::Leaf(leaf) = *value {
        return design.operand(leaf, site);
    }
    let members = value.members().iter().zip(0..).map(|(it, index)| aggregate(design, it, ty.member(index)?.0, site));
    let members = members.collect::<Option<_>>()?;
    let members = design.frame().list(members);
    Some(design.frame().expr(ExprKind::Aggregate(members), ty))
}

/// Makes `register` follow `value` while `enable` is high, whatever hardware `if` is open.
pub(crate) fn follow(register: &Tree, value: &Tree, enable: Option<Raw>, site: Site) {
    let pairs = drive::pairs(register, value, site);
    let enable = enable.map(|enable| coerce::coerce(enable, Type::BOOL, None, site));
    context::with(site, |design| {
        let condition = enable.and_then(|enable| design.operand(enable, site));
        let when = condition.map(|condition| Statement::When { condition, locator: site.locator() });
        design.frame().preamble.extend(when);
        for pair in pairs {
            let plan = drive::plan_leaf(design, pair.left, pair.right, site).unwrap_or_default();
            design.frame().preamble.extend(plan.statements);
            design.frame().driven.extend(plan.leaves);
        }
        design.frame().preamble.extend(when.map(|_| Statement::End));
    });
}
