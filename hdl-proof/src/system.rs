//! A design as a transition system, which both SMT-LIB and BTOR2 are written from.

use std::collections::BTreeMap;

use hdl_core::ir::{Constant, EffectId, Locator, Name};
use hdl_sim::flat::{InstanceIndex, Place};

use crate::terms::{Term, Terms};

/// In a step the inputs change, the checks are made, and then clocks tick. A condition is a term of one bit.
#[derive(Default)]
pub struct System {
    pub terms: Terms,
    /// Variables that have any value in each step.
    pub inputs: Vec<(String, Term)>,
    /// Variables that start with any value that `initial` allows.
    pub states: Vec<State>,
    pub outputs: Vec<(String, Term)>,
    /// What holds in the first step.
    pub initial: Vec<Term>,
    /// What holds in every step.
    pub constraints: Vec<Term>,
    /// What must never happen.
    pub failures: Vec<Goal>,
    /// What must be able to happen.
    pub covers: Vec<Goal>,
    /// What is taken not to happen.
    pub assumptions: Vec<Goal>,
    /// Low in a step that escapes the assumptions, by a later reset or by a clock that stands still.
    pub running: Option<Term>,
    /// The number of steps that the first reset takes.
    pub reset_cycles: u64,
    pub origins: Origins,
}

impl System {
    /// The terms that every step needs.
    pub fn roots(&self) -> impl Iterator<Item = Term> {
        let goals = self.failures.iter().chain(&self.covers).map(|goal| goal.happens);
        let values = self.states.iter().map(|state| state.next).chain(self.outputs.iter().map(|output| output.1));
        goals.chain(values).chain(self.constraints.iter().copied())
    }
}

pub struct State {
    pub name: String,
    pub term: Term,
    pub next: Term,
    /// The words that a memory is given at the start.
    pub contents: BTreeMap<u64, Constant>,
}

#[derive(Clone, Copy)]
pub struct Goal {
    pub happens: Term,
    pub event: Event,
    pub locator: Locator,
}

impl Goal {
    /// The effect whose firing it is, and the number of its clock.
    pub fn effect(self) -> Option<((InstanceIndex, EffectId), usize)> {
        if let Event::Effect { instance, effect, clock } = self.event {
            Some(((instance, effect), clock))
        } else {
            None
        }
    }
}

#[derive(Clone, Copy)]
pub enum Event {
    /// The effect fires if the clock of this number ticks.
    Effect { instance: InstanceIndex, effect: EffectId, clock: usize },
    /// The two designs differ in this output.
    Difference(Name),
}

/// Where the variables are in the simulator.
#[derive(Default)]
pub struct Origins {
    /// The inputs of the top that are not clocks.
    pub ports: Vec<(Place, Term)>,
    pub clocks: Vec<Clock>,
    /// Registers, and what synchronous reads hold.
    pub registers: Vec<(Place, Term)>,
    pub reads: Vec<Read>,
    pub open_values: Vec<OpenValue>,
}

#[derive(Clone, Copy)]
pub struct Clock {
    pub port: Place,
    /// The level that the edge which acts leads to.
    pub level: bool,
    pub ticks: Term,
    /// The first thing that it clocks.
    pub locator: Locator,
}

/// A run depends on no word of a memory but those at the addresses that it reads.
pub struct Read {
    pub memory: u32,
    pub array: Term,
    pub address: Term,
}

/// A value that the language leaves open while a condition holds. The simulator is made to take the solver's.
pub struct OpenValue {
    pub place: Option<Place>,
    pub condition: Term,
    pub value: Term,
    pub description: String,
    pub locator: Locator,
}
