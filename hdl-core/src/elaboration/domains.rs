//! Changes the domain in force, and marks crossings.

use super::clocking::{Clocking, PortStyle, Style};
use super::context;
use super::frame::Implicit;
use super::raw::{Owner, Raw};
use super::site::Site;
use super::tree::Tree;
use crate::ir::{Name, Signal, SignalKind, Statement, Type};
use crate::report::Diagnostic;

/// A domain as a value. A missing signal is the implicit port of the module where it is used.
#[derive(Clone, Copy)]
pub(crate) struct Description {
    pub clock: Option<Raw>,
    pub reset: Option<Raw>,
    pub style: Style,
    /// The names that it gives the implicit ports.
    pub names: Option<[Name; 2]>,
}

pub(crate) fn current(site: Site) -> Description {
    context::with(site, |design| {
        let frame = design.frame();
        let (Clocking { clock, reset, .. }, style) = (frame.clocking, frame.style());
        let (clock, reset) = (clock.map(|it| frame.raw(it, Type::CLOCK)), reset.map(|it| frame.raw(it, Type::BOOL)));
        Description { clock, reset, style, names: None }
    })
}

/// Puts the earlier domain back when it is dropped.
pub(crate) struct Entered(Owner, Clocking);

impl Drop for Entered {
    fn drop(&mut self) {
        context::try_with(|design| {
            if design.frame().owner == self.0 {
                design.frame().clocking = self.1;
            }
        });
    }
}

pub(crate) fn enter(domain: Description, site: Site) -> Entered {
    context::with(site, |design| {
        let [clock, reset] = [domain.clock, domain.reset].map(|signal| design.operand(signal?, site));
        design.has_domains |= clock.is_some();
        let (frame, style) = (design.frame(), domain.style);
        let names = domain.names.unwrap_or(frame.port_style.names);
        let (before, uses_port) = (frame.port_style, reset.is_none() && style.has_reset);
        let ports = PortStyle { names, active_low: if uses_port { style.active_low } else { before.active_low } };
        let differs =
            [names[0] != before.names[0], (names[1], ports.active_low) != (before.names[1], before.active_low)];
        let is_late = frame.domain.iter().zip(differs).any(|(port, differs)| port.is_some() && differs);
        frame.port_style = ports;
        let entered = Entered(frame.owner, std::mem::replace(&mut frame.clocking, Clocking { clock, reset, style }));
        if is_late {
            let diagnostic = Diagnostic::error("this renames or inverts a clock or reset port that is already in use");
            design.diagnostics.push(diagnostic.at(site.locator(), "").help("put it first in `build`"));
        }
        entered
    })
}

/// The clock of a domain, whichever its edge, or whether it is in reset.
pub(crate) fn signal(domain: Description, is_clock: bool, site: Site) -> Raw {
    let _entered = enter(domain, site);
    context::with(site, |design| {
        let frame = design.frame();
        let expr = if is_clock { frame.source(Implicit::Clock) } else { frame.implicit(Implicit::Reset) };
        frame.raw(expr, if is_clock { Type::CLOCK } else { Type::BOOL })
    })
}

/// The same value, through wires that the check of crossings does not look behind.
pub(crate) fn allow_crossing(value: &Tree, site: Site) -> Tree {
    context::with(site, |design| {
        value.map_packed(&mut |leaf| {
            let Some(value) = Some(leaf).filter(|leaf| leaf.number().is_none()).and_then(|it| design.operand(it, site))
            else {
                return leaf;
            };
            let (frame, locator) = (design.frame(), site.locator());
            let mut wire = Signal::new(None, leaf.ty, SignalKind::Wire, locator);
            wire.is_crossing = true;
            let wire = frame.module.signals.push(wire);
            let sink = frame.read(wire);
            frame.preamble.push(Statement::Connect { sink, value, locator });
            frame.raw(sink, leaf.ty)
        })
    })
}
