//! Modules that are defined elsewhere.

use super::context;
use super::frame::Frame;
use super::raw::Owner;
use super::site::Site;
use crate::ir::{Annotation, Attached, External, Module, ParameterValue, Statement};
use crate::report::Diagnostic;

/// The module that was declared external, unless that was a mistake.
#[derive(Clone, Copy)]
pub(crate) struct Outside(Option<Owner>);

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_$".contains(letter))
}

fn check_name(name: &str, noun: &str, site: Site) {
    if !is_identifier(name) {
        let help = "use letters and `_`, and after the first also digits and `$`";
        context::error(site, format!("{name:?} cannot be the name of a Verilog {noun}"), help);
    }
}

impl Outside {
    pub fn declare(name: &str, site: Site) -> Self {
        check_name(name, "module", site);
        Self(context::with(site, |design| {
            let (message, help) = match design.frames.len() {
                1 => ("`external` is called outside any module", "call it in a module's `build`"),
                2 => ("the top module cannot be external", "instantiate it in a module of your own"),
                _ if design.frame().module.external.is_some() => {
                    ("a module is declared external twice", "call `external` once")
                }
                _ if !design.frame().forks.is_empty() => {
                    ("a signal cannot choose whether a module is external", "call `external` outside the `if`")
                }
                _ => {
                    design.frame().module.external = Some(External::new(name.into(), Vec::new()));
                    return Some(design.frame().owner);
                }
            };
            design.diagnostics.push(Diagnostic::error(message).at(site.locator(), "").help(help));
            design.incomplete = true;
            None
        }))
    }

    /// `change` may return a mistake.
    fn with(self, site: Site, change: impl FnOnce(&mut Module) -> Option<String>) {
        let Some(owner) = self.0 else { return };
        context::with(site, |design| {
            let mistake = match design.frame() {
                frame if frame.owner == owner => change(&mut frame.module),
                _ => Some("an external module is changed outside its `build`".into()),
            };
            design.diagnostics.extend(mistake.map(|message| Diagnostic::error(message).at(site.locator(), "")));
        });
    }

    pub fn parameter(self, name: &str, value: ParameterValue, site: Site) {
        check_name(name, "parameter", site);
        self.with(site, |module| {
            let parameters = &mut module.external.as_mut()?.parameters;
            match value {
                ParameterValue::Real(number) if !number.is_finite() => {
                    Some(format!("the parameter `{name}` is {number}, which Verilog cannot spell"))
                }
                _ if parameters.iter().any(|(earlier, _)| earlier.as_str() == name) => {
                    Some(format!("the parameter `{name}` is given twice"))
                }
                _ => {
                    parameters.push((name.into(), value));
                    None
                }
            }
        });
    }

    pub fn source(self, source: &impl Annotation, site: Site) {
        self.with(site, |module| {
            module.annotations.push(Attached::new(source, site.locator()));
            None
        });
    }
}

/// Hardware in an external module would be lost.
pub(super) fn stray_hardware(frame: &Frame) -> Option<Diagnostic> {
    let module = &frame.module;
    module.external.as_ref()?;
    let statements = module.body.iter().filter_map(|statement| match *statement {
        Statement::Connect { locator, .. } | Statement::Invalidate { locator, .. } => Some(locator),
        Statement::Attach { locator, .. } => Some(locator),
        Statement::Effect(effect) => Some(module.effects[effect].locator),
        _ => None,
    });
    let signals = module.signals.iter().filter(|(id, _)| !module.ports.contains(id)).map(|(_, signal)| signal.locator);
    let memories = module.memories.values().map(|memory| memory.locator);
    let instances = module.instances.values().map(|instance| instance.locator);
    let place = memories.chain(instances).chain(signals).chain(statements).next()?;
    Some(
        Diagnostic::error(format!("the external module `{}` has hardware of its own", module.name))
            .at(place, "")
            .help("its Verilog is all of it; put this in a module around it"),
    )
}
