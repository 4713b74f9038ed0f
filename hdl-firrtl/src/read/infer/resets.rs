//! `Reset`s that are connected, in either direction, are all of one kind.

use super::super::mistake::Offset;
use super::constraints::Constraints;

/// Where a network of resets meets one of each kind. With neither, it is synchronous.
#[derive(Clone, Copy, Default)]
pub struct ResetKind {
    pub synchronous: Option<Offset>,
    pub asynchronous: Option<Offset>,
    /// Whether this slot is the first of its network, and so the one to report a conflict.
    pub is_first: bool,
}

pub fn solve(slots: u32, constraints: &Constraints) -> Vec<ResetKind> {
    let mut parents = Vec::from_iter(0..slots);
    for &(a, b) in &constraints.links {
        let (a, b) = (root(&mut parents, a), root(&mut parents, b));
        parents[a.max(b)] = a.min(b) as u32;
    }
    let mut kinds = vec![ResetKind::default(); slots as usize];
    for vote in &constraints.votes {
        let kind = &mut kinds[root(&mut parents, vote.slot)];
        if vote.is_asynchronous { &mut kind.asynchronous } else { &mut kind.synchronous }.get_or_insert(vote.at);
    }
    for slot in 0..slots {
        let first = root(&mut parents, slot);
        kinds[slot as usize] = ResetKind { is_first: first == slot as usize, ..kinds[first] };
    }
    kinds
}

fn root(parents: &mut [u32], slot: u32) -> usize {
    let mut slot = slot as usize;
    while parents[slot] as usize != slot {
        parents[slot] = parents[parents[slot] as usize];
        slot = parents[slot] as usize;
    }
    slot
}
