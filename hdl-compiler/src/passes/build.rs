//! Constructors that only rearrange bits. They drop no dependency, so they may run before the checks.

use hdl_core::ir::{BinaryOp, Constant, ExprId, ExprKind, ExprList, Exprs, Type, UnaryOp, eval};
use rustc_hash::FxHashMap;

pub(super) fn zero(exprs: &mut Exprs, ty: Type) -> ExprId {
    exprs.push(ExprKind::Constant(Constant::ZERO), ty)
}

pub(super) fn not(exprs: &mut Exprs, bit: ExprId) -> ExprId {
    exprs.push(ExprKind::Unary(UnaryOp::Not, bit), Type::BOOL)
}

pub(super) fn and(exprs: &mut Exprs, left: ExprId, right: ExprId) -> ExprId {
    exprs.push(ExprKind::Binary(BinaryOp::And, left, right), Type::BOOL)
}

/// The value that `id` is a run of bits of, and where the run starts. Anything but a slice is a run of itself.
pub(super) fn as_slice(exprs: &Exprs, id: ExprId) -> (ExprId, u32) {
    match exprs[id].kind {
        ExprKind::Slice { value, low } => (value, low),
        _ => (id, 0),
    }
}

pub(super) fn slice(exprs: &mut Exprs, value: ExprId, low: u32, width: u32) -> ExprId {
    if width == exprs.width(value) {
        return value;
    }
    let (base, offset) = as_slice(exprs, value);
    let kind = match exprs.constant(value) {
        Some(bits) => ExprKind::Constant(eval::slice(bits, low, width)),
        None => ExprKind::Slice { value: base, low: offset + low },
    };
    exprs.push(kind, Type::uint(width))
}

/// One or more `parts` side by side, the first the most significant. Neighbouring slices of one value become one.
pub(super) fn concat(exprs: &mut Exprs, parts: &[ExprId]) -> ExprId {
    let runs = runs(exprs, parts);
    let width = runs.iter().map(|run| run.width).sum();
    let parts: Vec<_> =
        runs.iter().map(|run| run.part.unwrap_or_else(|| slice(exprs, run.base, run.low, run.width))).collect();
    if let [whole] = parts[..] {
        return whole;
    }
    let parts = exprs.list(parts);
    exprs.push(ExprKind::Concat(parts), Type::uint(width))
}

/// Consecutive bits of one value.
pub(super) struct Run {
    pub base: ExprId,
    pub low: u32,
    pub width: u32,
    /// The part that it is, unless it joins several.
    pub part: Option<ExprId>,
}

/// The parts of a concatenation as the fewest runs.
pub(super) fn runs(exprs: &Exprs, parts: &[ExprId]) -> Vec<Run> {
    let mut runs = Vec::<Run>::with_capacity(parts.len());
    for &part in parts {
        let ((base, low), width) = (as_slice(exprs, part), exprs.width(part));
        match runs.last_mut() {
            Some(above) if above.base == base && above.low == low + width => {
                *above = Run { base, low, width: above.width + width, part: None };
            }
            _ => runs.push(Run { base, low, width, part: Some(part) }),
        }
    }
    runs
}

/// Finds the part of a concatenation that holds a bit, in logarithmic time.
#[derive(Default)]
pub(super) struct PartFinder {
    lowest_bits: FxHashMap<ExprList, Vec<u32>>,
}

impl PartFinder {
    /// The position in `parts` of the part that holds `bit`, and the place of the bit in it.
    pub(super) fn find(&mut self, exprs: &Exprs, parts: ExprList, bit: u32) -> (usize, u32) {
        let lowest_bits = self.lowest_bits.entry(parts).or_insert_with(|| {
            let widths = exprs[parts].iter().rev().map(|&part| exprs.width(part));
            widths.scan(0, |next, width| Some(std::mem::replace(next, *next + width))).collect()
        });
        let count_from_below = lowest_bits.partition_point(|&low| low <= bit);
        (lowest_bits.len() - count_from_below, bit - lowest_bits[count_from_below - 1])
    }
}
