//! Runs ordered passes, and holds each of a user's to what the passes before it promised.

use std::time::{Duration, Instant};

use hdl_core::ir::{self, Circuit, Form, Module};
use hdl_core::report::{Diagnostic, Result};

use super::context::PassContext;
use super::leaves::Leaves;
use super::order::Step;
use super::pass::{ModuleWork, Pass, Standard, Work};
use crate::parallel;

pub(super) struct Run<'a> {
    pub passes: Vec<Pass<'a>>,
    pub circuit: Circuit,
    pub context: PassContext,
    pub timings: Vec<(&'static str, Duration)>,
}

fn verify(circuit: &Circuit, moment: &str) -> Result<()> {
    let describe = |violation| Diagnostic::error(format!("the circuit is malformed {moment}: {violation}"));
    ir::verify(circuit).map_err(|violations| violations.into_iter().map(describe).collect())
}

impl Run<'_> {
    pub(super) fn verify_input(&mut self) -> Result<()> {
        let start = Instant::now();
        self.circuit.sort_modules();
        verify(&self.circuit, "as given")?;
        self.timings.push(("verify", start.elapsed()));
        Ok(())
    }

    pub(super) fn all(&mut self, mut steps: &[Step]) -> Result<()> {
        self.circuit.form = Form::High;
        while !steps.is_empty() {
            let fuses =
                |step: &&Step| matches!(self.passes[step.pass], Pass { work: Work::Module(_), standard: Some(_), .. });
            let (group, rest) = steps.split_at(steps.iter().take_while(fuses).count().max(1));
            let last = &group[group.len() - 1];
            let standard = self.passes[last.pass].standard;
            let leaves = standard.is_none().then(|| Leaves::of(&self.circuit));
            self.group(group);
            if let Some(leaves) = leaves {
                leaves.detach_changed(&mut self.circuit);
            }
            let goes_on = standard.is_some_and(|standard| standard.recovers)
                && rest.first().is_some_and(|next| self.passes[next.pass].standard.is_some());
            if !goes_on {
                self.stop_on_errors()?;
            }
            let holding =
                self.passes.iter().zip(&last.holds).filter_map(|(pass, &holds)| pass.standard.filter(|_| holds));
            let holding = Vec::from_iter(holding);
            self.circuit.form = holding.iter().map(|standard| standard.gives).max().unwrap_or(Form::High);
            let moment = format!("after pass `{}`", self.passes[last.pass].name);
            match standard {
                None => self.uphold(&holding, &moment)?,
                Some(_) if cfg!(debug_assertions) => verify(&self.circuit, &moment)?,
                Some(_) => {}
            }
            steps = rest;
        }
        Ok(())
    }

    fn stop_on_errors(&mut self) -> Result<()> {
        if self.context.has_errors() { Err(self.context.diagnostics.drain(..).collect()) } else { Ok(()) }
    }

    /// The order of modules and of expressions is restored and not demanded, so a user's pass need not think of it.
    fn uphold(&mut self, holding: &[Standard], moment: &str) -> Result<()> {
        self.circuit.sort_modules();
        let form = self.circuit.form;
        self.circuit.form = form.min(Form::Middle);
        verify(&self.circuit, moment).map_err(|error| {
            let help =
                "a pass that adds aggregates, nodes or `when`s to a lowered circuit says `.invalidates(\"lower\")`";
            let advise = |found: &Diagnostic| if form > Form::High { found.clone().help(help) } else { found.clone() };
            error.diagnostics().iter().map(advise).collect::<hdl_core::report::Error>()
        })?;
        for upkeep in holding.iter().filter_map(|standard| standard.upkeep) {
            let mut found = PassContext::new();
            upkeep(&mut self.circuit, &mut found);
            found
                .diagnostics
                .into_iter()
                .for_each(|found| self.context.report(found.note(format!("this arose {moment}"))));
            self.stop_on_errors()?;
        }
        self.circuit.form = form;
        if form == Form::Low { verify(&self.circuit, moment) } else { Ok(()) }
    }

    /// One pass over the circuit, or several over each module while it is in the cache.
    fn group(&mut self, steps: &[Step]) {
        let start = Instant::now();
        if let Pass { name, work: Work::Circuit(work), .. } = &mut self.passes[steps[0].pass] {
            work(&mut self.circuit, &mut self.context);
            return self.timings.push((name, start.elapsed()));
        }
        let works = Vec::from_iter(steps.iter().filter_map(|step| match &self.passes[step.pass].work {
            Work::Module(work) => Some(&**work),
            Work::Circuit(_) => None,
        }));
        let results = parallel::map(self.circuit.modules.values_mut(), |module| run_on(module, &works));

        // The passes overlapped, so each gets its share of the time that went by.
        let spent = |position: usize| results.iter().map(|(_, times)| times[position].as_secs_f64()).sum::<f64>();
        let (elapsed, total) = (start.elapsed(), (0..steps.len()).map(spent).sum::<f64>().max(f64::MIN_POSITIVE));
        for (position, step) in steps.iter().enumerate() {
            self.timings.push((self.passes[step.pass].name, elapsed.mul_f64(spent(position) / total)));
        }
        self.context.diagnostics.extend(results.into_iter().flat_map(|(context, _)| context.diagnostics));
    }
}

fn run_on(module: &mut Module, works: &[&ModuleWork<'_>]) -> (PassContext, Vec<Duration>) {
    let mut context = PassContext::new();
    let times = works.iter().map(|work| {
        let start = Instant::now();
        if !context.has_errors() {
            work(module, &mut context);
        }
        start.elapsed()
    });
    let times = times.collect();
    (context, times)
}
