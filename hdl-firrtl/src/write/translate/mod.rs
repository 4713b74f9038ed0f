//! Restates a module with what FIRRTL has.

mod components;
mod effects;
mod guards;
mod memories;
mod operators;
mod parts;
mod sinks;
mod survey;
mod values;

use cranelift_entity::{EntitySet, SecondaryMap};
use hdl_core::ir::{Circuit, ExprId, InstanceId, Locator, MemoryId, Module, ModuleId, SignalId, Statement};
use rustc_hash::FxHashMap;

use self::guards::{Guards, Step};
use super::body::{Action, Body};
use super::drivers::{Drivers, signal_under};
use super::terms::TermId;
use super::types::Types;

struct Translator<'a> {
    circuit: &'a Circuit,
    module: &'a Module,
    body: Body,
    types: Types,
    guards: Guards,
    values: SecondaryMap<ExprId, Option<TermId>>,
    signals: SecondaryMap<SignalId, Option<TermId>>,
    instances: SecondaryMap<InstanceId, Option<TermId>>,
    memories: SecondaryMap<MemoryId, Option<TermId>>,
    /// The wire that was made for a group.
    wires: FxHashMap<TermId, TermId>,
    /// The signals of which a slice is driven.
    sliced: EntitySet<SignalId>,
    read: EntitySet<SignalId>,
    /// By the signal of the memory that each drives.
    lane_wires: FxHashMap<SignalId, (SignalId, MemoryId)>,
    /// The signals that start out invalid.
    defaulted: EntitySet<SignalId>,
    /// The last register that an expression reads, also through nodes.
    last_register: SecondaryMap<ExprId, Option<SignalId>>,
    /// The wires that stand in for what a register's declaration cannot read yet.
    promises: Vec<(TermId, ExprId, Locator)>,
    drivers: Drivers<'a>,
    /// Each register whose reset is written as its last connection: its term, or a leaf's, the condition and the value.
    late_resets: Vec<(SignalId, [TermId; 3])>,
}

pub fn translate(circuit: &Circuit, id: ModuleId) -> Body {
    let module = &circuit.modules[id];
    let mut translator = Translator {
        circuit,
        module,
        body: Body::default(),
        types: Types::default(),
        guards: Guards::default(),
        values: SecondaryMap::new(),
        signals: SecondaryMap::new(),
        instances: SecondaryMap::new(),
        memories: SecondaryMap::new(),
        wires: FxHashMap::default(),
        sliced: survey::sliced_signals(module),
        read: survey::read_signals(module, |_| false),
        lane_wires: survey::lane_wires(module),
        defaulted: EntitySet::new(),
        last_register: survey::last_registers(module),
        promises: Vec::new(),
        drivers: Drivers::new(module),
        late_resets: Vec::new(),
    };
    translator.ports();
    let mut mentions = Vec::new();
    if module.external.is_none() {
        translator.dissolve_lane_wires();
        module.body.iter().for_each(|&statement| translator.statement(statement));
        mentions = translator.all_components();
        translator.connect_late_resets();
    }
    let Translator { mut body, guards, .. } = translator;
    let mut steps = parts::split_sliced_sinks(&mut body, guards.steps());
    steps.extend(mentions.into_iter().map(|term| Step::unguarded(Action::Mention, vec![term], Locator::UNKNOWN)));
    body.lines = guards::nest(steps);
    body
}

impl Translator<'_> {
    fn statement(&mut self, statement: Statement) {
        match statement {
            Statement::Declare(signal) => self.guards.declare(signal),
            Statement::Connect { sink, .. }
                if signal_under(self.module, sink).is_some_and(|pin| self.lane_wires.contains_key(&pin)) => {}
            Statement::Connect { sink, value, locator } => self.connect(sink, value, locator),
            Statement::Invalidate { sink, locator } => self.invalidate(sink, locator),
            Statement::When { condition, locator } => {
                let condition = self.unsigned(condition);
                self.guards.open(condition, locator);
            }
            Statement::Else => self.guards.turn(),
            Statement::End => self.guards.close(),
            Statement::Effect(effect) => self.effect(effect),
            Statement::Attach { nets, locator } => {
                let nets = self.module.exprs[nets].iter().flat_map(|&net| self.places(net, false)).map(|(_, net)| net);
                let nets = Vec::from_iter(nets);
                self.attach(nets, locator);
            }
        }
        self.settle();
    }

    fn settle(&mut self) {
        while let Some((wire, expr, locator)) = self.promises.pop() {
            let value = self.value(expr);
            self.fill(wire, value, locator);
        }
        self.guards.settle();
    }

    /// Those with a name, in its order, to be declared at the end unless a statement needs them.
    fn all_components(&mut self) -> Vec<TermId> {
        let module = self.module;
        module.instances.keys().for_each(|id| _ = self.instance(id));
        module.memories.iter().filter(|(_, memory)| memory.width() > 0).for_each(|(id, _)| _ = self.memory(id));
        for (id, _) in module.signals.iter().filter(|(_, signal)| signal.name.is_some() || signal.is_pinned()) {
            self.signal(id);
            self.settle();
        }
        let mut all = Vec::from_iter(self.body.components.values().filter_map(|it| Some((it.name?, it.term))));
        all.sort_unstable();
        let annotated = self.body.annotations.iter().filter_map(|&(term, _)| sinks::root(&self.body.terms, term));
        all.into_iter().map(|(_, term)| term).chain(annotated).collect()
    }
}
