//! A `connect` of two wires could run either way. The rest of the module decides: the side that is driven drives.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{ExprId, Locator, Statement};

/// The statements of a connection, before they are part of a body.
#[derive(Default)]
pub(super) struct Plan {
    pub statements: Vec<Statement>,
    /// The ground signals and members that it drives, in whole or in part.
    pub leaves: Vec<ExprId>,
}

/// One side of a `When`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Fork {
    pub number: usize,
    pub in_else: bool,
}

pub(super) struct Link {
    /// The branches that it is in, the outermost first.
    pub forks: Vec<Fork>,
    /// For each pair of leaves, the two ways it can be driven. A flipped pair has them in the other order.
    pub pairs: Vec<[Plan; 2]>,
    /// Which way they all go, once known.
    pub way: Option<usize>,
    pub names: [String; 2],
    pub locator: Locator,
}

impl Link {
    /// Whether the two are on opposite sides of one `When`.
    fn excludes(&self, other: &Self) -> bool {
        let parting = self.forks.iter().zip(&other.forks).find(|(own, other)| own != other);
        parting.is_some_and(|(own, other)| own.number == other.number)
    }

    /// The way that every pair with just one driven side asks for.
    fn vote(&self, is_driven: impl Fn(&ExprId) -> bool) -> Option<usize> {
        let mut votes =
            self.pairs.iter().filter_map(|ways| match ways.each_ref().map(|plan| plan.leaves.iter().any(&is_driven)) {
                [false, true] => Some(0),
                [true, false] => Some(1),
                _ => None,
            });
        let first = votes.next()?;
        votes.all(|vote| vote == first).then_some(first)
    }
}

/// Decides the links that can be decided, and adds what they drive to `driven`.
pub(super) fn decide(links: &mut [Link], driven: &mut FxHashSet<ExprId>) {
    // Sweeping both ways settles a chain of wires in one round, whichever end is driven.
    let sweep = Vec::from_iter((0..links.len()).chain((0..links.len()).rev()));
    let mut drivers = FxHashMap::<ExprId, Vec<usize>>::default();
    let mut progress = true;
    while std::mem::take(&mut progress) {
        for &index in &sweep {
            let link = &links[index];
            // What a link in another branch drives still needs a driver in this one.
            let is_driven = |leaf: &ExprId| {
                driven.contains(leaf) || drivers.get(leaf).into_iter().flatten().any(|&it| !link.excludes(&links[it]))
            };
            if link.way.is_none()
                && let Some(way) = link.vote(is_driven)
            {
                for &leaf in link.pairs.iter().flat_map(|ways| &ways[way].leaves) {
                    drivers.entry(leaf).or_default().push(index);
                }
                links[index].way = Some(way);
                progress = true;
            }
        }
    }
    driven.extend(drivers.into_keys());
}
