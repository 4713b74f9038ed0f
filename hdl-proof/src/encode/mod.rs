//! From a hierarchy to a transition system. Only what the checks depend on is built, and only that can be refused.

mod checks;
mod clocks;
mod memories;
mod operators;
mod registers;

use hdl_core::ir::{ExprId, ExprKind, Locator, MemoryId, SignalId, SignalKind};
use hdl_core::report::{Diagnostic, Result};
use hdl_sim::flat::{Hierarchy, InstanceIndex, Item, Place};
use rustc_hash::FxHashMap;

use self::memories::Storage;
use self::registers::AsynchronousReset;
use crate::options::ProofOptions;
use crate::system::{OpenValue, State, System};
use crate::terms::{Sort, Term, Terms};

/// What a system has beside the design's assertions and assumptions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Its covers.
    Check,
    /// Its outputs.
    Export,
    /// A failure for each output in which the top's two instances differ.
    Compare,
}

/// `resets` are those that are declared. Those that are wired to registers are added.
pub fn encode(
    hierarchy: &Hierarchy,
    resets: Vec<(usize, bool)>,
    purpose: Purpose,
    options: &ProofOptions,
) -> Result<System> {
    let mut encoder = Encoder {
        hierarchy,
        system: System::default(),
        progress: vec![Progress::Unseen; hierarchy.items as usize],
        unfinished: Vec::new(),
        storage: FxHashMap::default(),
        asynchronous_resets: Vec::new(),
        port_of: FxHashMap::default(),
    };
    encoder.ports();
    let checks = encoder.checks(purpose, options)?;
    while let Some(unfinished) = encoder.unfinished.pop() {
        match unfinished {
            Unfinished::Register(place, state) => encoder.finish_register(place, state)?,
            Unfinished::Read(place, held, is_open) => encoder.finish_read(place, held, is_open)?,
            Unfinished::Memory(instance, id, state) => encoder.finish_memory(instance, id, state)?,
        }
    }
    encoder.refuse_glitching_resets()?;
    encoder.settle_clocks();
    let is_starting = encoder.start(&hdl_sim::flat::all_resets(hierarchy, resets), options)?;
    encoder.state_checks(checks, is_starting);
    encoder.refuse_clocks_as_data()?;
    Ok(encoder.system)
}

#[derive(Clone, Copy)]
enum Progress {
    Unseen,
    Begun,
    Done(Term),
}

/// States that have been read, and whose next values are still to be built. They are known by their positions.
enum Unfinished {
    Register(Place, usize),
    Read(Place, usize, usize),
    Memory(InstanceIndex, MemoryId, usize),
}

struct Encoder<'a> {
    hierarchy: &'a Hierarchy,
    system: System,
    progress: Vec<Progress>,
    unfinished: Vec<Unfinished>,
    storage: FxHashMap<u32, Storage>,
    asynchronous_resets: Vec<AsynchronousReset>,
    port_of: FxHashMap<Term, Place>,
}

impl Encoder<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.system.terms
    }

    fn ports(&mut self) {
        let top = self.hierarchy.module(0);
        for &port in &top.ports {
            let signal = top.signals[port];
            if signal.kind == SignalKind::Input && !signal.ty.is_analog() {
                let (name, number) = (self.name((0, port)), self.hierarchy.number(0, Item::Signal(port)));
                let term = if signal.parameter().is_some() {
                    self.state(name, Sort::Bits(signal.ty.width())).1
                } else {
                    let term = self.input(name, signal.ty.width());
                    self.port_of.insert(term, (0, port));
                    term
                };
                self.progress[number] = Progress::Done(term);
                self.system.origins.ports.push(((0, port), term));
            }
        }
    }

    /// The path from the top, without the top's name.
    fn path(&self, instance: InstanceIndex, name: impl std::fmt::Display) -> String {
        format!("{}{name}", hdl_sim::flat::path_prefix(self.hierarchy, instance))
    }

    fn name(&self, (instance, signal): Place) -> String {
        self.path(instance, self.hierarchy.module(instance).signals[signal].name.map_or("_", |name| name.as_str()))
    }

    fn input(&mut self, name: String, width: u32) -> Term {
        let term = self.terms().variable(Sort::Bits(width));
        self.system.inputs.push((name, term));
        term
    }

    /// It holds its value until it is given a next one. Returns its position too.
    fn state(&mut self, name: String, sort: Sort) -> (usize, Term) {
        let term = self.terms().variable(sort);
        self.system.states.push(State { name, term, next: term, contents: Default::default() });
        (self.system.states.len() - 1, term)
    }

    /// Any value while `condition` holds, and else `defined`.
    fn unless_open(&mut self, defined: Term, condition: Term, place: Option<Place>, what: (String, Locator)) -> Term {
        if self.terms().value(condition).is_some_and(|bit| !bit.bit(0)) {
            return defined;
        }
        let (name, width) = (format!("open${}", self.system.origins.open_values.len()), self.terms().width(defined));
        let (value, (description, locator)) = (self.input(name, width), what);
        self.system.origins.open_values.push(OpenValue { place, condition, value, description, locator });
        self.terms().choice(condition, value, defined)
    }

    fn signal(&mut self, instance: InstanceIndex, signal: SignalId) -> Result<Term> {
        self.value(instance, Item::Signal(signal))
    }

    fn expr(&mut self, instance: InstanceIndex, expr: ExprId) -> Result<Term> {
        self.value(instance, Item::Expr(expr))
    }

    /// An item is built once all its sources are, so building it finds them done and never recurses further.
    fn value(&mut self, instance: InstanceIndex, item: Item) -> Result<Term> {
        let (wanted, mut pending) = (self.hierarchy.number(instance, item), vec![(instance, item, false)]);
        loop {
            if let Progress::Done(term) = self.progress[wanted] {
                return Ok(term);
            }
            let (instance, item, is_ready) = pending.pop().expect("the wanted item is the last to be done");
            let number = self.hierarchy.number(instance, item);
            match (self.progress[number], item) {
                (Progress::Done(_), _) => {}
                (Progress::Unseen, _) => {
                    self.progress[number] = Progress::Begun;
                    pending.push((instance, item, true));
                    pending.extend(self.sources(instance, item).into_iter().map(|it| (it.0, it.1, false)));
                }
                (Progress::Begun, _) if !is_ready => return Err(self.cycle(number, &pending).into()),
                (_, Item::Signal(id)) => self.progress[number] = Progress::Done(self.build_signal(instance, id)?),
                (_, Item::Expr(id)) => self.progress[number] = Progress::Done(self.build_expr(instance, id)?),
            }
        }
    }

    fn sources(&self, instance: InstanceIndex, item: Item) -> Vec<(InstanceIndex, Item)> {
        let (module, mut sources) = (self.hierarchy.module(instance), Vec::new());
        let mut add = |item| sources.push((instance, item));
        match item {
            Item::Expr(expr) if let ExprKind::Signal(signal) = module.exprs[expr].kind => add(Item::Signal(signal)),
            Item::Expr(expr) => module.exprs.for_each_operand(expr, |operand| add(Item::Expr(operand))),
            Item::Signal(signal) => match module.signals[signal].kind {
                _ if module.signals[signal].ty.is_analog() => {}
                SignalKind::Register(id) => {
                    let reset = module.registers[id].reset.filter(|reset| reset.asynchronous);
                    reset.into_iter().flat_map(|reset| [reset.condition, reset.value]).map(Item::Expr).for_each(add);
                }
                SignalKind::MemoryOutput(_) => {
                    memories::immediate_sources(module, signal).into_iter().map(Item::Signal).for_each(add);
                }
                _ => sources.extend(self.hierarchy.source(instance, signal)),
            },
        }
        sources
    }

    /// `pending` has the cycle at its end, from the item with this `number` on.
    fn cycle(&self, number: usize, pending: &[(InstanceIndex, Item, bool)]) -> Diagnostic {
        let begun = pending.iter().filter(|it| it.2).skip_while(|it| self.hierarchy.number(it.0, it.1) != number);
        let places = begun.filter_map(|it| if let Item::Signal(signal) = it.1 { Some((it.0, signal)) } else { None });
        let declaration = |(instance, signal): Place| self.hierarchy.module(instance).signals[signal];
        let is_register = |place| matches!(declaration(place).kind, SignalKind::Register(_));
        let place = places.min_by_key(|&place| !is_register(place)).expect("expressions alone form no cycle");
        let (how, help) = match is_register(place) {
            true => ("its own asynchronous reset", "clear it at a clock edge instead"),
            false => ("other bits of itself, through a port", "give those bits signals of their own"),
        };
        let message = format!("a proof cannot model `{}`: it feeds {how}", self.name(place));
        Diagnostic::error(message).at(declaration(place).locator, "").help(help)
    }

    fn build_signal(&mut self, instance: InstanceIndex, id: SignalId) -> Result<Term> {
        let (module, place) = (self.hierarchy.module(instance), (instance, id));
        let signal = module.signals[id];
        if signal.ty.is_analog() {
            let (instance, leader) = self.hierarchy.nets.leader(place);
            let message = format!("a proof cannot model the `Analog` net `{}`", self.name((instance, leader)));
            let error = Diagnostic::error(message).at(self.hierarchy.module(instance).signals[leader].locator, "");
            return Err(error.help("prove the logic behind the pad, with its value and its enable as ports").into());
        }
        match (signal.kind, self.hierarchy.source(instance, id)) {
            (SignalKind::Register(register), _) => self.register(place, module.registers[register]),
            (SignalKind::MemoryOutput(_), _) => self.read(place),
            (_, Some((_, Item::Expr(driver)))) if signal.keep && signal.name.is_none() => {
                let term = self.expr(instance, driver)?;
                self.claim_division(place, term);
                Ok(term)
            }
            (_, Some((instance, item))) => self.value(instance, item),
            (_, None) => {
                let what = (format!("`{}`, an output of an external module", self.name(place)), signal.locator);
                let (unused, always) = (self.terms().number(0, signal.ty.width()), self.terms().number(1, 1));
                Ok(self.unless_open(unused, always, Some(place), what))
            }
        }
    }
}
