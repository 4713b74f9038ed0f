//! Reads or drives a signal under an instance, through new ports on each module on the way.

mod ports;
mod route;

use self::route::{Flow, Route};
use super::context::{self, Design};
use super::drive;
use super::identify::{Identified, Whereabouts, identify};
use super::raw::Raw;
use super::site::Site;
use super::tree::Tree;
use crate::ir::{Constant, ExprKind, SignalId, Statement, Type, TypeKind};
use crate::report::Diagnostic;

/// A signal, as the source asks for it.
pub(crate) struct Request<'a> {
    pub instance: Whereabouts,
    pub path: &'a str,
    /// The type that is expected of it. Run-time sizes are those of the given value.
    pub expected: &'a dyn Fn(&Tree) -> Option<Type>,
    pub site: Site,
}

/// The signal's value. After a mistake it is one that raises no more.
pub(crate) fn tap(request: &Request) -> Tree {
    let Some(route) = find(request, Flow::Up) else {
        let model = (request.expected)(&Tree::DontCare).map_or(Tree::DontCare, Tree::zeros);
        return model.map_packed(&mut |leaf| Raw::poison(leaf.ty));
    };
    context::with(request.site, |design| {
        let (port, _) = ports::bore(design, &route, Flow::Up, false, request.site.locator());
        design.frame().tree(port)
    })
}

/// Connects `value` to the signal, after all that its own module does, while the open branches are in force.
pub(crate) fn drive(request: &Request, value: &Tree) {
    let (site, locator) = (request.site, request.site.locator());
    let Some(route) = find(request, Flow::Down) else {
        return context::with(site, |design| design.incomplete = true);
    };
    let (port, enable) = context::with(site, |design| {
        let is_guarded = !design.frame().forks.is_empty();
        let (port, enable) = ports::bore(design, &route, Flow::Down, is_guarded, locator);
        if let Some(enable) = enable {
            idle(design, port, enable, site);
        }
        (design.frame().tree(port), enable.map(|enable| design.frame().tree(enable)))
    });
    drive::set(&port, value, site);
    if let Some(enable) = enable {
        drive::set(&enable, &Tree::Leaf(Raw::bool(true)), site);
    }
}

/// Gives the ports of a guarded drive their values for when it is not in force.
fn idle(design: &mut Design, port: SignalId, enable: SignalId, site: Site) {
    let (frame, locator) = (design.frame(), site.locator());
    let (port, enable) = (frame.read(port), frame.read(enable));
    let low = frame.expr(ExprKind::Constant(Constant::ZERO), Type::BOOL);
    frame.preamble.push(Statement::Invalidate { sink: port, locator });
    frame.preamble.push(Statement::Connect { sink: enable, value: low, locator });
}

/// The way to the signal, if it is there and of the right type and direction. Otherwise it reports why not.
fn find(request: &Request, flow: Flow) -> Option<Route> {
    let Request { path, site, .. } = *request;
    let found = context::with(site, |design| match identify(design, &request.instance, site)? {
        Identified::Instance(instance) => Some(route::find(design, instance, path, flow, site.locator())),
        Identified::Itself => Some(Err(Diagnostic::error("this is the module being built, not an instance in it")
            .at(site.locator(), "")
            .help("start from an instance, as in `tap(&core, \"fetch.pc\")`"))),
    })?;
    let checked = found.and_then(|route| match (request.expected)(&Tree::zeros(route.ty)) {
        Some(expected) if is_alike(expected, route.ty) => Ok(route),
        expected => {
            let expected = expected.map_or("another type".into(), |ty| format!("a `{}`", ty.passive()));
            Err(Diagnostic::error(format!("type mismatch: `{path}` is a `{}`, not {expected}", route.ty))
                .at(site.locator(), "")
                .at(route.declaration, "declared here"))
        }
    });
    checked.map_err(context::report).ok()
}

/// A bundle's own name is left out, since it spells run-time sizes only where they are known.
fn is_alike(a: Type, b: Type) -> bool {
    match (a.kind(), b.kind()) {
        (TypeKind::Vector(a, length), TypeKind::Vector(b, other)) => length == other && (length == 0 || is_alike(a, b)),
        (TypeKind::Bundle(a), TypeKind::Bundle(b)) => {
            a.fields.len() == b.fields.len()
                && a.fields.iter().zip(&b.fields).all(|(a, b)| a.name == b.name && is_alike(a.ty, b.ty))
        }
        _ => a == b,
    }
}
