//! Orders passes by what they need and what they invalidate. A pass is known by its position among them.

use std::fmt::{self, Write};

use hdl_core::ir::Form;
use hdl_core::report::{Diagnostic, Result};

use super::pass::Pass;

/// For each pass, some others.
type Edges = Vec<Vec<usize>>;

/// The order in which passes will run. It prints as their names, one on a line.
#[derive(Clone, Debug)]
pub struct Order {
    names: Vec<&'static str>,
    needs: Edges,
    invalidates: Edges,
    pub(super) steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub pass: usize,
    /// For each pass, whether its work holds afterwards.
    pub holds: Vec<bool>,
}

impl Order {
    pub(super) fn of(passes: &[Pass<'_>], stop: Form) -> Result<Self> {
        let names = Vec::from_iter(passes.iter().map(|pass| pass.name));
        let mut order =
            Self { needs: vec![Vec::new(); names.len()], invalidates: Vec::new(), names, steps: Vec::new() };
        for (index, pass) in passes.iter().enumerate() {
            if order.names[..index].contains(&pass.name) {
                return Err(Diagnostic::error(format!("two passes are named `{}`", pass.name)).into());
            }
            let needed = order.find(pass, &pass.needs)?;
            order.needs[index].extend(needed);
            order.find(pass, &pass.before)?.into_iter().for_each(|later| order.needs[later].push(index));
            order.invalidates.push(order.find(pass, &pass.invalidates)?);
        }
        order.refuse_cycle(&order.needs, "needs")?;
        order.refuse_cycle(&order.invalidates, "invalidates")?;
        order.steps = order.schedule(passes, stop);
        Ok(order)
    }

    /// The names of the passes. One that runs again is listed again.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// assert!(Pipeline::new().order()?.passes().any(|name| name == "lower"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn passes(&self) -> impl Iterator<Item = &'static str> {
        self.steps.iter().map(|step| self.names[step.pass])
    }

    /// A drawing for Graphviz: a solid arrow leads to each pass from what it needs, and a dashed one to what it
    /// invalidates. The numbers give the order.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// assert!(Pipeline::new().order()?.to_dot().starts_with("digraph passes"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn to_dot(&self) -> String {
        let turns =
            |pass| Vec::from_iter((1..).zip(&self.steps).filter(|it| it.1.pass == pass).map(|it| it.0.to_string()));
        let mut text = String::from("digraph passes {\n  node [shape=box];\n");
        let mut line = |line: fmt::Arguments<'_>| writeln!(text, "  {line};").expect("a string takes any text");
        for (pass, name) in self.names.iter().enumerate() {
            match turns(pass).join(", ") {
                turns if turns.is_empty() => line(format_args!("{name:?} [style=dotted]")),
                turns => line(format_args!("{name:?} [label={:?}]", format!("{turns}: {name}"))),
            }
            self.needs[pass].iter().for_each(|&needed| line(format_args!("{:?} -> {name:?}", self.names[needed])));
            for &undone in &self.invalidates[pass] {
                line(format_args!("{name:?} -> {:?} [style=dashed, constraint=false]", self.names[undone]));
            }
        }
        text + "}\n"
    }

    fn find(&self, asker: &Pass<'_>, wanted: &[&str]) -> Result<Vec<usize>> {
        let unknown = |name| {
            Diagnostic::error(format!("pass `{}` refers to `{name}`, which is not in the pipeline", asker.name))
                .note(format!("the passes are {}", self.names.join(", ")))
        };
        let position = |name| self.names.iter().position(|&known| known == name).ok_or_else(|| unknown(name).into());
        wanted.iter().copied().map(position).collect()
    }

    fn refuse_cycle(&self, edges: &Edges, verb: &str) -> Result<()> {
        let mut is_clear = vec![false; edges.len()];
        while let Some(pass) =
            (0..edges.len()).find(|&pass| !is_clear[pass] && edges[pass].iter().all(|&next| is_clear[next]))
        {
            is_clear[pass] = true;
        }
        // Each pass that is left leads to another that is, so a walk among them comes round.
        let (mut walk, mut next) = (Vec::new(), is_clear.iter().position(|&is_clear| !is_clear));
        while let Some(pass) = next {
            if let Some(start) = walk.iter().position(|&seen| seen == pass) {
                let rest =
                    walk[start + 1..].iter().chain([&pass]).map(|&pass: &usize| format!("`{}`", self.names[pass]));
                let rest = Vec::from_iter(rest).join(&format!(", which {verb} "));
                return Err(
                    Diagnostic::error(format!("passes form a cycle: `{}` {verb} {rest}", self.names[pass])).into()
                );
            }
            walk.push(pass);
            next = edges[pass].iter().copied().find(|&next| !is_clear[next]);
        }
        Ok(())
    }

    /// Marks each pass that needs a marked one, if it may be marked.
    fn spread(&self, marks: &mut [bool], may_mark: impl Fn(usize) -> bool) {
        while let Some(pass) = (0..marks.len())
            .find(|&pass| !marks[pass] && may_mark(pass) && self.needs[pass].iter().any(|&needed| marks[needed]))
        {
            marks[pass] = true;
        }
    }

    /// This ends because a pass runs again only when it is invalidated, and invalidation has no cycle.
    fn schedule(&self, passes: &[Pass<'_>], stop: Form) -> Vec<Step> {
        let is_standard = |pass: usize| passes[pass].standard.is_some();
        let mut is_beyond = Vec::from_iter(passes.iter().map(|pass| pass.standard.is_some_and(|it| it.toward > stop)));
        self.spread(&mut is_beyond, |_| true);
        let (mut holds, mut steps) = (vec![false; passes.len()], Vec::new());
        loop {
            let waiting = || (0..passes.len()).filter(|&pass| !holds[pass] && !is_beyond[pass]);
            let ready = waiting().filter(|&pass| self.needs[pass].iter().all(|&needed| holds[needed]));
            let would_repeat = |pass| waiting().any(|other| self.invalidates[other].contains(&pass));
            let Some(pass) = ready.min_by_key(|&pass| (is_standard(pass), would_repeat(pass))) else { return steps };
            let mut undone = vec![false; passes.len()];
            self.invalidates[pass].iter().for_each(|&other| undone[other] = is_standard(other));
            self.spread(&mut undone, is_standard);
            self.invalidates[pass].iter().for_each(|&other| undone[other] = true);
            holds.iter_mut().zip(undone).for_each(|(holds, undone)| *holds &= !undone);
            holds[pass] = true;
            if passes[pass].standard.is_none_or(|standard| standard.is_enabled) {
                steps.push(Step { pass, holds: holds.clone() });
            }
        }
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.passes().try_for_each(|name| writeln!(f, "{name}"))
    }
}
