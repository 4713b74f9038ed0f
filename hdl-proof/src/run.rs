//! A run as the solver gave it.

use hdl_core::ir::Constant;
use hdl_sim::flat::{self, Hierarchy};

use crate::smt::{Outcome, Unrolling};
use crate::system::{Goal, System};

/// Its lists follow those of the system's origins.
pub struct Run<'a> {
    pub hierarchy: &'a Hierarchy,
    pub system: &'a System,
    /// What happens in the last step.
    pub goal: Goal,
    pub registers: Vec<Constant>,
    pub steps: Vec<Step>,
}

pub struct Step {
    pub ports: Vec<Constant>,
    ticks: Vec<bool>,
    pub open_values: Vec<Option<Constant>>,
    /// For each read, its address, and the word that was there at the start.
    pub reads: Vec<(Constant, Constant)>,
}

impl<'a> Run<'a> {
    /// The one that was just found.
    pub fn fetch<'u: 'a>(unrolling: &mut Unrolling<'u>, hierarchy: &'a Hierarchy, goal: Goal) -> Outcome<Self> {
        let (system, origins) = (unrolling.system, &unrolling.system.origins);
        let registers = unrolling.values(origins.registers.iter().map(|register| register.1), 0)?;
        let steps = (0..unrolling.steps).map(|step| {
            let ticks = unrolling.values(origins.clocks.iter().map(|clock| clock.ticks), step)?;
            let open = unrolling.values(origins.open_values.iter().flat_map(|it| [it.condition, it.value]), step)?;
            let addresses = unrolling.values(origins.reads.iter().map(|read| read.address), step)?;
            Ok(Step {
                ports: unrolling.values(origins.ports.iter().map(|port| port.1), step)?,
                ticks: ticks.iter().map(|ticks| ticks.bit(0)).collect(),
                open_values: open.chunks(2).map(|pair| pair[0].bit(0).then_some(pair[1])).collect(),
                reads: addresses.into_iter().zip(unrolling.first_words(step)?).collect(),
            })
        });
        Ok(Self { hierarchy, system, goal, registers, steps: steps.collect::<Outcome<_>>()? })
    }

    /// Whether the clock of this number ticks in a cycle. That of the goal always does in the last.
    pub fn ticks(&self, clock: usize, cycle: usize) -> bool {
        let is_last = cycle + 1 == self.steps.len();
        self.steps[cycle].ticks[clock] || is_last && self.goal.effect().is_some_and(|effect| effect.1 == clock)
    }

    /// What one must know beside its waveform to follow it.
    pub fn notes(&self) -> Vec<String> {
        let (origins, mut notes) = (&self.system.origins, Vec::new());
        for (number, clock) in origins.clocks.iter().enumerate().filter(|_| origins.clocks.len() > 1) {
            let when = self.cycles(|cycle| self.ticks(number, cycle));
            let name = flat::signal_path(self.hierarchy, clock.port).unwrap_or_default();
            notes.push(format!("`{name}` ticks in {}", when.as_deref().unwrap_or("no cycle")));
        }
        for (number, open) in origins.open_values.iter().enumerate() {
            let Some(when) = self.cycles(|cycle| self.steps[cycle].open_values[number].is_some()) else { continue };
            let place = if open.locator.is_known() { format!(" ({})", open.locator) } else { String::new() };
            notes.push(format!("in {when}, the solver chose the value of {}{place}", open.description));
        }
        notes
    }

    /// `cycles 0, 2`, unless there are none.
    fn cycles(&self, holds: impl Fn(usize) -> bool) -> Option<String> {
        let cycles = Vec::from_iter((0..self.steps.len()).filter(|&it| holds(it)).map(|it| it.to_string()));
        let plural = if cycles.len() > 1 { "s" } else { "" };
        (!cycles.is_empty()).then(|| format!("cycle{plural} {}", cycles.join(", ")))
    }
}
