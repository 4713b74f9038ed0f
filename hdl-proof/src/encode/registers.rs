//! Registers, and which asynchronous resets a step can stand for.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{BinaryOp, Register, SignalKind};
use hdl_core::report::{Diagnostic, Result};
use hdl_sim::flat::Place;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Encoder, Unfinished};
use crate::terms::{Node, Sort, Term};

pub(super) struct AsynchronousReset {
    register: Place,
    condition: Term,
    value: Term,
    /// What the register shows: the value while the condition holds, and else its state.
    shown: Term,
}

/// When a term can change: as the inputs do, at a clock edge, or at both.
const WITH_INPUTS: u8 = 1;
const AT_EDGES: u8 = 2;
const AT_BOTH: u8 = WITH_INPUTS | AT_EDGES;

impl Encoder<'_> {
    pub(super) fn register(&mut self, place @ (instance, signal): Place, register: Register) -> Result<Term> {
        let declaration = self.hierarchy.module(instance).signals[signal];
        let (state, mut shown) = self.state(self.name(place), Sort::Bits(declaration.ty.width()));
        self.unfinished.push(Unfinished::Register(place, state));
        if let Some(reset) = register.reset.filter(|reset| reset.asynchronous) {
            let (condition, value) = (self.expr(instance, reset.condition)?, self.expr(instance, reset.value)?);
            if self.terms().value(value).is_none() {
                let help = "give it a constant, or reset it at a clock edge";
                return Err(self.bad_reset(place, "its value is not a constant").help(help).into());
            }
            shown = self.terms().choice(condition, value, shown);
            self.asynchronous_resets.push(AsynchronousReset { register: place, condition, value, shown });
        }
        self.system.origins.registers.push((place, shown));
        Ok(shown)
    }

    pub(super) fn finish_register(&mut self, place @ (instance, signal): Place, state: usize) -> Result<()> {
        let module = self.hierarchy.module(instance);
        let SignalKind::Register(id) = module.signals[signal].kind else { unreachable!("it was read as a register") };
        let (Register { clock, reset, .. }, shown) = (module.registers[id], self.signal(instance, signal)?);
        let clock = self.expr(instance, clock)?;
        let ticks = self.ticks(clock, &format!("`{}`", self.name(place)), module.signals[signal].locator)?;
        let driver = self.hierarchy.outline(instance).drivers[signal];
        let mut next = driver.map_or(Ok(shown), |driver| self.expr(instance, driver))?;
        if let Some(reset) = reset {
            let (condition, value) = (self.expr(instance, reset.condition)?, self.expr(instance, reset.value)?);
            next = self.terms().choice(condition, value, next);
        }
        self.system.states[state].next = self.terms().choice(ticks, next, shown);
        Ok(())
    }

    fn bad_reset(&self, place @ (instance, signal): Place, why: &str) -> Diagnostic {
        Diagnostic::error(format!("a proof cannot model the asynchronous reset of `{}`: {why}", self.name(place)))
            .at(self.hierarchy.module(instance).signals[signal].locator, "")
    }

    /// A step sees a reset only once the inputs have changed. So one that a clock edge raises must still be high then.
    pub(super) fn refuse_glitching_resets(&self) -> Result<()> {
        let (terms, resets) = (&self.system.terms, &self.asynchronous_resets);
        let reset_values = FxHashMap::from_iter(resets.iter().map(|reset| (reset.shown, reset.value)));
        let mut changes = SecondaryMap::<Term, u8>::new();
        self.system.inputs.iter().for_each(|&(_, input)| changes[input] = AT_BOTH);
        self.system.states.iter().for_each(|state| changes[state.term] = AT_EDGES);
        for &((_, port), term) in &self.system.origins.ports {
            changes[term] = if self.hierarchy.module(0).signals[port].parameter().is_some() { 0 } else { WITH_INPUTS };
        }
        for (term, node) in terms.iter().filter(|(_, node)| node.operands().next().is_some()) {
            let own = if reset_values.contains_key(&term) { AT_BOTH } else { 0 };
            changes[term] = node.operands().fold(own, |when, operand| when | changes[operand]);
        }
        let mut seen = FxHashSet::default();
        for reset in resets {
            // Bits, each with the level at which it resets.
            let mut pending = vec![(reset.condition, true)];
            while let Some((bit, level)) = pending.pop() {
                let either = if level { BinaryOp::Or } else { BinaryOp::And };
                match terms.node(bit) {
                    _ if changes[bit] != AT_BOTH || !seen.insert((bit, level)) => {}
                    _ if reset_values.get(&bit).and_then(|&value| terms.value(value)) == Some(level.into()) => {}
                    Node::Not(inner) => pending.push((inner, !level)),
                    Node::Binary(op, left, right) if op == either => pending.extend([(left, level), (right, level)]),
                    _ => {
                        let error = self.bad_reset(reset.register, "it may pulse between two clock edges");
                        let help =
                            "take it from inputs, from registers, from `synchronise_reset`, or from an `|` of those";
                        return Err(error.help(help).into());
                    }
                }
            }
        }
        Ok(())
    }
}
