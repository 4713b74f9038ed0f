//! What a system is to show, and what it may take for granted.

use hdl_core::ir::{BinaryOp, Check, EffectId, EffectKind, SignalKind, Statement};
use hdl_core::report::Result;
use hdl_sim::flat::InstanceIndex;
use rustc_hash::FxHashMap;

use super::{Encoder, Purpose};
use crate::options::ProofOptions;
use crate::system::{Event, Goal};
use crate::terms::Term;

impl Encoder<'_> {
    /// Each check with the condition under which the simulator reports it.
    pub(super) fn checks(&mut self, purpose: Purpose, options: &ProofOptions) -> Result<Vec<(Check, Goal)>> {
        let mut checks = Vec::new();
        for instance in 0..self.hierarchy.instances.len() as InstanceIndex {
            let module = self.hierarchy.module(instance);
            let parent = self.hierarchy.instances[instance as usize].parent;
            let is_top = parent.is_none_or(|(parent, _)| parent == 0 && purpose == Purpose::Compare);
            let may_assume = is_top || options.assume_in_instances;
            for statement in &module.body {
                let &Statement::Effect(id) = statement else { continue };
                let check = match module.effects[id].kind {
                    EffectKind::Print | EffectKind::Stop(0) => continue,
                    EffectKind::Check(Check::Cover, _) if purpose != Purpose::Check => continue,
                    EffectKind::Check(Check::Assume, _) if !may_assume => Check::Assert,
                    EffectKind::Stop(_) => Check::Assert,
                    EffectKind::Check(check, _) => check,
                    other => hdl_core::ir::unhandled(other),
                };
                checks.push((check, self.effect(instance, id)?));
            }
        }
        match purpose {
            Purpose::Check => {}
            Purpose::Export => self.outputs()?,
            Purpose::Compare => checks.extend(self.differences()?.into_iter().map(|goal| (Check::Assert, goal))),
        }
        Ok(checks)
    }

    fn effect(&mut self, instance: InstanceIndex, id: EffectId) -> Result<Goal> {
        let effect = &self.hierarchy.module(instance).effects[id];
        let mut happens = self.expr(instance, effect.enable)?;
        if let EffectKind::Check(check, bit) = effect.kind {
            let bit = self.expr(instance, bit)?;
            let is_reported = if check == Check::Cover { bit } else { self.terms().not(bit) };
            happens = self.terms().all([happens, is_reported]);
        }
        let clock = self.expr(instance, effect.clock)?;
        let clock = self.clock(clock, "a check", effect.locator)?;
        Ok(Goal { happens, event: Event::Effect { instance, effect: id, clock }, locator: effect.locator })
    }

    fn outputs(&mut self) -> Result<()> {
        let top = self.hierarchy.module(0);
        for &port in &top.ports {
            if top.signals[port].kind == SignalKind::Output && !top.signals[port].ty.is_analog() {
                let output = (self.name((0, port)), self.signal(0, port)?);
                self.system.outputs.push(output);
            }
        }
        Ok(())
    }

    fn differences(&mut self) -> Result<Vec<Goal>> {
        let (top, mut lefts, mut goals) = (self.hierarchy.module(0), FxHashMap::default(), Vec::new());
        for (id, signal) in &top.signals {
            let (SignalKind::InstanceOutput(_), Some(name)) = (signal.kind, signal.name) else { continue };
            let value = self.signal(0, id)?;
            if let Some((left, locator)) = lefts.insert(name, (value, signal.locator)) {
                let (happens, locator) =
                    (self.terms().binary(BinaryOp::Ne, left, value), locator.merge(signal.locator));
                goals.push(Goal { happens, event: Event::Difference(name), locator });
            }
        }
        Ok(goals)
    }

    /// A goal happens in any step in which its clock *could* tick. Were the tick part of it, an induction would learn
    /// nothing from the steps of other clocks.
    pub(super) fn state_checks(&mut self, checks: Vec<(Check, Goal)>, is_starting: Term) {
        let (clocks, system) = (self.all_ticks(), &mut self.system);
        let terms = &mut system.terms;
        let mut may_tick = vec![terms.number(1, 1); clocks.len()];
        for (check, goal) in &checks {
            if let (Check::Assume, Some((_, clock))) = (check, goal.effect()) {
                let holds = terms.not(goal.happens);
                may_tick[clock] = terms.all([may_tick[clock], holds]);
                system.assumptions.push(*goal);
            }
        }
        system.constraints.extend(clocks.iter().zip(&may_tick).map(|(&ticks, &may)| terms.implies(ticks, may)));
        let has_started = terms.not(is_starting);
        let is_compared = terms.all(may_tick.iter().copied().chain([has_started]));
        for (check, goal) in checks {
            let goals = match check {
                Check::Assume => continue,
                Check::Assert => &mut system.failures,
                Check::Cover => &mut system.covers,
            };
            let counts = goal.effect().map_or(is_compared, |(_, clock)| may_tick[clock]);
            goals.push(Goal { happens: terms.all([goal.happens, counts]), ..goal });
        }
    }
}
