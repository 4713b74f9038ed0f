//! Works out the value of each signal that something needs, across all instances. What nothing needs is never built.

use hdl_core::ir::{ExprId, ExprKind, Memory, MemoryId, MemoryPort, SignalId, SignalKind};
use rustc_hash::FxHashMap;

use super::graph::{Graph, NodeId, word_widths};
use super::hierarchy::{Hierarchy, Item};
use super::parts::{Domain, Netlist, Words};
use super::place::{InstanceIndex, Place};

/// What a netlist must offer beside the design's own effects.
#[derive(Default)]
pub struct Request {
    pub observed: Vec<Place>,
    pub forced: Vec<Place>,
}

const UNSEEN: u32 = u32::MAX;
const OPEN: u32 = u32::MAX - 1;

pub(super) struct Flattener<'a> {
    pub hierarchy: &'a Hierarchy,
    pub netlist: Netlist,
    /// For each item that is done: its node, or if it has several, where they start in `pool`.
    values: Vec<u32>,
    pool: Vec<NodeId>,
    switches: FxHashMap<Place, u32>,
    domains: FxHashMap<Domain, u32>,
    /// Items that were read while they were being built, and the first word of state that stands in for each.
    stand_ins: FxHashMap<usize, u32>,
    /// State that has been read, and whose next value is still to be built.
    pub unfinished: Vec<Place>,
}

impl<'a> Flattener<'a> {
    pub fn new(hierarchy: &'a Hierarchy, forced: &[Place]) -> Self {
        let mut this = Self {
            hierarchy,
            netlist: Netlist::new(hierarchy.state_words),
            values: vec![UNSEEN; hierarchy.items as usize],
            pool: Vec::new(),
            switches: FxHashMap::default(),
            domains: FxHashMap::default(),
            stand_ins: FxHashMap::default(),
            unfinished: Vec::new(),
        };
        for &(instance, signal) in forced {
            let switch = this.allocate(64 + this.width(instance, Item::Signal(signal)));
            this.switches.insert((instance, signal), switch);
            this.netlist.forced.push(switch);
        }
        this
    }

    fn allocate(&mut self, width: u32) -> u32 {
        self.netlist.state_words += width.div_ceil(64);
        self.netlist.state_words - width.div_ceil(64)
    }

    pub fn graph(&mut self) -> &mut Graph {
        &mut self.netlist.graph
    }

    pub fn domain(&mut self, domain: Domain) -> u32 {
        *self.domains.entry(domain).or_insert_with(|| {
            self.netlist.domains.push(domain);
            self.netlist.domains.len() as u32 - 1
        })
    }

    pub fn width(&self, instance: InstanceIndex, item: Item) -> u32 {
        match item {
            Item::Expr(expr) => self.hierarchy.module(instance).exprs.width(expr),
            Item::Signal(signal) => self.hierarchy.module(instance).signals[signal].ty.width(),
        }
    }

    pub fn signal(&mut self, instance: InstanceIndex, signal: SignalId) -> Words {
        self.demand(instance, Item::Signal(signal))
    }

    pub fn expr(&mut self, instance: InstanceIndex, expr: ExprId) -> Words {
        self.demand(instance, Item::Expr(expr))
    }

    /// Depth first, with a stack of its own: a chain of logic may be any length.
    fn demand(&mut self, instance: InstanceIndex, item: Item) -> Words {
        let mut stack = vec![(instance, item)];
        while let Some(&(instance, item)) = stack.last() {
            let (number, height) = (self.hierarchy.number(instance, item), stack.len());
            if self.values[number] == UNSEEN {
                self.values[number] = OPEN;
                self.for_each_source(instance, item, &mut |instance, item| {
                    stack.extend(
                        (self.values[self.hierarchy.number(instance, item)] == UNSEEN).then_some((instance, item)),
                    );
                });
                stack[height..].reverse();
            }
            if stack.len() == height {
                stack.pop();
                if self.values[number] == OPEN {
                    self.finish(instance, item, number);
                }
            }
        }
        self.built(instance, item)
    }

    fn finish(&mut self, instance: InstanceIndex, item: Item, number: usize) {
        let words = match item {
            Item::Expr(expr) => self.build_expr(instance, expr),
            Item::Signal(signal) => self.build_signal(instance, signal),
        };
        if let Some(first) = self.stand_ins.remove(&number) {
            self.netlist.feedback.extend((first..).zip(words.iter().copied()));
        }
        self.values[number] = if let [only] = words[..] { only } else { self.pool.len() as u32 };
        if words.len() > 1 {
            self.pool.extend(words);
        }
    }

    /// The value of an item that is done. One that is still open closes a cycle, and a word of state stands in for it.
    fn built(&mut self, instance: InstanceIndex, item: Item) -> Words {
        let (number, width) = (self.hierarchy.number(instance, item), self.width(instance, item));
        match self.values[number] {
            OPEN => {
                let first = self.stand_ins.get(&number).copied().unwrap_or_else(|| self.allocate(width));
                self.stand_ins.insert(number, first);
                self.graph().state_words(first, width)
            }
            node if width <= 64 => vec![node],
            start => self.pool[start as usize..][..width.div_ceil(64) as usize].to_vec(),
        }
    }

    fn for_each_source(&self, instance: InstanceIndex, item: Item, visit: &mut dyn FnMut(InstanceIndex, Item)) {
        let module = self.hierarchy.module(instance);
        match item {
            Item::Signal(signal) => match module.signals[signal].kind {
                SignalKind::MemoryOutput(id) if !module.memories[id].synchronous => {
                    let port = reading_port(&module.memories[id], signal);
                    let inputs = [port.address, port.enable].into_iter().chain(port.write.and_then(|write| write.mode));
                    inputs.for_each(|input| visit(instance, Item::Signal(input)));
                }
                _ => {
                    let drivers = self.hierarchy.nets.drivers((instance, signal));
                    drivers.iter().flat_map(|it| [it.value, it.enable]).for_each(|it| visit(it.0, Item::Signal(it.1)));
                    self.hierarchy.source(instance, signal).into_iter().for_each(|it| visit(it.0, it.1));
                }
            },
            Item::Expr(expr) => match module.exprs[expr].kind {
                ExprKind::Signal(signal) => visit(instance, Item::Signal(signal)),
                _ => module.exprs.for_each_operand(expr, |operand| visit(instance, Item::Expr(operand))),
            },
        }
    }

    fn build_signal(&mut self, instance: InstanceIndex, signal: SignalId) -> Words {
        let declaration = self.hierarchy.module(instance).signals[signal];
        let width = declaration.ty.width();
        let source = self.hierarchy.source(instance, signal).map(|(instance, item)| self.built(instance, item));
        let value = match (declaration.kind, source) {
            (SignalKind::MemoryOutput(memory), _) => self.read(instance, memory, signal),
            (_, Some(value)) => value,
            _ if declaration.ty.is_analog() => self.resolve(instance, signal),
            (kind, None) => {
                self.unfinished.extend(matches!(kind, SignalKind::Register(_)).then_some((instance, signal)));
                self.state(instance, signal)
            }
        };
        let Some(&switch) = self.switches.get(&(instance, signal)) else { return value };
        let (is_forced, forced) = (self.graph().state(switch, 1), self.graph().state_words(switch + 1, width));
        self.graph().mux_words(is_forced, &forced, &value)
    }

    /// The value of a net, at its leader. While no driver is enabled, it is what the bench has poked, or else 0.
    fn resolve(&mut self, instance: InstanceIndex, signal: SignalId) -> Words {
        let declaration = self.hierarchy.module(instance).signals[signal];
        let mut level = match (instance, declaration.kind) {
            (0, SignalKind::Input) => self.state(instance, signal),
            _ => vec![Graph::ZERO; declaration.ty.width().div_ceil(64) as usize],
        };
        for driver in self.hierarchy.nets.drivers((instance, signal)) {
            let [value, enable] = [driver.value, driver.enable].map(|it| self.built(it.0, Item::Signal(it.1)));
            level = self.graph().mux_words(enable[0], &value, &level);
        }
        level
    }

    pub fn state(&mut self, instance: InstanceIndex, signal: SignalId) -> Words {
        let (slot, width) = (self.hierarchy.slot(instance, signal), self.width(instance, Item::Signal(signal)));
        self.graph().state_words(slot, width)
    }

    fn read(&mut self, instance: InstanceIndex, id: MemoryId, data: SignalId) -> Words {
        let memory = &self.hierarchy.module(instance).memories[id];
        let port = reading_port(memory, data);
        self.unfinished.extend(memory.synchronous.then_some((instance, data)));
        let [address, mut enable] = match memory.synchronous {
            true if !self.hierarchy.read_holds_address(instance, id, port) => return self.state(instance, data),
            true => [port.address, port.enable].map(|held| self.state(instance, held)),
            false => [port.address, port.enable].map(|input| self.built(instance, Item::Signal(input))),
        };
        let word = self.entry(instance, id, &address);
        if !memory.idle_reads_are_unknown {
            return word;
        }
        if let Some(mode) = port.write.and_then(|write| write.mode).filter(|_| !memory.synchronous) {
            let is_writing = self.built(instance, Item::Signal(mode))[0];
            enable = self.graph().mux_words(is_writing, &[Graph::ZERO], &enable);
        }
        self.graph().mux_words(enable[0], &word, &vec![Graph::ZERO; word.len()])
    }

    pub fn entry(&mut self, instance: InstanceIndex, id: MemoryId, address: &[NodeId]) -> Words {
        let (memory, width) =
            (self.hierarchy.memory(instance, id), self.hierarchy.module(instance).memories[id].width());
        word_widths(width).zip(0..).map(|(width, word)| self.graph().read(memory, address[0], word, width)).collect()
    }

    fn build_expr(&mut self, instance: InstanceIndex, id: ExprId) -> Words {
        let exprs = &self.hierarchy.module(instance).exprs;
        let (width, mut operands) = (exprs.width(id), Vec::new());
        exprs.for_each_operand(id, |operand| operands.push(self.built(instance, Item::Expr(operand))));
        let graph = &mut self.netlist.graph;
        match exprs[id].kind {
            ExprKind::Signal(signal) => self.built(instance, Item::Signal(signal)),
            ExprKind::Constant(value) => graph.constant_words(value, width),
            ExprKind::Unary(op, value) => graph.unary_words(op, &operands[0], exprs.width(value), width),
            ExprKind::Binary(op, left, _) => graph.binary_words(op, &operands[0], &operands[1], exprs.width(left)),
            ExprKind::Slice { low, .. } => graph.slice_words(&operands[0], low, width),
            ExprKind::Mux { .. } => graph.mux_words(operands[0][0], &operands[1], &operands[2]),
            ExprKind::Concat(parts) => {
                let (mut words, mut filled) = (Vec::new(), 0);
                for (&part, value) in exprs[parts].iter().zip(&operands).rev() {
                    graph.append(&mut words, filled, value, exprs.width(part));
                    filled += exprs.width(part);
                }
                words
            }
            ExprKind::Select { .. } => {
                let (index, options) = (graph.saturated(&operands[0]), &operands[1..]);
                (0..options[0].len())
                    .map(|word| graph.select(index, options.iter().map(|it| it[word]).collect()))
                    .collect()
            }
            ExprKind::Member(..) | ExprKind::Element { .. } | ExprKind::Aggregate(_) => {
                unreachable!("the low form has no aggregates")
            }
        }
    }
}

/// The port of `memory` whose output is `data`.
pub fn reading_port(memory: &Memory, data: SignalId) -> &MemoryPort {
    memory.ports.iter().find(|port| port.read == Some(data)).expect("a memory's output is that of one of its ports")
}
