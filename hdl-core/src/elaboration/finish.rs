//! Turns a frame into a module: decides its links, gives out its names, and checks its registers.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};

use super::frame::{Frame, Implicit, Step};
use super::links::{self, Link};
use super::names::Entity;
use super::{external, lanes, renaming};
use crate::ir::{ExprId, ExprKind, Exprs, Module, Name, Signal, SignalKind, Statement};
use crate::report::Diagnostic;

pub(super) struct Finished {
    pub module: Module,
    /// The ports that were added before the declared ones.
    pub implicit: Vec<Implicit>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether a connection is missing from it.
    pub incomplete: bool,
}

pub(super) fn finish(mut frame: Frame) -> Finished {
    links::decide(&mut frame.links, &mut frame.driven);
    let mut diagnostics = Vec::from_iter(frame.links.iter().filter(|link| link.way.is_none()).map(undecided));
    let incomplete = !diagnostics.is_empty();
    if !incomplete {
        diagnostics.extend(registers_never_set(&frame));
    }
    lanes::settle(&mut frame);

    let added = [Implicit::Clock, Implicit::Reset].into_iter().filter_map(|which| {
        frame.domain[which as usize].filter(|port| !frame.module.ports.contains(port)).map(|port| (which, port))
    });
    let (implicit, ports): (Vec<_>, Vec<_>) = added.unzip();
    frame.module.ports.splice(0..0, ports);
    let clashes = renaming::clashes(&frame);
    let incomplete = incomplete || !clashes.is_empty();
    diagnostics.extend(clashes);

    frame.module.body = std::mem::take(&mut frame.preamble);
    for step in &frame.body {
        match *step {
            Step::Statement(statement) => frame.module.body.push(statement),
            Step::Link(link) => {
                let Link { pairs, way, .. } = &frame.links[link];
                frame
                    .module
                    .body
                    .extend(way.iter().flat_map(|&way| pairs.iter().flat_map(move |it| &it[way].statements)));
            }
        }
    }
    let stray = external::stray_hardware(&frame);
    let incomplete = incomplete || stray.is_some();
    diagnostics.extend(stray);
    let mut nodes = give_names(&mut frame);
    for (expr, attached) in frame.annotated {
        let nameless = Signal::new(None, frame.module.exprs[expr].ty, SignalKind::Node(expr), attached.locator);
        nodes[expr].get_or_insert(nameless).annotations.push(attached);
    }
    let mut module = frame.module;
    insert_nodes(&mut module, &nodes);
    Finished { module, implicit, diagnostics, incomplete }
}

fn undecided(link: &Link) -> Diagnostic {
    let [left, right] = &link.names;
    Diagnostic::error(format!("cannot tell which of {left} and {right} drives the other"))
        .at(link.locator, "")
        .note("between two wires or registers, the one that is driven elsewhere drives")
        .help("`a.set(b)` says that `b` drives `a`")
}

fn registers_never_set(frame: &Frame) -> Vec<Diagnostic> {
    let mut set = EntitySet::new();
    set.extend(frame.driven.iter().filter_map(|&leaf| frame.root(leaf)).map(|(signal, _)| signal));
    let unset = frame.module.signals.iter().filter(|&(id, signal)| {
        matches!(signal.kind, SignalKind::Register(_)) && signal.ty.width() > 0 && !set.contains(id)
    });
    let report = |(id, signal): (_, &Signal)| {
        let name = frame.names.current(Entity::Signal(id)).unwrap_or_default();
        Diagnostic::error(format!("register `{name}` is never set"))
            .at(signal.locator, "this register")
            .help(format!("`{name}.set(…)` gives it its next value; `=` only changes the Rust variable"))
    };
    unset.map(report).collect()
}

/// Names the signals and instances, and returns a signal for each expression that got a name.
fn give_names(frame: &mut Frame) -> SecondaryMap<ExprId, Option<Signal>> {
    frame.names.accept_proposals();
    let module = &mut frame.module;
    let ports = module.ports.iter().filter_map(|&port| module.signals[port].name).map(|name| name.to_string());
    let mut nodes = SecondaryMap::new();
    for (claim, name) in frame.names.claims.iter().zip(frame.names.resolve(ports.collect())) {
        let Some(name) = name.as_deref().map(Name::new) else { continue };
        match (claim.entity, claim.declaration) {
            (Entity::Signal(signal), _) => module.signals[signal].name = Some(name),
            (Entity::Instance(instance), _) => module.instances[instance].name = name,
            (Entity::Memory(memory), _) => module.memories[memory].name = name,
            (Entity::Expr(expr), declaration) => {
                nodes[expr] = declaration.map(|(ty, at)| Signal::new(Some(name), ty, SignalKind::Node(expr), at));
            }
        }
    }
    nodes
}

/// Copies the arena, with a read of its node after each named expression. Its users read that instead.
fn insert_nodes(module: &mut Module, nodes: &SecondaryMap<ExprId, Option<Signal>>) {
    let old = std::mem::take(&mut module.exprs);
    let mut exprs = Exprs::with_capacity(old.len());
    // The copy, and what readers use.
    let mut copies = PrimaryMap::<ExprId, (ExprId, ExprId)>::with_capacity(old.len());
    for (id, expr) in old.iter() {
        let kind = exprs.import(expr.kind, &old, |operand| copies[operand].1);
        let copy = exprs.push(kind, expr.ty);
        let read = nodes[id].map_or(copy, |node| {
            let signal = module.signals.push(Signal { kind: SignalKind::Node(copy), ..node });
            exprs.push(ExprKind::Signal(signal), node.ty)
        });
        copies.push((copy, read));
    }
    module.exprs = exprs;
    for statement in &mut module.body {
        match statement {
            Statement::Connect { sink, value, .. } => (*sink, *value) = (copies[*sink].0, copies[*value].1),
            Statement::Invalidate { sink, .. } => *sink = copies[*sink].0,
            Statement::When { condition, .. } => *condition = copies[*condition].1,
            Statement::Attach { nets, .. } => *nets = module.exprs.list(old[*nets].iter().map(|&net| copies[net].0)),
            Statement::Declare(_) | Statement::Else | Statement::End | Statement::Effect(_) => {}
        }
    }
    let registers = module.registers.values_mut().flat_map(|register| {
        let reset = register.reset.iter_mut().flat_map(|reset| [&mut reset.condition, &mut reset.value]);
        reset.chain([&mut register.clock])
    });
    for expr in registers.chain(module.effects.values_mut().flat_map(|effect| effect.operands_mut())) {
        *expr = copies[*expr].1;
    }
}
