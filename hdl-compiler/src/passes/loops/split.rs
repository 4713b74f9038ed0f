//! Cuts the words that depend on themselves, though none of their bits does, into parts that do not.
//!
//! Two neighbouring bits stay together if they come about in the same way from bits that stay together. A cycle
//! among such parts would be one among their bits.

use hdl_core::ir::{ExprId, ExprKind, Module, Signal, SignalId, SignalKind, Statement, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bits::{self, Flow, Source};
use super::graph::{Graph, Node, Wiring};
use super::search::Search;
use crate::passes::build::{self, PartFinder};
use crate::passes::namespace::Namespace;
use crate::passes::source_names::owner;
use crate::passes::walk::signal_of;

/// The module must have no loop.
pub(super) fn split_words(module: &mut Module) {
    let wiring = Wiring::of(module);
    let graph = Graph::new(module, &wiring, None);
    let mut namespace = Namespace::of_module(module);
    let mut drivers = FxHashMap::default();
    for component in graph.cycles(&graph.components()) {
        let cuts = find_cuts(module, &wiring, &component);
        let mut splitter = Splitter {
            module,
            parts: FxHashMap::default(),
            wholes: FxHashMap::default(),
            finder: PartFinder::default(),
        };
        // Signals sort first, and expressions after their operands.
        for &node in &component {
            let width = node.width(splitter.module);
            let bounds: Vec<_> = (0..=width).filter(|&bit| bit % width == 0 || cuts.contains(&(node, bit))).collect();
            let parts =
                bounds.windows(2).map(|bounds| (bounds[0], bounds[1] - bounds[0])).map(|(low, width)| match node {
                    Node::Signal(signal) => (low, splitter.signal_part(signal, low, width, &mut namespace)),
                    Node::Expr(expr) => (low, splitter.expr_part(expr, low, width)),
                });
            let parts = parts.collect();
            splitter.parts.insert(node, parts);
        }
        for &node in &component {
            if let Node::Signal(signal) = node {
                drivers.insert(signal, splitter.drive_parts(signal, &wiring));
            }
        }
    }
    for statement in &mut module.body {
        if let Statement::Connect { sink, value, .. } = statement {
            *value = drivers.get(&signal_of(&module.exprs, *sink)).copied().unwrap_or(*value);
        }
    }
}

/// The bits that do not stay with the bit below them.
fn find_cuts(module: &Module, wiring: &Wiring, component: &[Node]) -> FxHashSet<(Node, u32)> {
    let (mut cuts, mut finder) = (FxHashSet::default(), PartFinder::default());
    let mut sources_of = |node, bit, sources: &mut Vec<Source>| {
        sources.clear();
        match node {
            Node::Signal(signal) => {
                sources.extend(wiring.driver(module, signal).map(|value| (Node::Expr(value), Some(bit))))
            }
            Node::Expr(expr) => {
                bits::for_each_source(&module.exprs, &mut finder, expr, bit, |source| sources.push(source))
            }
        }
    };
    let (mut upper, mut lower) = (Vec::new(), Vec::new());
    let found = Search::new((module, wiring), component, &|_, _| None).run(|finished| {
        let Some(bit) = finished.bit.filter(|&bit| bit > 0) else { return };
        sources_of(finished.node, bit, &mut upper);
        sources_of(finished.node, bit - 1, &mut lower);
        let continues = |(&(node, upper), &(lower_node, lower)): (&Source, &Source)| {
            node == lower_node
                && upper == lower.map(|bit| bit + 1)
                && upper.is_none_or(|bit| !cuts.contains(&(node, bit)))
        };
        if upper.len() != lower.len() || !upper.iter().zip(&lower).all(continues) {
            cuts.insert((finished.node, bit));
        }
    });
    assert!(found.is_none(), "loops are reported before words are split");
    cuts
}

struct Splitter<'a> {
    module: &'a mut Module,
    /// For each node of the component, its parts with their lowest bits, from bit 0 up.
    parts: FxHashMap<Node, Vec<(u32, ExprId)>>,
    wholes: FxHashMap<Node, ExprId>,
    finder: PartFinder,
}

impl Splitter<'_> {
    /// A read of a new wire, or of the signal itself if it stays whole.
    fn signal_part(&mut self, id: SignalId, low: u32, width: u32, namespace: &mut Namespace) -> ExprId {
        let signal = self.module.signals[id];
        if width == signal.ty.width() {
            return self.module.exprs.push(ExprKind::Signal(id), signal.ty);
        }
        let name = signal.name.map(|name| {
            let prefix = owner(self.module, id).map(|owner| format!("{owner}_")).unwrap_or_default();
            let high = if width > 1 { format!("_{}", low + width - 1) } else { String::new() };
            namespace.fresh(&mut format!("{prefix}{name}{high}_{low}"))
        });
        let mut wire = Signal::new(name, Type::uint(width), SignalKind::Wire, signal.locator);
        wire.keep = signal.is_pinned();
        let id = self.module.signals.push(wire);
        self.module.exprs.push(ExprKind::Signal(id), wire.ty)
    }

    /// Connects the new wires of a signal, and returns its own new driver.
    fn drive_parts(&mut self, signal: SignalId, wiring: &Wiring) -> ExprId {
        let connection = wiring.connections[signal].expect("a signal on a cycle has a driver");
        let (driver, parts) = (Node::Expr(connection.value), self.parts[&Node::Signal(signal)].clone());
        if parts.len() == 1 {
            return self.whole(driver);
        }
        for (low, sink) in parts {
            let value = self.bits(driver, low, self.module.exprs.width(sink));
            self.module.body.push(Statement::Connect { sink, value, locator: connection.locator });
        }
        self.whole(Node::Signal(signal))
    }

    fn expr_part(&mut self, id: ExprId, low: u32, width: u32) -> ExprId {
        let (expr, flow) = (self.module.exprs[id], bits::flow(&self.module.exprs, id));
        let ty = if width == expr.ty.width() { expr.ty } else { Type::uint(width) };
        if flow == Flow::Copied {
            return match bits::copied_bit(&self.module.exprs, &mut self.finder, id, low) {
                Some((node, low)) => self.bits(node, low, width),
                None => build::zero(&mut self.module.exprs, ty),
            };
        }
        let mut sources = Vec::new();
        bits::for_each_source(&self.module.exprs, &mut self.finder, id, low, |source| sources.push(source));
        let operand = |(node, bit): Source| match bit {
            Some(low) => self.bits(node, low, width),
            None => self.whole(node),
        };
        let operands: Vec<_> = sources.into_iter().map(operand).collect();
        let kind = match (expr.kind, &operands[..]) {
            (ExprKind::Unary(op, _), &[value]) => ExprKind::Unary(op, value),
            (ExprKind::Binary(op, ..), &[left, right]) => ExprKind::Binary(op, left, right),
            (ExprKind::Mux { branch, .. }, &[condition, then, otherwise]) => {
                ExprKind::Mux { condition, then, otherwise, branch }
            }
            (ExprKind::Select { .. }, &[index, ref options @ ..]) => {
                ExprKind::Select { index, options: self.module.exprs.list(options.iter().copied()) }
            }
            (other, _) => unreachable!("{other:?} is on no cycle"),
        };
        self.module.exprs.push(kind, ty)
    }

    /// Bits that lie within one part.
    fn bits(&mut self, node: Node, low: u32, width: u32) -> ExprId {
        let (start, part) = match self.parts.get(&node) {
            Some(parts) => parts[parts.partition_point(|&(start, _)| start <= low) - 1],
            None => (0, self.whole(node)),
        };
        build::slice(&mut self.module.exprs, part, low - start, width)
    }

    fn whole(&mut self, node: Node) -> ExprId {
        match (self.parts.get(&node), node) {
            (Some(parts), _) => *self.wholes.entry(node).or_insert_with(|| {
                let parts: Vec<_> = parts.iter().rev().map(|&(_, part)| part).collect();
                build::concat(&mut self.module.exprs, &parts)
            }),
            (None, Node::Expr(outside)) => outside,
            (None, Node::Signal(_)) => unreachable!("a read on a cycle is of a signal on it"),
        }
    }
}
