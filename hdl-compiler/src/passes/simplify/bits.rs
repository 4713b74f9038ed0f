//! Rules for slices, concatenations and extensions.

use hdl_core::ir::{BinaryOp, Constant, ExprId, ExprKind, ExprList, Sign, Type, UnaryOp, eval};

use super::builder::{Builder, resized};
use crate::passes::build;

/// How many levels a slice sinks through. The bound keeps the stack small and the pass linear.
const DEEPEST_SLICE: u32 = 8;
/// How many parts of one concatenation are copied into another, which keeps a chain of them linear.
const MOST_PARTS_COPIED: usize = 64;

impl Builder {
    pub(super) fn truncate(&mut self, value: ExprId, width: u32) -> ExprId {
        self.slice(value, 0, resized(self.exprs[value].ty, width))
    }

    pub(super) fn slice(&mut self, value: ExprId, low: u32, ty: Type) -> ExprId {
        self.sink_slice(value, low, ty, DEEPEST_SLICE)
    }

    fn sink_slice(&mut self, value: ExprId, low: u32, ty: Type, levels: u32) -> ExprId {
        let (width, whole) = (ty.width(), self.width(value));
        if width == whole {
            return value;
        }
        let distance =
            |amount| self.exprs.constant(amount).and_then(Constant::to_u64).and_then(|d| u32::try_from(d).ok());
        let sunk = match self.exprs[value].kind {
            ExprKind::Constant(bits) => Some(self.constant(eval::slice(bits, low, width), ty)),
            ExprKind::Slice { value, low: offset } => {
                Some(self.sink_slice(value, offset + low, ty, levels.saturating_sub(1)))
            }
            _ if levels == 0 => None,
            ExprKind::Concat(parts) => self.slice_parts(parts, low, ty, levels - 1),
            ExprKind::Unary(UnaryOp::Extend(sign), value) => {
                Some(self.slice_extended(sign, value, low, ty, levels - 1))
            }
            ExprKind::Binary(BinaryOp::Shr(sign), value, amount) => {
                distance(amount).map(|distance| self.slice_extended(sign, value, low + distance, ty, levels - 1))
            }
            ExprKind::Binary(BinaryOp::Shl, value, amount) => match distance(amount) {
                Some(distance) if distance <= low => Some(self.sink_slice(value, low - distance, ty, levels - 1)),
                Some(distance) if distance >= low + width => Some(self.zero(ty)),
                _ => None,
            },
            _ => None,
        };
        sunk.unwrap_or_else(|| self.add(ExprKind::Slice { value, low }, ty))
    }

    /// Bits of `value` as if it were extended without end.
    fn slice_extended(&mut self, sign: Sign, value: ExprId, low: u32, ty: Type, levels: u32) -> ExprId {
        let width = self.width(value);
        if low >= width && sign == Sign::Unsigned {
            return self.zero(ty);
        }
        let low = low.min(width - 1);
        let inside = self.sink_slice(value, low, resized(ty, ty.width().min(width - low)), levels);
        self.extend(sign, inside, ty)
    }

    fn slice_parts(&mut self, list: ExprList, low: u32, ty: Type, levels: u32) -> Option<ExprId> {
        let (last, low_in_last) = self.finder.find(&self.exprs, list, low);
        let (first, high_in_first) = self.finder.find(&self.exprs, list, low + ty.width() - 1);
        if first == last {
            return Some(self.sink_slice(self.exprs[list][first], low_in_last, ty, levels));
        }
        if last - first >= MOST_PARTS_COPIED {
            return None;
        }
        let mut parts = self.exprs[list][first..=last].to_vec();
        let (top, bottom) = (parts[0], parts[last - first]);
        parts[0] = self.sink_slice(top, 0, Type::uint(high_in_first + 1), levels);
        parts[last - first] =
            self.sink_slice(bottom, low_in_last, Type::uint(self.width(bottom) - low_in_last), levels);
        Some(self.concat(&parts, ty))
    }

    pub(super) fn extend(&mut self, sign: Sign, value: ExprId, ty: Type) -> ExprId {
        let (op, width) = (UnaryOp::Extend(sign), self.width(value));
        match (self.exprs.constant(value), self.extended(value)) {
            _ if width == ty.width() => value,
            (Some(bits), _) => self.constant(eval::unary(op, bits, width, ty.width()), ty),
            // After zeros were added, the sign bit is one of them.
            (_, Some((inner, value))) if inner == sign || inner == Sign::Unsigned => {
                self.add(ExprKind::Unary(UnaryOp::Extend(inner), value), ty)
            }
            _ => self.add(ExprKind::Unary(op, value), ty),
        }
    }

    pub(super) fn concat(&mut self, parts: &[ExprId], ty: Type) -> ExprId {
        let mut flat = Vec::with_capacity(parts.len());
        for &part in parts {
            match self.exprs[part].kind {
                ExprKind::Concat(inner) if self.exprs[inner].len() <= MOST_PARTS_COPIED => {
                    flat.extend(&self.exprs[inner])
                }
                _ => flat.push(part),
            }
        }
        let runs = build::runs(&self.exprs, &flat).into_iter().map(|run| match run.part {
            Some(part) => part,
            None => self.sink_slice(run.base, run.low, Type::uint(run.width), 0),
        });
        let flat: Vec<_> = runs.collect();
        let is_number = |part: &ExprId| self.exprs.constant(*part).is_some() && !self.is_variant(*part);
        let is_constant = flat.iter().all(|&part| self.exprs.constant(part).is_some());
        let groups: Vec<_> = flat.chunk_by(|a, b| is_constant || (is_number(a) && is_number(b))).collect();
        let parts: Vec<_> = groups.into_iter().map(|group| self.join_constants(group)).collect();
        match parts[..] {
            [whole] => whole,
            [padding, value] if self.is_zero(padding) && !self.is_variant(padding) => {
                self.extend(Sign::Unsigned, value, ty)
            }
            _ => {
                let parts = self.list(&parts);
                self.add(ExprKind::Concat(parts), ty)
            }
        }
    }

    /// One part of any kind, or several constants.
    fn join_constants(&mut self, parts: &[ExprId]) -> ExprId {
        if let [part] = *parts {
            return part;
        }
        let width = parts.iter().map(|&part| self.width(part)).sum();
        let value = eval::concat(parts.iter().filter_map(|&part| Some((self.exprs.constant(part)?, self.width(part)))));
        self.constant(value, Type::uint(width))
    }
}
