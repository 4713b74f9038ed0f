//! An `if` or a `match` while it runs. It says which arms run: for Rust values one, for signals all that can be reached,
//! each under its condition.

use super::cases::Cases;
use super::raw::Raw;
use super::site::Site;
use super::tree::Tree;
use super::{arithmetic, context, ops};
use crate::ir::{BinaryOp, Constant, ExprKind, Type};
use crate::report::Diagnostic;

/// A condition.
#[derive(Clone, Copy)]
pub(crate) enum Truth {
    Known(bool),
    Signal(Raw),
}

/// The state of one `if` or `match`.
pub struct Chain {
    /// The values that no arm has taken yet.
    untaken: Cases,
    /// The patterns that took the others.
    taken: Vec<Cases>,
    /// The arms that ran under a condition: number, condition and place.
    conditions: Vec<(usize, Raw, Site)>,
    /// Whether the last `When` still waits for its `Else`.
    in_then: bool,
    open: usize,
    has_unused_encodings: bool,
    /// The place in the body of the `When` of the arm that took the last variant. It stays only if another is entered.
    tentative: Option<usize>,
    site: Site,
}

impl Chain {
    /// Nothing has run yet.
    #[track_caller]
    pub fn start() -> Self {
        Self {
            untaken: true.into(),
            taken: Vec::new(),
            conditions: Vec::new(),
            in_then: false,
            open: 0,
            has_unused_encodings: false,
            tentative: None,
            site: Site::here(),
        }
    }

    /// One that has entered its only arm.
    pub(crate) fn under(pattern: &Cases, guard: Truth, site: Site) -> Self {
        let mut chain = Self::start();
        chain.site = site;
        chain.enter(0, pattern, guard, site);
        // It is no last arm, so even a pattern of all the variants keeps its condition.
        chain.tentative = None;
        chain
    }

    /// Whether an arm with this pattern can be reached, if only by an enum's unused encodings.
    pub fn reaches(&mut self, pattern: &Cases) -> bool {
        let reached = self.untaken.overlaps(pattern)
            || (self.has_unused_encodings && self.open > 0 && pattern.has_encodings_beyond(&self.taken));
        if reached {
            self.turn_to_else();
        }
        reached
    }

    fn turn_to_else(&mut self) {
        if std::mem::take(&mut self.in_then) {
            context::with(self.site, |design| design.frame().otherwise());
        }
    }

    /// Whether an arm that is reached runs. If so, its condition is in force until the next arm is reached.
    pub(crate) fn enter(&mut self, arm: usize, pattern: &Cases, guard: Truth, site: Site) -> bool {
        let guard = match guard {
            // Outside elaboration a constant is all that a signal can be.
            Truth::Signal(bit) if !context::is_elaborating() => {
                bit.bits().map_or(guard, |bits| Truth::Known(bits == Constant::ONE))
            }
            _ => guard,
        };
        self.has_unused_encodings |= pattern.has_unused_encodings();
        if !matches!(guard, Truth::Known(false)) {
            self.tentative = None;
        }
        let guard = match guard {
            Truth::Known(false) => return false,
            Truth::Known(true) => {
                self.untaken.remove(pattern);
                self.taken.push(pattern.clone());
                // The last arm also takes an enum's unused encodings, so no path is left without it.
                if self.untaken.decided() == Some(false) {
                    if self.has_unused_encodings && pattern.decided().is_none() {
                        self.tentative = context::try_with(|design| design.frame().body.len());
                    }
                    if self.tentative.is_none() {
                        return true;
                    }
                }
                None
            }
            Truth::Signal(bit) => Some(bit),
        };
        let condition = ops::reduce(BinaryOp::And, [pattern.condition(site)].into_iter().chain(guard), site);
        let opened = context::try_with(|design| {
            let expr = design.operand(condition, site);
            let frame = design.frame();
            let condition = expr.unwrap_or_else(|| frame.expr(ExprKind::Constant(Constant::ZERO), Type::BOOL));
            frame.when(condition, site.locator());
        });
        if opened.is_none() {
            let taken = condition.bits().unwrap_or_else(|| context::with(site, |_| Constant::ZERO)) == Constant::ONE;
            self.untaken.remove(&taken.into());
            return taken;
        }
        self.conditions.push((arm, condition, site));
        (self.in_then, self.open) = (true, self.open + 1);
        true
    }

    /// Whether the `else` of an `if` runs.
    pub fn otherwise(&mut self) -> bool {
        let everything = true.into();
        self.reaches(&everything) && self.enter(usize::MAX, &everything, Truth::Known(true), self.site)
    }

    /// Whether a signal guards the arm that is running.
    pub(crate) fn is_conditional(&self) -> bool {
        self.open > 0
    }

    /// Ends an `if`.
    pub fn close(&mut self) {
        // An arm that a Rust guard ruled out has left an `Else`.
        if let Some(place) = self.tentative.take()
            && (self.in_then || context::try_with(|design| design.frame().drop_empty_else()) == Some(true))
        {
            context::try_with(|design| design.frame().unguard(place));
            self.open -= 1;
        }
        if self.open > 0 {
            context::try_with(|design| (0..self.open).for_each(|_| design.frame().end()));
        }
        self.open = 0;
    }

    /// Ends a `match`, which must have an arm for every value.
    pub fn close_exhaustive(&mut self) {
        self.close();
        if self.untaken.decided() != Some(false) {
            context::report(
                Diagnostic::error(format!("this `match` does not cover `{}`", self.untaken.example()))
                    .at(self.site.locator(), "")
                    .help("add an arm for it, or `_ => …` for all that is left"),
            );
            context::try_with(|design| design.incomplete = true);
        }
    }

    /// The value of an arm and those after it, given that of each where it ran.
    pub(crate) fn choose(&self, arm: usize, value: Option<Tree>, rest: Option<Tree>) -> Tree {
        let condition = self.conditions.binary_search_by_key(&arm, |it| it.0).map(|at| self.conditions[at]);
        match (value, rest, condition) {
            (Some(value), Some(rest), Ok((_, bit, site))) => arithmetic::mux(bit, &value, &rest, site.locator(), site),
            (value, rest, _) => value.or(rest).unwrap_or(Tree::DontCare),
        }
    }

    pub(crate) fn site(&self) -> Site {
        self.site
    }
}

/// Runs `work` as the only branch of an `if`. It runs even if `condition` is a constant that is low.
#[track_caller]
pub(crate) fn under<R>(condition: Raw, work: impl FnOnce() -> R) -> R {
    let mut chain = Chain::under(&Cases::ALL, Truth::Signal(condition), Site::here());
    let result = work();
    chain.close();
    result
}

/// The macros refuse a `return` that they can see. This catches one inside another macro.
impl Drop for Chain {
    fn drop(&mut self) {
        if self.open > 0 && !std::thread::panicking() {
            context::error(
                self.site,
                "a branch that a signal chooses is left by `return`, `break`, `continue` or `?`",
                "every branch is built, whatever the signal's value, so none can skip what follows",
            );
            context::try_with(|design| design.incomplete = true);
        }
        self.close();
    }
}
