//! Nets without a direction: joining them, driving them and reading them.

use std::any::TypeId;

use super::context::{self, Design};
use super::names::Entity;
use super::raw::Raw;
use super::site::Site;
use super::{coerce, instance, memory};
use crate::ir::{Constant, ExprId, ExprKind, InstanceId, Pad, Statement, Type};
use crate::report::Diagnostic;

fn refuse(design: &mut Design, message: &str, help: &str, site: Site) {
    design.diagnostics.push(Diagnostic::error(message).at(site.locator(), "").help(help));
    design.incomplete = true;
}

fn net(design: &mut Design, value: Raw, site: Site) -> Option<ExprId> {
    let expr = design.signal(value, site)?;
    let is_net = design.frame().module.exprs[expr].ty.is_analog();
    if !is_net {
        refuse(design, "this `Analog` is no port or wire", "make one with `wire()`, and `drive` it", site);
    }
    is_net.then_some(expr)
}

fn join(design: &mut Design, nets: [ExprId; 2], site: Site) {
    let nets = design.frame().list(nets.to_vec());
    design.frame().preamble.push(Statement::Attach { nets, locator: site.locator() });
}

pub(super) fn attach_in(design: &mut Design, left: Raw, right: Raw, site: Site) {
    if design.frames.len() == 1 {
        refuse(design, "nets are attached outside any module", "attach them in a module's `build`", site);
    } else if !design.frame().forks.is_empty() {
        refuse(design, "a signal cannot choose whether nets are attached", "attach them outside the `if`", site);
    } else if left.width() > 0
        && let (Some(left), Some(right)) = (net(design, left, site), net(design, right, site))
        && left != right
    {
        join(design, [left, right], site);
    }
}

pub(crate) fn attach(left: Raw, right: Raw, site: Site) {
    context::with(site, |design| attach_in(design, left, right, site));
}

/// The module's one driver or reader of a net, which is made on first use.
fn pad(design: &mut Design, which: Pad, value: Raw, site: Site) -> Option<InstanceId> {
    if design.frames.len() == 1 {
        refuse(design, "an `Analog` is used outside any module", "a test bench can `poke` and `peek` it", site);
        return None;
    }
    let (net, locator) = (net(design, value, site)?, site.locator());
    if let Some(&known) = design.frame().pads.get(&(net, which)) {
        return Some(known);
    }
    let key = (TypeId::of::<Pad>(), format!("{which:?}{}", value.width()));
    let known = design.built.get(&key).copied();
    let module = known.unwrap_or_else(|| instance::register(design, which.module(value.width(), locator)));
    design.built.insert(key, module);

    let (id, length) = (design.frame().module.instances.next_key(), design.frame().body.len());
    instance::place(design, module, locator);
    let frame = design.frame();
    // Without its `Declare`s, every hardware `if` around a `drive` guards it.
    frame.body.truncate(length);
    frame.pads.insert((net, which), id);
    let stem = frame.path(net).map_or("pad".into(), |path| path.replace(['.', '['], "_").replace(']', ""));
    let claim = frame.names.position(Entity::Instance(id))?;
    frame.names.claims[claim].name = Some(format!("{stem}_{which:?}").to_lowercase());
    let ports = frame.module.instances[id].ports.clone();
    if which == Pad::Driver {
        let sink = frame.read(ports[1]);
        frame.preamble.push(Statement::Invalidate { sink, locator });
        memory::tie_low(frame, ports[2], site);
    }
    let own = frame.read(ports[0]);
    join(design, [net, own], site);
    Some(id)
}

pub(crate) fn drive(net: Raw, value: Option<Raw>, site: Site) {
    let value = value.map(|value| coerce::coerce(value, Type::uint(net.width()), None, site));
    if net.width() == 0 {
        return;
    }
    context::with(site, |design| {
        let (driver, value) = (pad(design, Pad::Driver, net, site)?, value.and_then(|it| design.operand(it, site)));
        let (frame, locator) = (design.frame(), site.locator());
        let ports = frame.module.instances[driver].ports.clone();
        let sink = frame.read(ports[1]);
        frame.push(value.map_or(Statement::Invalidate { sink, locator }, |value| Statement::Connect {
            sink,
            value,
            locator,
        }));
        memory::raise(frame, ports[2], site);
        Some(())
    });
}

/// What `peek` gave is a constant already.
pub(crate) fn read(net: Raw, site: Site) -> Raw {
    let ty = Type::uint(net.width());
    if net.bits().is_some() || net.is_poison() {
        return net.retyped(ty);
    } else if net.width() == 0 {
        return Raw::constant(ty, Constant::ZERO);
    }
    let value = context::with(site, |design| {
        let reader = pad(design, Pad::Reader, net, site)?;
        let frame = design.frame();
        let value = frame.read(frame.module.instances[reader].ports[1]);
        // Unlike the port's own signal, an expression takes the name of its `let`.
        let value = frame.expr(ExprKind::Slice { value, low: 0 }, ty);
        Some(frame.raw(value, ty))
    });
    value.unwrap_or(Raw::poison(ty))
}
