//! A depth-first search bit by bit, through one component of a module and into the instances on the way.

use hdl_core::ir::{InstanceId, Module, SignalId, SignalKind};
use rustc_hash::FxHashMap;

use super::bits;
use super::graph::{Node, Wiring};
use crate::passes::build::PartFinder;

/// A bit of a node, or with `None` all of them, in the module searched (context 0) or in an instance under it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Bit {
    pub context: usize,
    pub node: Node,
    pub bit: Option<u32>,
}

pub(super) type Definition<'a> = (&'a Module, &'a Wiring);

pub(super) struct Context<'a> {
    pub module: &'a Module,
    pub wiring: &'a Wiring,
    /// The context that it is an instance in.
    pub parent: Option<(usize, InstanceId)>,
    finder: PartFinder,
}

pub(super) struct Search<'a> {
    pub contexts: Vec<Context<'a>>,
    children: FxHashMap<(usize, InstanceId), usize>,
    /// Sorted. In context 0 the search stays among them.
    component: &'a [Node],
    definition_of: &'a dyn Fn(&Module, InstanceId) -> Option<Definition<'a>>,
}

#[derive(Clone, Copy)]
enum State {
    /// At this place of the path.
    Open(usize),
    Done,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        (module, wiring): Definition<'a>,
        component: &'a [Node],
        definition_of: &'a dyn Fn(&Module, InstanceId) -> Option<Definition<'a>>,
    ) -> Self {
        let contexts = vec![Context { module, wiring, parent: None, finder: PartFinder::default() }];
        Self { contexts, children: FxHashMap::default(), component, definition_of }
    }

    /// Calls `finish` on each bit after all that it depends on, or returns a loop: each bit depends on the next.
    pub(super) fn run(&mut self, mut finish: impl FnMut(Bit)) -> Option<Vec<Bit>> {
        let mut states = FxHashMap::default();
        let mut pending: Vec<_> =
            self.component.iter().rev().map(|&node| Bit { context: 0, node, bit: None }).collect();
        // Each bit on the path, with the length of `pending` below its sources.
        let mut path = Vec::<(Bit, usize)>::new();
        loop {
            while let Some((done, _)) = path.pop_if(|(_, floor)| *floor == pending.len()) {
                states.insert(done, State::Done);
                finish(done);
            }
            let next = pending.pop()?;
            match states.get(&next) {
                None if next.context == 0 && self.component.binary_search(&next.node).is_err() => {}
                None => {
                    states.insert(next, State::Open(path.len()));
                    path.push((next, pending.len()));
                    self.push_sources(next, &mut pending);
                }
                // A loop that lies wholly within an instance is reported in its definition.
                Some(&State::Open(start)) if path[start..].iter().any(|(bit, _)| bit.context == 0) => {
                    return Some(path[start..].iter().map(|&(bit, _)| bit).collect());
                }
                Some(_) => {}
            }
        }
    }

    fn push_sources(&mut self, of: Bit, pending: &mut Vec<Bit>) {
        let Context { module, finder, .. } = &mut self.contexts[of.context];
        match (of.node, of.bit) {
            (_, None) => pending.extend((0..of.node.width(module)).rev().map(|bit| Bit { bit: Some(bit), ..of })),
            (Node::Expr(expr), Some(bit)) => {
                bits::for_each_source(&module.exprs, finder, expr, bit, |(node, bit)| {
                    pending.push(Bit { node, bit, ..of })
                });
            }
            (Node::Signal(signal), _) => self.push_signal_sources(of, signal, pending),
        }
    }

    fn push_signal_sources(&mut self, of: Bit, signal: SignalId, pending: &mut Vec<Bit>) {
        let Context { module, wiring, parent, .. } = self.contexts[of.context];
        let position = wiring.positions[signal] as usize;
        match module.signals[signal].kind {
            SignalKind::Input => pending.extend(parent.map(|(context, instance)| {
                let port = self.contexts[context].module.instances[instance].ports[position];
                Bit { context, node: Node::Signal(port), ..of }
            })),
            SignalKind::InstanceOutput(instance) => {
                let Some((child, wiring)) = (self.definition_of)(module, instance) else { return };
                let context = *self.children.entry((of.context, instance)).or_insert_with(|| {
                    let parent = Some((of.context, instance));
                    self.contexts.push(Context { module: child, wiring, parent, finder: PartFinder::default() });
                    self.contexts.len() - 1
                });
                pending.push(Bit { context, node: Node::Signal(child.ports[position]), ..of });
            }
            SignalKind::MemoryOutput(memory) => {
                let controls = wiring.read_controls(module, memory, signal);
                pending.extend(controls.map(|control| Bit { node: Node::Signal(control), bit: None, ..of }));
            }
            _ => pending.extend(wiring.driver(module, signal).map(|value| Bit { node: Node::Expr(value), ..of })),
        }
    }
}
