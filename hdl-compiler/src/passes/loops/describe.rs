//! The diagnostic for a combinational loop.

use hdl_core::ir::{BinaryOp, ExprKind, Locator, SignalId, SignalKind, UnaryOp};
use hdl_core::report::Diagnostic;

use super::graph::Node;
use super::search::{Bit, Context};
use crate::passes::source_names::source_name;

const MOST_SHOWN: usize = 12;

/// A named signal on the loop, and the connection that makes it depend on the next.
pub(super) struct Link {
    name: String,
    pub locator: Locator,
}

/// The named signals on a loop, each depending on the next, from the first that the module itself declares.
pub(super) fn links(contexts: &[Context<'_>], cycle: &[Bit]) -> Vec<Link> {
    let own_signal = |bit: &Bit| match bit.node {
        Node::Signal(signal) if bit.context == 0 && bit.bit.is_some() => {
            let declared = &contexts[0].module.signals[signal];
            Some((declared.name.is_none(), !declared.kind.is_sink(), signal, bit.bit))
        }
        _ => None,
    };
    let start = cycle.iter().enumerate().filter_map(|(index, bit)| Some((own_signal(bit)?, index))).min();
    let at = |step: usize| cycle[(start.map_or(0, |(_, index)| index) + step) % cycle.len()];
    let is_word_wide = cycle.iter().all(|bit| bit.bit.is_none_or(|bit| bit == 0));

    let mut links = Vec::<Link>::new();
    for step in 0..cycle.len() {
        let (here, Context { module, wiring, .. }) = (at(step), &contexts[at(step).context]);
        let Some(bit) = here.bit else { continue };
        let locator = match here.node {
            Node::Signal(signal) => {
                let kind = module.signals[signal].kind;
                // A port is met on both sides of its boundary, and named on the side that drives it.
                if !matches!(kind, SignalKind::Input | SignalKind::InstanceOutput(_)) {
                    let name = path_name(contexts, here.context, signal);
                    let name = name.map(|name| if is_word_wide { name } else { with_bit(name, here, bit, contexts) });
                    let name =
                        name.map(|name| format!("`{name}`")).or_else(|| (step == 0).then(|| "a wire".to_owned()));
                    links.extend(name.map(|name| Link { name, locator: module.signals[signal].locator }));
                }
                wiring.connections[signal].map_or(Locator::UNKNOWN, |connection| connection.locator)
            }
            Node::Expr(expr) => match module.exprs[expr].kind {
                ExprKind::Mux { then, branch, .. } => branch.map_or(Locator::UNKNOWN, |branch| {
                    let (branch, next) = (module.branches[branch], at(step + 1));
                    match next.bit {
                        None => branch.condition,
                        Some(_) if next.node == Node::Expr(then) => branch.then,
                        Some(_) => branch.otherwise,
                    }
                }),
                _ => Locator::UNKNOWN,
            },
        };
        if let Some(link) = links.last_mut() {
            link.locator = locator.or(link.locator);
        }
    }
    links
}

fn with_bit(name: String, here: Bit, bit: u32, contexts: &[Context<'_>]) -> String {
    if here.node.width(contexts[here.context].module) > 1 { format!("{name}[{bit}]") } else { name }
}

fn path_name(contexts: &[Context<'_>], mut context: usize, signal: SignalId) -> Option<String> {
    let mut name = source_name(contexts[context].module, signal)?;
    while let Some((parent, instance)) = contexts[context].parent {
        name = format!("{}.{name}", contexts[parent].module.instances[instance].name);
        context = parent;
    }
    Some(name)
}

pub(super) fn diagnostic(contexts: &[Context<'_>], cycle: &[Bit], links: &[Link]) -> Diagnostic {
    let shown = &links[..links.len().min(MOST_SHOWN)];
    let mut names: Vec<_> = shown.iter().map(|link| link.name.clone()).collect();
    if links.len() > shown.len() {
        names.push(format!("{} more", links.len() - shown.len()));
    }
    let mut diagnostic = Diagnostic::error(format!("combinational loop: {} <- {}", names.join(" <- "), names[0]));
    for (index, link) in shown.iter().enumerate() {
        let next = if links.len() == 1 { "itself" } else { &links[(index + 1) % links.len()].name };
        diagnostic = diagnostic.at(link.locator, format!("{} depends on {next}", link.name));
    }
    if shown.iter().all(|link| !link.locator.is_known()) {
        diagnostic = diagnostic.note(format!("in module `{}`", contexts[0].module.name));
    }
    if cycle.iter().any(|bit| is_arithmetic(&contexts[bit.context], bit.node)) {
        diagnostic =
            diagnostic.note("each bit of an arithmetic result counts as depending on every bit of its operands");
    }
    diagnostic.help("break the loop with a register")
}

fn is_arithmetic(context: &Context<'_>, node: Node) -> bool {
    let (Node::Expr(expr), exprs) = (node, &context.module.exprs) else { return false };
    let is_ordered = matches!(
        exprs[expr].kind,
        ExprKind::Unary(UnaryOp::Neg, _) | ExprKind::Binary(BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, ..)
    );
    is_ordered && exprs.width(expr) > 1
}
