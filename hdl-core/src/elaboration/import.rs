//! Makes a circuit from elsewhere the body of the module being built.

use std::collections::BTreeMap;

use cranelift_entity::EntityRef;

use super::context::{self, Design};
use super::frame::{Frame, Implicit};
use super::instance;
use super::raw::Origin;
use super::site::Site;
use crate::ir::builtin::Inline;
use crate::ir::{Attached, Circuit, ExprId, Locator, ModuleId, SignalId, SignalKind, Statement, Type, TypeKind};
use crate::report::{Diagnostic, Result};

/// One leaf of a port.
struct Leaf {
    expr: ExprId,
    ty: Type,
    is_input: bool,
    locator: Locator,
}

impl Leaf {
    /// Equal for leaves that can be joined. An enum or a reset is a number to the other side.
    fn description(&self) -> String {
        let ty = match self.ty.kind() {
            TypeKind::Analog(_) => return format!("an inout `{}`", self.ty),
            TypeKind::Enum(_) | TypeKind::AsyncReset => Type::uint(self.ty.width()),
            TypeKind::UInt(width) => Type::uint(width),
            TypeKind::SInt(width) => Type::sint(width),
            _ => self.ty,
        };
        format!("an {} `{ty}`", if self.is_input { "input" } else { "output" })
    }
}

/// The leaves that have bits, by their names in Verilog. The error is a name that two of them have.
fn leaves(frame: &mut Frame, ports: &[SignalId]) -> Result<BTreeMap<String, Leaf>, String> {
    let mut found = BTreeMap::new();
    for &port in ports {
        for leaf in frame.tree(port).leaves().into_iter().filter(|leaf| leaf.width() > 0) {
            let Origin::Expr(_, expr) = leaf.origin else { continue };
            let (Some((_, kind)), Some(path)) = (frame.root(expr), frame.path(expr)) else { continue };
            let is_own = matches!(kind, SignalKind::Input | SignalKind::Output);
            let name = path.split_once('.').filter(|_| !is_own).map_or(&*path, |(_, port)| port);
            let name = name.replace(['.', '['], "_").replace(']', "");
            let is_input = matches!(kind, SignalKind::Input | SignalKind::InstanceInput(_));
            let leaf = Leaf { expr, ty: leaf.ty, is_input, locator: frame.module.signals[port].locator };
            if found.insert(name.clone(), leaf).is_some() {
                return Err(name);
            }
        }
    }
    Ok(found)
}

/// Instantiates the top of `circuit`, which is in the high form, and joins its ports to those of the same names.
/// `origin` is what messages call the circuit.
pub fn import(circuit: Result<Circuit>, origin: &str, site: Site) {
    context::with(site, |design| {
        let mistakes = match circuit {
            _ if design.frames.len() == 1 || !design.frame().forks.is_empty() => {
                let error = Diagnostic::error(format!("`{origin}` can only be the whole body of a module"));
                vec![error.at(site.locator(), "").help("call this in a module's `build`, outside any hardware `if`")]
            }
            Ok(circuit) => {
                let top = add_modules(design, circuit);
                let id = design.frame().module.instances.next_key();
                instance::place(design, top, site.locator());
                let instance = &mut design.frame().module.instances[id];
                instance.annotations.push(Attached::new(&Inline, site.locator()));
                let ports = instance.ports.clone();
                join_ports(design.frame(), &ports, origin, site.locator())
            }
            Err(error) => {
                Vec::from_iter(error.diagnostics().iter().map(|it| it.clone().at(site.locator(), "read here")))
            }
        };
        design.incomplete |= !mistakes.is_empty();
        design.diagnostics.extend(mistakes);
    });
}

fn add_modules(design: &mut Design, circuit: Circuit) -> ModuleId {
    let first = design.modules.len();
    let moved = |id: ModuleId| ModuleId::new(first + id.index());
    for (_, mut module) in circuit.modules {
        module.public = false;
        module.instances.values_mut().for_each(|instance| instance.module = moved(instance.module));
        instance::register(design, module);
    }
    circuit.annotations.as_slice().iter().for_each(|attached| design.annotations.push(attached.clone()));
    moved(circuit.top)
}

fn join_ports(frame: &mut Frame, inner: &[SignalId], origin: &str, locator: Locator) -> Vec<Diagnostic> {
    let declared = frame.module.ports.clone();
    let (own, mut inner) = match (leaves(frame, &declared), leaves(frame, inner)) {
        (Ok(own), Ok(inner)) => (own, inner),
        (Err(name), _) | (_, Err(name)) => {
            return vec![Diagnostic::error(format!("two ports are both called `{name}`")).at(locator, "")];
        }
    };
    let mut mistakes = Vec::new();
    let mut refuse = |message: String, port: Locator| {
        mistakes.push(Diagnostic::error(message).at(port, "this port").at(locator, "read here"));
    };
    for (name, own) in own {
        match inner.remove(&name) {
            None => refuse(format!("`{origin}` has no port `{name}`"), own.locator),
            Some(other) if other.description() != own.description() => {
                let (here, there) = (own.description(), other.description());
                refuse(format!("`{name}` is {here} here, and {there} in `{origin}`"), own.locator);
            }
            Some(other) if own.ty.is_analog() => {
                let nets = frame.list(vec![own.expr, other.expr]);
                frame.push(Statement::Attach { nets, locator });
            }
            Some(other) => {
                let (sink, value) = if own.is_input { (other.expr, own.expr) } else { (own.expr, other.expr) };
                frame.push(Statement::Connect { sink, value, locator });
            }
        }
    }
    for (name, other) in inner {
        let value = match (&*name, other.ty, other.is_input) {
            ("clock", Type::CLOCK, true) => frame.implicit(Implicit::Clock),
            ("reset", Type::BOOL, true) => frame.implicit(Implicit::Reset),
            _ => {
                let message = format!("the struct lacks the port `{name}`, {} of `{origin}`", other.description());
                refuse(message, Locator::UNKNOWN);
                continue;
            }
        };
        frame.push(Statement::Connect { sink: other.expr, value, locator });
    }
    mistakes
}
