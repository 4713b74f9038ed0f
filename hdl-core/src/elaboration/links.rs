//! A `connect` of two wires could run either way. The rest of the module decides: the side that is driven drives.

use rustc_hash::FxHashSet;

use crate::ir::{ExprId, Locator, Statement};

/// The statements of a connection, before they are part of a body.
#[derive(Default)]
pub(super) struct Plan {
    pub statements: Vec<Statement>,
    /// The ground signals and members that it drives, in whole or in part.
    pub leaves: Vec<ExprId>,
}

pub(super) struct Link {
    /// For each pair of leaves, the two ways it can be driven. A flipped pair has them in the other order.
    pub pairs: Vec<[Plan; 2]>,
    /// Which way they all go, once known.
    pub way: Option<usize>,
    pub names: [String; 2],
    pub locator: Locator,
}

impl Link {
    /// The way that every pair with just one driven side asks for.
    fn vote(&self, driven: &FxHashSet<ExprId>) -> Option<usize> {
        let mut votes = self.pairs.iter().filter_map(|ways| {
            match ways.each_ref().map(|plan| plan.leaves.iter().any(|leaf| driven.contains(leaf))) {
                [false, true] => Some(0),
                [true, false] => Some(1),
                _ => None,
            }
        });
        let first = votes.next()?;
        votes.all(|vote| vote == first).then_some(first)
    }
}

/// Decides the links that can be decided, and adds what they drive to `driven`.
pub(super) fn decide(links: &mut [Link], driven: &mut FxHashSet<ExprId>) {
    // Sweeping both ways settles a chain of wires in one round, whichever end is driven.
    let sweep = Vec::from_iter((0..links.len()).chain((0..links.len()).rev()));
    let mut progress = true;
    while std::mem::take(&mut progress) {
        for &index in &sweep {
            let link = &mut links[index];
            if link.way.is_none()
                && let Some(way) = link.vote(driven)
            {
                link.way = Some(way);
                driven.extend(link.pairs.iter().flat_map(|ways| &ways[way].leaves));
                progress = true;
            }
        }
    }
}
