//! Finds the ports and registers that have one value for ever, in every instance of their module.
//!
//! Each is taken to be constant until shown otherwise, which also finds those that hold each other still.
//! A register counts only if it stays zero. So from the state of all zeros, which is where simulators start,
//! the design does exactly what it did before, even ahead of its first reset.

use std::collections::VecDeque;

use cranelift_entity::{EntityRef, PrimaryMap};
use hdl_core::ir::{BinaryOp, Circuit, Constant, ExprId, ExprKind, Module, ModuleId, SignalId, SignalKind, eval};

use super::uses::Uses;
use crate::parallel;
use crate::passes::simplify::Known;
use crate::passes::walk::{self, Connections};

/// What is known of a value. It only ever moves down this list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fact {
    Unseen,
    Fixed(Constant),
    Varies,
}

use Fact::{Fixed, Unseen, Varies};

impl Fact {
    /// Of a value that may be either.
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Unseen, fact) | (fact, Unseen) => fact,
            _ if self == other => self,
            _ => Varies,
        }
    }

    fn choose(self, then: Self, otherwise: Self) -> Self {
        match self {
            Unseen => Unseen,
            Fixed(Constant::ZERO) => otherwise,
            Fixed(_) => then,
            Varies => then.or(otherwise),
        }
    }
}

/// The facts of a module. Its nodes are the signals, then the expressions.
struct Facts {
    signal_count: usize,
    connections: Connections,
    facts: Vec<Fact>,
    is_queued: Vec<bool>,
    first_readers: Vec<u32>,
    readers: Vec<u32>,
}

impl Facts {
    fn new(module: &Module) -> Self {
        let (signal_count, connections) = (module.signals.len(), walk::connections(module));
        let count = signal_count + module.exprs.len();
        let for_each_edge = |visit: &mut dyn FnMut(usize, usize)| {
            for (id, signal) in &module.signals {
                let reset = if let SignalKind::Register(register) = signal.kind {
                    module.registers[register].reset
                } else {
                    None
                };
                let sources = reset.into_iter().flat_map(|reset| [reset.condition, reset.value]);
                sources
                    .chain(connections[id].map(|it| it.value))
                    .for_each(|source| visit(signal_count + source.index(), id.index()));
            }
            for (id, expr) in module.exprs.iter() {
                let reader = signal_count + id.index();
                match expr.kind {
                    ExprKind::Signal(signal) => visit(signal.index(), reader),
                    _ => module.exprs.for_each_operand(id, |operand| visit(signal_count + operand.index(), reader)),
                }
            }
        };
        // Each entry first counts up to the end of its run, and then down to the start as the run is filled.
        let mut first_readers = vec![0; count + 1];
        for_each_edge(&mut |source, _| first_readers[source] += 1);
        (1..=count).for_each(|node| first_readers[node] += first_readers[node - 1]);
        let mut readers = vec![0; first_readers[count] as usize];
        for_each_edge(&mut |source, reader| {
            first_readers[source] -= 1;
            readers[first_readers[source] as usize] = reader as u32;
        });
        Self {
            signal_count,
            connections,
            facts: vec![Unseen; count],
            is_queued: vec![false; count],
            first_readers,
            readers,
        }
    }

    fn of(&self, expr: ExprId) -> Fact {
        self.facts[self.signal_count + expr.index()]
    }

    fn driver(&self, signal: SignalId) -> Fact {
        self.connections[signal].map_or(Varies, |connection| self.of(connection.value))
    }

    fn evaluate(&self, module: &Module, id: ExprId) -> Fact {
        let (exprs, width) = (&module.exprs, module.exprs.width(id));
        let map = |operand, compute: &dyn Fn(Constant) -> Constant| match self.of(operand) {
            Fixed(value) => Fixed(compute(value)),
            other => other,
        };
        match exprs[id].kind {
            ExprKind::Constant(value) => Fixed(value),
            ExprKind::Signal(signal) => self.facts[signal.index()],
            ExprKind::Unary(op, value) => map(value, &|bits| eval::unary(op, bits, exprs.width(value), width)),
            ExprKind::Slice { value, low } => map(value, &|bits| eval::slice(bits, low, width)),
            ExprKind::Mux { condition, then, otherwise, .. } => {
                self.of(condition).choose(self.of(then), self.of(otherwise))
            }
            ExprKind::Binary(op, left, right) => match (op, self.of(left), self.of(right)) {
                (_, Fixed(a), Fixed(b)) => Fixed(eval::binary(op, a, b, exprs.width(left))),
                (_, Unseen, _) | (_, _, Unseen) => Unseen,
                (BinaryOp::And | BinaryOp::Mul, Fixed(Constant::ZERO), _)
                | (BinaryOp::And | BinaryOp::Mul, _, Fixed(Constant::ZERO))
                | (BinaryOp::Shl | BinaryOp::Shr(_), Fixed(Constant::ZERO), _) => Fixed(Constant::ZERO),
                (BinaryOp::Or, Fixed(bits), _) | (BinaryOp::Or, _, Fixed(bits)) if bits == Constant::ones(width) => {
                    Fixed(bits)
                }
                _ => Varies,
            },
            ExprKind::Select { index, options } => match self.of(index) {
                Unseen => Unseen,
                Fixed(index) => self.of(exprs[options][eval::selected(index, exprs[options].len())]),
                Varies => exprs[options].iter().fold(Unseen, |fact, &option| fact.or(self.of(option))),
            },
            ExprKind::Concat(parts) => {
                let fixed = |&part: &ExprId| match self.of(part) {
                    Fixed(bits) => Ok((bits, exprs.width(part))),
                    other => Err(other),
                };
                exprs[parts]
                    .iter()
                    .map(fixed)
                    .collect::<Result<Vec<_>, _>>()
                    .map_or_else(|fact| fact, |parts| Fixed(eval::concat(parts)))
            }
            other => unreachable!("{other:?} was lowered"),
        }
    }
}

struct Solver<'a> {
    circuit: &'a Circuit,
    uses: &'a Uses,
    modules: PrimaryMap<ModuleId, Facts>,
    /// The nodes to work out again. One with many operands waits here once for all their changes.
    pending: VecDeque<(ModuleId, u32)>,
}

/// For each module, its constant ports and registers, if it has any.
pub(super) fn find(circuit: &Circuit, uses: &Uses) -> Vec<Option<Known>> {
    let modules = parallel::map(circuit.modules.values(), Facts::new);
    let mut solver = Solver { circuit, uses, modules: modules.into(), pending: VecDeque::new() };
    for id in circuit.modules.keys().rev() {
        (0..solver.modules[id].facts.len()).for_each(|node| solver.enqueue(id, node as u32));
        solver.settle();
    }
    // A word that reaches itself through a port is still unseen, and what it feeds must not count on that.
    for id in circuit.modules.keys() {
        for signal in 0..circuit.modules[id].signals.len() {
            if solver.modules[id].facts[signal] == Unseen {
                solver.learn(id, signal, Varies);
            }
        }
    }
    solver.settle();
    let known = |(module, facts): (&Module, &Facts)| {
        let is_news =
            |kind| matches!(kind, SignalKind::Input | SignalKind::InstanceOutput(_) | SignalKind::Register(_));
        let constants = module.signals.iter().filter_map(|(id, signal)| match facts.facts[id.index()] {
            Fixed(value) if is_news(signal.kind) => Some((id, Some(value))),
            _ => None,
        });
        Some(Known::from_iter(constants)).filter(|known| !known.is_empty())
    };
    circuit.modules.values().zip(solver.modules.values()).map(known).collect()
}

impl Solver<'_> {
    fn enqueue(&mut self, module: ModuleId, node: u32) {
        let own = &mut self.modules[module];
        if own.facts[node as usize] != Varies && !std::mem::replace(&mut own.is_queued[node as usize], true) {
            self.pending.push_back((module, node));
        }
    }

    fn learn(&mut self, id: ModuleId, node: usize, fact: Fact) {
        let (circuit, uses, own) = (self.circuit, self.uses, &mut self.modules[id]);
        let fact = own.facts[node].or(fact);
        if std::mem::replace(&mut own.facts[node], fact) == fact {
            return;
        }
        for edge in own.first_readers[node]..own.first_readers[node + 1] {
            self.enqueue(id, self.modules[id].readers[edge as usize]);
        }
        // The other side of a port passes nothing on in this way, so the recursion ends there.
        let signal = SignalId::new(node);
        match circuit.modules[id].signals.get(signal).map(|signal| signal.kind) {
            Some(SignalKind::InstanceInput(instance)) => {
                let (child, port) = uses.inner(circuit, id, instance, signal);
                self.learn(child, port.index(), fact);
            }
            Some(SignalKind::Output) => {
                uses.outer(circuit, id, signal).for_each(|(parent, _, port)| self.learn(parent, port.index(), fact));
            }
            _ => {}
        }
    }

    /// What a module itself knows of a signal. What comes through a port is passed on by `learn`.
    fn signal(&self, id: ModuleId, signal_id: SignalId) -> Fact {
        let (module, own) = (&self.circuit.modules[id], &self.modules[id]);
        let signal = &module.signals[signal_id];
        match signal.kind {
            _ if signal.is_pinned() || signal.ty.is_analog() => Varies,
            SignalKind::Input if self.uses.is_sealed[id] => Varies,
            SignalKind::InstanceOutput(instance) if self.uses.is_sealed[module.instances[instance].module] => Varies,
            SignalKind::Input | SignalKind::InstanceOutput(_) => Unseen,
            SignalKind::Register(register) => {
                let (next, reset) = (own.driver(signal_id), module.registers[register].reset);
                Fixed(Constant::ZERO)
                    .or(reset.map_or(next, |reset| own.of(reset.condition).choose(own.of(reset.value), next)))
            }
            _ => own.driver(signal_id),
        }
    }

    fn settle(&mut self) {
        while let Some((id, node)) = self.pending.pop_front() {
            let node = node as usize;
            self.modules[id].is_queued[node] = false;
            let fact = match node.checked_sub(self.modules[id].signal_count) {
                Some(expr) => self.modules[id].evaluate(&self.circuit.modules[id], ExprId::new(expr)),
                None => self.signal(id, SignalId::new(node)),
            };
            self.learn(id, node, fact);
        }
    }
}
