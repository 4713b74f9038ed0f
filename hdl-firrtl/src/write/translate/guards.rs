//! The `when`s around each statement.
//!
//! In FIRRTL, what is declared in a block cannot be read outside it. So everything that is driven is declared outside
//! every block, and a connection that a `when` does not guard moves out of that `when`.

use std::ops::Range;
use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use hdl_core::ir::{Locator, SignalId, Type};
use rustc_hash::FxHashMap;

use crate::write::body::{Action, Line};
use crate::write::terms::{TermId, Terms};

/// Parsers recurse on every `when`, also after an `else`. Deeper ones are joined to the last with `and`.
const MAX_DEPTH: usize = 64;

/// One branch of a `when`.
#[derive(Clone, Copy)]
pub struct Guard {
    /// The same for both branches.
    when: u32,
    is_else: bool,
    condition: TermId,
    locator: Locator,
}

/// Outermost first.
#[derive(Clone, Default)]
pub struct Path {
    guards: Rc<[Guard]>,
    /// Whether conditions were joined, after which FIRRTL cannot see that the branches cover every case.
    pub is_joined: bool,
}

pub struct Step {
    pub path: Path,
    pub line: Line,
    /// The part of the sink that is driven, if not all of it is.
    pub bits: Option<Range<u32>>,
}

/// Where a step is put.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Queue {
    /// Before all others.
    Start,
    /// Before the outermost open `when`.
    Setup,
    /// In order with the others that this many of the open `when`s do not guard.
    Outside(usize),
}

struct Block {
    guard: Guard,
    /// Blocks are numbered from 1 as they open.
    number: u32,
    /// Its path, by the number of outer blocks that are left out.
    paths: FxHashMap<usize, Path>,
    /// What neither it nor the blocks around it guard. These stay together, so no `when` among them is cut in two.
    moved: Vec<Step>,
}

#[derive(Default)]
pub struct Guards {
    open: Vec<Block>,
    count: u32,
    /// The block that a signal was declared in.
    homes: SecondaryMap<SignalId, u32>,
    start: Vec<Step>,
    done: Vec<Step>,
    current: Vec<Step>,
}

impl Guards {
    pub fn declare(&mut self, signal: SignalId) {
        self.homes[signal] = self.open.last().map_or(0, |block| block.number);
    }

    pub fn open(&mut self, condition: TermId, locator: Locator) {
        let guard = self.guard(condition, locator);
        self.enter(guard);
    }

    pub fn turn(&mut self) {
        let guard = self.open.last().map(|block| block.guard);
        self.close();
        guard.into_iter().for_each(|guard| self.enter(Guard { is_else: true, ..guard }));
    }

    pub fn close(&mut self) {
        self.done.extend(self.open.pop().into_iter().flat_map(|block| block.moved));
    }

    pub fn guard(&mut self, condition: TermId, locator: Locator) -> Guard {
        self.count += 1;
        Guard { when: self.count, is_else: false, condition, locator }
    }

    fn enter(&mut self, guard: Guard) {
        self.count += 1;
        self.open.push(Block { guard, number: self.count, paths: FxHashMap::default(), moved: Vec::new() });
    }

    /// How many of the open `when`s do not guard a signal.
    pub fn outside(&self, signal: SignalId) -> usize {
        self.open.partition_point(|block| block.number <= self.homes[signal])
    }

    /// The open `when`s but for the first `outside`.
    pub fn path(&mut self, terms: &mut Terms, outside: usize) -> Path {
        let known = (outside..self.open.len()).rfind(|&depth| self.open[depth].paths.contains_key(&outside));
        let mut path = known.map_or_else(Path::default, |depth| self.open[depth].paths[&outside].clone());
        for depth in known.map_or(outside, |depth| depth + 1)..self.open.len() {
            path = self.under(terms, &path, self.open[depth].guard);
            self.open[depth].paths.insert(outside, path.clone());
        }
        path
    }

    pub fn under(&mut self, terms: &mut Terms, path: &Path, guard: Guard) -> Path {
        let Some((outer, &[last])) = path.guards.split_at_checked(MAX_DEPTH - 1) else {
            return Path { guards: path.guards.iter().copied().chain([guard]).collect(), is_joined: false };
        };
        let both =
            [last, guard].map(
                |Guard { condition, is_else, .. }| {
                    if is_else { terms.primitive("not", &[condition], Type::BOOL) } else { condition }
                },
            );
        let joined = self.guard(terms.primitive("and", &both, Type::BOOL), guard.locator);
        Path { guards: outer.iter().copied().chain([joined]).collect(), is_joined: true }
    }

    pub fn push(&mut self, queue: Queue, step: Step) {
        match queue {
            Queue::Start => self.start.push(step),
            Queue::Setup => self.done.push(step),
            Queue::Outside(0) => self.current.push(step),
            Queue::Outside(count) => self.open[count - 1].moved.push(step),
        }
    }

    pub fn push_unguarded(&mut self, action: Action, operands: Vec<TermId>, locator: Locator) {
        self.push(Queue::Setup, Step::unguarded(action, operands, locator));
    }

    /// Call it after each statement.
    pub fn settle(&mut self) {
        if self.open.is_empty() {
            self.done.append(&mut self.current);
        }
    }

    pub fn steps(mut self) -> Vec<Step> {
        self.done.splice(0..0, self.start);
        self.done
    }
}

impl Step {
    pub fn unguarded(action: Action, operands: Vec<TermId>, locator: Locator) -> Self {
        Self { path: Path::default(), line: Line { action, operands, locator }, bits: None }
    }
}

/// Opens and closes `when`s between the steps.
pub fn nest(steps: Vec<Step>) -> Vec<Line> {
    let marker = |action| Line { action, operands: Vec::new(), locator: Locator::UNKNOWN };
    let (mut lines, mut open) = (Vec::new(), Rc::<[Guard]>::default());
    for Step { path: Path { guards, .. }, line, .. } in steps {
        let pairs = || open.iter().zip(guards.iter());
        let shared = pairs().take_while(|(old, new)| (old.when, old.is_else) == (new.when, new.is_else)).count();
        let turns = pairs().nth(shared).is_some_and(|(old, new)| old.when == new.when && new.is_else);
        let kept = shared + usize::from(turns);
        lines.extend(open[kept..].iter().map(|_| marker(Action::End)));
        lines.extend(turns.then(|| marker(Action::Else)));
        for guard in &guards[kept..] {
            lines.push(Line { action: Action::When, operands: vec![guard.condition], locator: guard.locator });
            lines.extend(guard.is_else.then(|| marker(Action::Else)));
        }
        lines.push(line);
        open = guards;
    }
    lines.extend(open.iter().map(|_| marker(Action::End)));
    lines
}
