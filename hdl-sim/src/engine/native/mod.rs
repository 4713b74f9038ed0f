//! Machine code for the blocks that run often. Other threads make it while the simulation goes on, and make it again
//! when other parts of the design get busy.

mod blocks;
mod code;
mod operations;
mod plan;
mod profile;
mod speculation;
mod translator;

use std::sync::Arc;
use std::thread::JoinHandle;

use self::code::Code;
use self::plan::Plan;
use self::profile::Profile;
use super::interpreter::{self, Storage};
use super::program::Program;

/// A new plan is compiled once it would have saved this many nanoseconds, so a short test never pays for one.
const LEAST_SAVING: f32 = 2e6;
/// And this many for each of its instructions. That is about as long as they take to compile, so waiting at most doubles
/// the loss, and by then the profile says more.
const SAVING_PER_INSTRUCTION: f32 = 6e3;
/// The profile is read after this many passes over the logic. Before there is code they are few, so that it comes soon.
const PASSES_PER_PROFILE: [u32; 2] = [1024, 4096];
/// It doubles with each of the first plans, since the last one's assumptions may have been hasty.
const PASSES_WATCHED: u32 = 256;

enum State {
    Profiling,
    /// The next plan is chosen, and waits to see which slots keep their values.
    Watching {
        steady: Vec<(u32, u64)>,
        passes: u32,
    },
    Compiling(JoinHandle<Option<Code>>),
    /// This system makes no new code, so what runs goes on for good.
    Finished,
}

pub struct Engine {
    program: Arc<Program>,
    /// The latest. Its code may be still to come.
    plan: Plan,
    code: Option<Code>,
    state: State,
    profile: Profile,
    passes_per_profile: u32,
    missed_saving: f32,
    mixer: Option<fastrand::Rng>,
}

impl Engine {
    pub fn new(program: &Arc<Program>, mixing_seed: Option<u64>) -> Self {
        Self {
            program: program.clone(),
            plan: Plan::interpreted(program),
            code: None,
            state: State::Profiling,
            profile: Profile::new(program),
            passes_per_profile: if mixing_seed.is_some() { 1 } else { PASSES_PER_PROFILE[0] },
            missed_saving: 0.0,
            mixer: mixing_seed.map(fastrand::Rng::with_seed),
        }
    }

    /// As [`interpreter::run_stage`].
    #[inline]
    pub fn run_stage(&mut self, storage: &mut Storage, stage: usize) {
        match self.state {
            State::Profiling if self.profile.passes[0] >= self.passes_per_profile => self.reconsider(storage),
            State::Profiling => self.profile.note_pass(&self.program, storage, stage),
            _ if stage == 0 => self.advance(storage),
            _ => {}
        }
        match &self.code {
            Some(code) => code.run_stage(storage, stage),
            None => interpreter::run_stage(&self.program, storage, stage),
        }
    }

    #[inline(never)]
    fn reconsider(&mut self, storage: &mut Storage) {
        if let Some(random) = &mut self.mixer {
            self.plan = self.plan.mixed(&self.program, storage, random);
            self.code = Some(Code::compile(&self.program, &self.plan).expect("tests run where code can be made"));
            self.passes_per_profile *= 8;
            return self.forget_profile(storage);
        }
        let (plan, saving) = self.plan.improved(&self.program, &self.profile, &storage.runs);
        self.missed_saving += saving;
        if self.missed_saving > LEAST_SAVING + SAVING_PER_INSTRUCTION * plan.size(&self.program) as f32 {
            (self.plan, self.missed_saving) = (plan, 0.0);
            let passes = PASSES_WATCHED << self.plan.generation.min(4);
            self.state = State::Watching { steady: self.program.values(&storage.slots).collect(), passes };
        }
        self.forget_profile(storage);
    }

    #[inline(never)]
    fn advance(&mut self, storage: &mut Storage) {
        self.state = match std::mem::replace(&mut self.state, State::Finished) {
            State::Watching { steady, passes: 0 } => {
                self.plan.steady = steady.into_iter().collect();
                let (program, plan) = (self.program.clone(), self.plan.clone());
                let thread = std::thread::Builder::new().spawn(move || Code::compile(&program, &plan));
                thread.map_or(State::Finished, State::Compiling)
            }
            State::Watching { mut steady, passes } => {
                steady.retain(|&(slot, value)| storage.slots[slot as usize] == value);
                State::Watching { steady, passes: passes - 1 }
            }
            State::Compiling(thread) if thread.is_finished() => match thread.join() {
                Ok(Some(code)) => {
                    (self.code, self.passes_per_profile) = (Some(code), PASSES_PER_PROFILE[1]);
                    self.forget_profile(storage);
                    State::Profiling
                }
                _ => State::Finished,
            },
            unchanged => unchanged,
        };
    }

    fn forget_profile(&mut self, storage: &mut Storage) {
        self.profile = Profile::new(&self.program);
        storage.runs.fill(0);
    }
}
