//! Reads a condition as the labels of a `case`.

use std::ops::RangeInclusive;

use hdl_core::ir::{BinaryOp, Constant, Sign, Type, TypeKind};

use super::graph::{Graph, NodeId, Op};
use super::patterns::{Label, MAX_PATTERNS, any_cross, any_open, ones};

const MAX_LABELS: usize = 512;
/// A longer range reads better as a comparison.
const MAX_RANGE: u64 = 16;

/// A condition that holds while the selector has one of these values, and the guard is high.
#[derive(Clone)]
pub struct Test {
    pub selector: NodeId,
    /// That of the labels. A slice has none of its own, so an enum is known by the constants it meets.
    pub ty: Type,
    /// Sorted only within a range, and no value matches two.
    pub labels: Vec<Label>,
    pub guard: Option<NodeId>,
    /// Whether it names a value, and not only ranges.
    pub has_equality: bool,
}

/// Reads `s == a || b <= s && s <= c || (s & mask) == d`, or that `&& guard`. `selector` is what `s` has to be, if that is known.
pub fn test_of(graph: &Graph, condition: NodeId, selector: Option<NodeId>) -> Option<Test> {
    unguarded(graph, condition, selector).or_else(|| {
        let Op::Binary(BinaryOp::And, test, guard) = graph[condition].op else { return None };
        Some(Test { guard: Some(guard), ..unguarded(graph, test, selector)? })
    })
}

fn unguarded(graph: &Graph, condition: NodeId, mut selector: Option<NodeId>) -> Option<Test> {
    let (mut pending, mut labels, mut has_equality) = (vec![condition], Vec::new(), false);
    let mut variants = None;
    let mut add = |label: Label| labels.extend((!labels.contains(&label)).then_some(label));
    for _ in 0..2 * MAX_LABELS {
        let Some(term) = pending.pop() else { break };
        let compared = match graph[term].op {
            Op::Binary(BinaryOp::Or, left, right) => {
                pending.extend([right, left]);
                continue;
            }
            Op::Binary(BinaryOp::Eq, left, right) => {
                let (compared, label) = if graph.value(left).is_some() { (right, left) } else { (left, right) };
                let value = graph.value(label)?;
                variants = variants.or(Some(graph[label].ty).filter(|&ty| is_enum(ty)));
                let (compared, label) = pattern_of(graph, compared, value).unwrap_or((compared, Label::exactly(value)));
                add(label);
                has_equality = true;
                compared
            }
            _ => {
                let (compared, range) = range_of(graph, term)?;
                range.end().checked_sub(*range.start()).filter(|&span| span < MAX_RANGE)?;
                range.map(Constant::from_u64).map(Label::exactly).for_each(&mut add);
                compared
            }
        };
        if *selector.get_or_insert(compared) != compared {
            return None;
        }
    }
    let is_whole = pending.is_empty() && labels.len() <= MAX_LABELS;
    let is_apart = !any_open(&labels) || (labels.len() <= MAX_PATTERNS && !any_cross(&labels, &labels));
    let selector = selector.filter(|_| is_whole && is_apart)?;
    let own = graph[selector].ty;
    let ty = variants.unwrap_or(if is_enum(own) { Type::uint(own.width()) } else { own });
    Some(Test { selector, ty, labels, guard: None, has_equality })
}

pub fn is_enum(ty: Type) -> bool {
    matches!(ty.kind(), TypeKind::Enum(_))
}

/// Reads `masked == value`.
fn pattern_of(graph: &Graph, masked: NodeId, value: Constant) -> Option<(NodeId, Label)> {
    let (selector, mask) = graph.masked(masked)?;
    let (mask, bits) = (mask.to_u64()?, value.to_u64()?);
    (bits & !mask == 0).then_some((selector, Label { value, open: ones(graph.width(selector))? & !mask }))
}

/// Reads one bound, or two under `&&`.
fn range_of(graph: &Graph, term: NodeId) -> Option<(NodeId, RangeInclusive<u64>)> {
    let Op::Binary(BinaryOp::And, left, right) = graph[term].op else { return bound_of(graph, term) };
    let ((compared, left), (same, right)) = (bound_of(graph, left)?, bound_of(graph, right)?);
    (compared == same).then(|| (compared, *left.start().max(right.start())..=*left.end().min(right.end())))
}

fn bound_of(graph: &Graph, term: NodeId) -> Option<(NodeId, RangeInclusive<u64>)> {
    let (lesser, greater, gap) = match graph[term].op {
        Op::Binary(BinaryOp::Lt(Sign::Unsigned), lesser, greater) => (lesser, greater, 1),
        Op::Binary(BinaryOp::Le(Sign::Unsigned), lesser, greater) => (lesser, greater, 0),
        Op::Binary(BinaryOp::Gt(Sign::Unsigned), greater, lesser) => (lesser, greater, 1),
        Op::Binary(BinaryOp::Ge(Sign::Unsigned), greater, lesser) => (lesser, greater, 0),
        _ => return None,
    };
    let greatest = ones(graph.width(lesser))?;
    match (graph.value(lesser), graph.value(greater)) {
        (Some(bound), None) => Some((greater, bound.to_u64()?.checked_add(gap)?..=greatest)),
        (None, Some(bound)) => Some((lesser, 0..=bound.to_u64()?.checked_sub(gap)?)),
        _ => None,
    }
}
