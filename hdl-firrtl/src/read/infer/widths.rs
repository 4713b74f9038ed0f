//! The least widths that meet all bounds.
//!
//! No result shrinks as an operand grows, so evaluating from 0 until nothing changes finds them. In the order of
//! dependence that takes one round, and at most one more for each edge that closes a cycle. What still grows then
//! grows for ever, unless a `rem` caps it.

use hdl_core::ir::MAX_WIDTH;

use super::super::syntax::Primitive;
use super::constraints::{Amount, Constraints};

/// The evaluations that a cycle may take to settle.
const MOST_EVALUATIONS: usize = 1 << 26;
/// The rounds that a cycle may take to grow into the cap of a `rem`.
const CAPPED_ROUNDS: usize = 1 << 16;

#[derive(Clone, Copy)]
pub enum Width {
    Bits(u32),
    Undriven,
    Endless,
}

/// Its nodes are the slots, and then the terms.
struct Graph<'a> {
    constraints: &'a Constraints,
    /// Where the bounds of each slot start, and where the last end.
    bound_starts: Vec<usize>,
    slots: usize,
}

pub fn solve(slots: u32, constraints: &Constraints) -> Vec<Width> {
    let bound_starts = (0..=slots).map(|slot| constraints.bounds.partition_point(|&(bounded, _)| bounded < slot));
    let graph = Graph { constraints, bound_starts: bound_starts.collect(), slots: slots as usize };
    let (order, back_edges) = graph.dependencies_first();
    let is_capped = constraints.terms.iter().any(|term| term.operation.primitive == Primitive::Rem);
    let rounds = back_edges + 2 + if is_capped { CAPPED_ROUNDS } else { 0 };
    let rounds = rounds.min((MOST_EVALUATIONS / (order.len() + constraints.bounds.len()).max(1)).max(16));

    let mut values = vec![0; graph.slots + constraints.terms.len()];
    let (mut last_grown, mut is_settled) = (None, false);
    for _ in 0..rounds {
        let mut first_grown = None;
        is_settled = true;
        for &node in &order {
            let value = graph.evaluate(node, &values);
            if std::mem::replace(&mut values[node], value) != value {
                is_settled = false;
                first_grown = first_grown.or((node < graph.slots).then_some(node));
            }
        }
        last_grown = first_grown.or(last_grown);
        if is_settled {
            break;
        }
    }
    let width = |slot| match graph.input(slot, 0) {
        None => Width::Undriven,
        Some(_) if !is_settled && last_grown == Some(slot) => Width::Endless,
        Some(_) => Width::Bits(values[slot]),
    };
    (0..graph.slots).map(width).collect()
}

impl Graph<'_> {
    fn input(&self, node: usize, position: usize) -> Option<Amount> {
        match node.checked_sub(self.slots) {
            Some(term) => self.constraints.terms[term].operands.get(position).copied(),
            None => self.bounds(node).get(position).map(|&(_, amount)| amount),
        }
    }

    fn bounds(&self, slot: usize) -> &[(u32, Amount)] {
        &self.constraints.bounds[self.bound_starts[slot]..self.bound_starts[slot + 1]]
    }

    fn node(&self, amount: Amount) -> Option<usize> {
        match amount {
            Amount::Fixed(_) => None,
            Amount::Slot(slot) => Some(slot as usize),
            Amount::Term(term) => Some(self.slots + term as usize),
        }
    }

    fn evaluate(&self, node: usize, values: &[u32]) -> u32 {
        let value = |amount| match amount {
            Amount::Fixed(width) => width,
            _ => self.node(amount).map_or(0, |node| values[node]),
        };
        let width = match node.checked_sub(self.slots).map(|term| self.constraints.terms[term]) {
            Some(term) => term.operation.width(term.is_signed, value(term.operands[0]), value(term.operands[1])),
            None => self.bounds(node).iter().map(|&(_, amount)| value(amount)).max().unwrap_or(0),
        };
        width.min(MAX_WIDTH + 1)
    }

    /// The slots and the terms that they need, in the order of dependence, and how many edges run against it.
    fn dependencies_first(&self) -> (Vec<usize>, usize) {
        let count = self.slots + self.constraints.terms.len();
        let (mut is_met, mut is_done) = (vec![false; count], vec![false; count]);
        let (mut order, mut back_edges, mut path) = (Vec::new(), 0, Vec::new());
        for slot in 0..self.slots {
            path.extend((!std::mem::replace(&mut is_met[slot], true)).then_some((slot, 0)));
            while let Some((node, position)) = path.pop() {
                let Some(input) = self.input(node, position) else {
                    is_done[node] = true;
                    order.push(node);
                    continue;
                };
                path.push((node, position + 1));
                match self.node(input) {
                    Some(input) if !std::mem::replace(&mut is_met[input], true) => path.push((input, 0)),
                    Some(input) if !is_done[input] => back_edges += 1,
                    _ => {}
                }
            }
        }
        (order, back_edges)
    }
}
