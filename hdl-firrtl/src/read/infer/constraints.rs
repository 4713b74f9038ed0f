//! What a circuit says about its slots.

use super::super::mistake::Offset;
use super::super::syntax::Operation;

/// A width that may not be known yet.
#[derive(Clone, Copy, PartialEq)]
pub enum Amount {
    Fixed(u32),
    Slot(u32),
    Term(u32),
}

/// The width of an operation's result.
#[derive(Clone, Copy)]
pub struct Term {
    pub operation: Operation,
    pub is_signed: bool,
    pub operands: [Amount; 2],
}

/// A `Reset` that is connected to a reset of a known kind.
#[derive(Clone, Copy)]
pub struct Vote {
    pub slot: u32,
    pub is_asynchronous: bool,
    pub at: Offset,
}

#[derive(Default)]
pub struct Constraints {
    pub terms: Vec<Term>,
    /// A slot, and a width that it is no less than.
    pub bounds: Vec<(u32, Amount)>,
    /// `Reset`s that are connected.
    pub links: Vec<(u32, u32)>,
    pub votes: Vec<Vote>,
}

impl Constraints {
    /// Slots are numbered across the circuit, but each module counts its terms from 0.
    pub fn join(modules: Vec<Self>) -> Self {
        let mut all = Self::default();
        for module in modules {
            let first = all.terms.len() as u32;
            let moved = |amount| if let Amount::Term(term) = amount { Amount::Term(first + term) } else { amount };
            all.terms.extend(module.terms.iter().map(|term| Term { operands: term.operands.map(moved), ..*term }));
            all.bounds.extend(module.bounds.iter().map(|&(slot, amount)| (slot, moved(amount))));
            all.links.extend(module.links);
            all.votes.extend(module.votes);
        }
        all.bounds.sort_by_key(|&(slot, _)| slot);
        all
    }
}
