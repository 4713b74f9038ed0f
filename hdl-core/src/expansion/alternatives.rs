//! The way through the arms of a `match` whose patterns have fields.

use std::convert::Infallible;

use super::branching::{Test, unreachable};
use super::kind::{Kind, Plain, Wired};
use crate::elaboration::cases::Cases;
use crate::elaboration::chain::{Chain, Truth};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::{arithmetic, ops};
use crate::ir::BinaryOp;
use crate::lang::value::{Handle, typed};

/// Whether more arms may run after one has.
pub trait Flow {
    /// `()` if so.
    type Onward;
    /// True if not.
    const STOPS: bool;

    /// Returns if so.
    fn go_on() -> Self::Onward;
}

impl Flow for Plain {
    type Onward = Infallible;
    const STOPS: bool = true;

    fn go_on() -> Infallible {
        unreachable()
    }
}

impl Flow for Wired {
    type Onward = ();
    const STOPS: bool = false;

    fn go_on() {}
}

impl<K> Kind<K> {
    /// Infers one from the other.
    pub fn is(self, _: Self) {}
}

impl<K: Flow> Kind<K> {
    /// Whether the first arm that runs is the last.
    pub fn stops(self) -> bool {
        K::STOPS
    }

    /// In Rust this cannot return, so the borrow checker knows that no other arm follows.
    pub fn go_on(self) -> K::Onward {
        K::go_on()
    }
}

/// Joins the variables, of the types `B`, that the alternatives of an or-pattern bind.
#[diagnostic::on_unimplemented(
    message = "a signal chooses among the alternatives of this pattern, so its variables must be hardware",
    label = "this binds `{B}`",
    note = "give each alternative an arm of its own"
)]
pub trait Select<B> {
    /// `first` while `condition` is high.
    fn select(condition: Raw, first: B, rest: B, site: Site) -> B;
}

#[diagnostic::do_not_recommend]
impl<B> Select<B> for Plain {
    fn select(_: Raw, first: B, _: B, _: Site) -> B {
        first
    }
}

#[diagnostic::do_not_recommend]
impl<B: Handle> Select<B> for Wired {
    fn select(condition: Raw, first: B, rest: B, site: Site) -> B {
        typed(&arithmetic::mux(condition, &first.to_tree(), &rest.to_tree(), site.locator(), site), site)
    }
}

/// The alternatives of one arm's pattern that may hold: the number, the values and the guard of each.
/// As in Rust, a guard is tried on each.
#[derive(Default)]
pub struct Alternatives(Vec<(usize, Cases, Truth)>);

impl Alternatives {
    /// Whether an alternative can be reached.
    pub fn reaches(&self, chain: &mut Chain, pattern: &Cases) -> bool {
        let is_certain = |it: &(usize, Cases, Truth)| it.1.decided() == Some(true) && matches!(it.2, Truth::Known(_));
        !self.0.iter().any(is_certain) && chain.reaches(pattern)
    }

    /// As [`Chain::for_guard`]. A guard is not tried again once an earlier alternative has passed it.
    #[track_caller]
    pub fn for_guard(&self, pattern: &Cases) -> Chain {
        let site = Site::here();
        let is_open = match self.0[..] {
            [] => Truth::Known(true),
            _ => Truth::Signal(ops::not(ops::reduce(BinaryOp::Or, self.conditions(site), site), site)),
        };
        Chain::under(pattern, is_open, site)
    }

    /// Adds one that has no guard.
    pub fn add(&mut self, number: usize, pattern: &Cases) {
        self.0.push((number, pattern.clone(), Truth::Known(true)));
    }

    /// Adds one, unless its guard rules it out.
    pub fn add_guarded<K>(&mut self, number: usize, pattern: &Cases, guard: Test<K>) {
        if !matches!(guard.truth(), Truth::Known(false)) {
            self.0.push((number, pattern.clone(), guard.truth()));
        }
    }

    /// Whether one was added.
    pub fn has(&self, number: usize) -> bool {
        self.0.iter().any(|it| it.0 == number)
    }

    fn conditions(&self, site: Site) -> Vec<Raw> {
        let condition = |(_, pattern, guard): &(usize, Cases, Truth)| {
            let guard = if let Truth::Signal(bit) = *guard { Some(bit) } else { None };
            ops::reduce(BinaryOp::And, [pattern.condition(site)].into_iter().chain(guard), site)
        };
        self.0.iter().map(condition).collect()
    }

    /// Whether the arm runs.
    #[track_caller]
    pub fn enter(&self, chain: &mut Chain, arm: usize) -> bool {
        let site = Site::here();
        let guard = match self.0[..] {
            [] => return false,
            [(_, _, guard)] | [(_, _, guard @ Truth::Known(_)), ..] => guard,
            _ => Truth::Signal(ops::reduce(BinaryOp::Or, self.conditions(site), site)),
        };
        chain.enter(arm, &self.0.iter().map(|it| it.1.clone()).fold(false.into(), Cases::or), guard, site)
    }

    /// The variables of the first alternative that holds, given those of each that was added.
    #[track_caller]
    pub fn select<K: Select<B>, B>(&self, _: Kind<K>, bound: Vec<B>) -> B {
        let site = Site::here();
        let from_last = self.conditions(site).into_iter().zip(bound).rev();
        let chosen = from_last.reduce(|(_, rest), (bit, first)| (bit, K::select(bit, first, rest, site)));
        chosen.expect("an arm runs only with an alternative").1
    }
}
