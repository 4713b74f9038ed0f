//! Clocks, and the reset at the start. A lone clock ticks in every step. Of several, any may, and at least one does.

use cranelift_entity::EntitySet;
use hdl_core::ir::{BinaryOp, Constant, Locator, Sign};
use hdl_core::report::{Diagnostic, Result};

use super::Encoder;
use crate::options::ProofOptions;
use crate::system::Clock;
use crate::terms::{Node, Sort, Term};

impl Encoder<'_> {
    /// The number of the clock that makes `bit` rise. `what` is clocked by it.
    pub(super) fn clock(&mut self, bit: Term, what: &str, locator: Locator) -> Result<usize> {
        let (input, level) = if let Node::Not(input) = self.terms().node(bit) { (input, false) } else { (bit, true) };
        let refusal = |why: &str| Diagnostic::error(format!("a proof cannot model the clock of {what}: {why}"));
        let Some(&port) = self.port_of.get(&input) else {
            let error = refusal("it is not an input of the top").at(locator, "");
            return Err(error.help("use an enable, or prove this part alone, with its clock as an input").into());
        };
        let clocks = &self.system.origins.clocks;
        match clocks.iter().position(|clock| clock.port == port) {
            Some(number) if clocks[number].level == level => Ok(number),
            Some(number) => {
                let edge = |level| if level { "on the rising edge" } else { "on the falling edge" };
                let error = refusal(&format!("both edges of `{}` are in use", self.name(port)));
                let error = error.at(locator, edge(level)).at(clocks[number].locator, edge(!level));
                Err(error.help("prove the logic of each edge alone").into())
            }
            None => {
                let ticks = self.terms().variable(Sort::Bits(1));
                self.system.origins.clocks.push(Clock { port, level, ticks, locator });
                Ok(self.system.origins.clocks.len() - 1)
            }
        }
    }

    /// Whether `bit` rises in this step.
    pub(super) fn ticks(&mut self, bit: Term, what: &str, locator: Locator) -> Result<Term> {
        self.clock(bit, what, locator).map(|number| self.system.origins.clocks[number].ticks)
    }

    pub(super) fn all_ticks(&self) -> Vec<Term> {
        self.system.origins.clocks.iter().map(|clock| clock.ticks).collect()
    }

    /// Comes once all clocks are known.
    pub(super) fn settle_clocks(&mut self) {
        let clocks = self.system.origins.clocks.clone();
        self.system.origins.ports.retain(|(port, _)| clocks.iter().all(|clock| clock.port != *port));
        if let [only] = clocks[..] {
            self.terms().fix(only.ticks, Constant::ONE);
        } else if !clocks.is_empty() {
            clocks.iter().for_each(|it| self.system.inputs.push((format!("{}$ticks", self.name(it.port)), it.ticks)));
            let any = self.system.terms.any(self.all_ticks());
            self.system.constraints.push(any);
        }
    }

    /// Holds the resets in the first steps, in which all clocks tick. Returns whether this step is one of those.
    pub(super) fn start(&mut self, resets: &[(usize, bool)], options: &ProofOptions) -> Result<Term> {
        let (mut held, mut released) = (self.all_ticks(), Vec::new());
        for &(position, level) in resets {
            let port = self.signal(0, self.hierarchy.module(0).ports[position])?;
            held.push(self.terms().compare(BinaryOp::Eq, port, level.into()));
            released.push(self.terms().compare(BinaryOp::Ne, port, level.into()));
        }
        self.system.reset_cycles = if resets.is_empty() { 0 } else { options.reset_cycles.into() };
        let is_starting = self.count_down_start();
        let (all_ticks, terms) = (self.all_ticks(), &mut self.system.terms);
        let [held, released, all_tick] = [held, released, all_ticks].map(|bits| terms.all(bits));
        self.system.constraints.push(terms.implies(is_starting, held));
        let is_reset_over = terms.any([is_starting, released]);
        self.system.constraints.extend((!options.later_resets).then_some(is_reset_over));
        self.system.running = Some(terms.all([is_reset_over, all_tick]));
        Ok(is_starting)
    }

    fn count_down_start(&mut self) -> Term {
        let cycles = Constant::from_u64(self.system.reset_cycles);
        if cycles == Constant::ZERO {
            return self.terms().number(0, 1);
        }
        let width = cycles.significant_bits();
        let ((state, left), terms) = (self.state("reset$left".into(), Sort::Bits(width)), &mut self.system.terms);
        let is_starting = terms.compare(BinaryOp::Ne, left, Constant::ZERO);
        let step = terms.extend(Sign::Unsigned, is_starting, width);
        self.system.initial.push(terms.compare(BinaryOp::Eq, left, cycles));
        self.system.states[state].next = terms.binary(BinaryOp::Sub, left, step);
        is_starting
    }

    /// A step has no level for a clock.
    pub(super) fn refuse_clocks_as_data(&self) -> Result<()> {
        let (system, mut is_read) = (&self.system, EntitySet::new());
        system.roots().for_each(|root| _ = is_read.insert(root));
        for (term, node) in system.terms.iter().rev() {
            if is_read.contains(term) {
                node.operands().for_each(|operand| _ = is_read.insert(operand));
            }
        }
        let read_ports = Vec::from_iter(self.port_of.iter().filter(|it| is_read.contains(*it.0)).map(|it| *it.1));
        let Some(clock) = system.origins.clocks.iter().find(|it| read_ports.contains(&it.port)) else { return Ok(()) };
        let error =
            Diagnostic::error(format!("a proof cannot model `{}`: it is both a clock and data", self.name(clock.port)));
        Err(error.at(clock.locator, "it clocks this").help("let no check depend on the level of a clock").into())
    }
}
