//! Inputs that are parameters in the output.

use super::coerce;
use super::context;
use super::frame::Frame;
use super::site::Site;
use super::tree::Tree;
use crate::ir::builtin::Parameter;
use crate::ir::{Attached, ExprKind, Locator, Signal, SignalId, SignalKind, Statement, Type};
use crate::report::Diagnostic;

pub(crate) fn declare(port: &Tree, default: &Tree, site: Site) {
    if let Err(error) = try_declare(port, default, site) {
        context::report(error.at(site.locator(), ""));
    }
}

fn try_declare(port: &Tree, default: &Tree, site: Site) -> Result<(), Diagnostic> {
    let is_number = |ty: Type| ![Type::CLOCK, Type::ASYNC_RESET].contains(&ty) && !ty.is_analog();
    let leaf = port.leaf().filter(|leaf| is_number(leaf.ty)).ok_or_else(|| {
        Diagnostic::error("a parameter must be a number, a `Bool` or an enum").help("make one input of each field")
    })?;
    let default = default.specified().map(|default| coerce::coerce(default, leaf.ty, Some(leaf), site));
    if leaf.is_poison() || leaf.width() == 0 || default.is_some_and(|default| default.is_poison()) {
        return Ok(());
    }
    let default = default.and_then(|default| default.bits());
    let default = default.ok_or_else(|| Diagnostic::error("the default of a parameter must be a constant"))?;
    context::with(site, |design| {
        let expr = design.frame().operand(leaf);
        let module = &mut design.frame().module;
        let signal = match expr.map(|expr| module.exprs[expr].kind) {
            Some(ExprKind::Signal(id)) if module.signals[id].kind == SignalKind::Input => &mut module.signals[id],
            _ => {
                let error = Diagnostic::error("only a whole input of the module being built can be a parameter");
                return Err(error.help("declare an `Input`, and pass it here in the module's own `build`"));
            }
        };
        if signal.parameter().is_some() {
            return Err(Diagnostic::error("this input is a parameter already"));
        }
        // It never changes, so it belongs to no clock.
        signal.is_crossing = true;
        signal.annotations.push(Attached::new(&Parameter { default: default.to_biguint() }, site.locator()));
        Ok(())
    })
}

/// Gives the `pin` of an instance the default of its `port`, if that has one. Any `set` comes later, and wins.
pub(super) fn set_default(frame: &mut Frame, pin: SignalId, port: &Signal, locator: Locator) {
    if let Some(default) = port.parameter() {
        let (sink, value) = (frame.read(pin), frame.expr(ExprKind::Constant(default), port.ty));
        frame.push(Statement::Connect { sink, value, locator });
    }
}
