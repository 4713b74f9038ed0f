//! Gives a value the type that its use asks for, or reports why it cannot have it.

use std::collections::BTreeMap;

use num_bigint::{BigInt, Sign as BigSign};
use rustc_hash::FxHashSet;

use super::pending::{Pending, PendingOp, Range};
use super::pending_storage::NO_MODULE;
use super::raw::{Origin, Raw};
use super::site::Site;
use super::{context, ops, scaled};
use crate::ir::scale::Scale;
use crate::ir::{Constant, Sign, Type, eval};
use crate::report::Diagnostic;

/// What to do with an integer that is too large for its type.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Overflow {
    Report,
    Wrap,
}

/// `value` as a `ty`. `wanted_by` is the signal that asks for that type, for the message.
pub(crate) fn coerce(value: Raw, ty: Type, wanted_by: Option<Raw>, site: Site) -> Raw {
    if value.is_unsized() {
        return size(value, ty, Overflow::Report, site);
    }
    if ty.scale().is_some() {
        return scaled::convert(value, ty, site);
    }
    if value.is_poison() || value.width() == ty.width() {
        return value.retyped(ty);
    }
    let mut diagnostic =
        Diagnostic::error(format!("width mismatch: expected {}, found {}", bits(ty.width()), bits(value.width())))
            .at(site.locator(), "");
    for signal in wanted_by.into_iter().chain([value]) {
        if let Some(name) = context::name_of(signal) {
            diagnostic = diagnostic.note(format!("{name} is a `{}`", signal.ty));
        }
    }
    context::report(diagnostic.help(format!("only `as` changes a width: `… as {ty}`")));
    Raw::poison(ty)
}

pub(crate) fn bits(count: u32) -> String {
    if count == 1 { "1 bit".into() } else { format!("{count} bits") }
}

/// Gives all `values` the type of the first that has one, or fixed-point ones a type that holds them all.
/// Returns false if none has a type.
pub(super) fn unify(values: &mut [Raw], site: Site) -> bool {
    let Some(&model) = values.iter().find(|value| value.is_poison()).or(values.iter().find(|it| !it.is_unsized()))
    else {
        return false;
    };
    if !model.is_poison() && model.ty.scale().is_some() {
        values.iter_mut().for_each(|value| *value = ranged(*value, site));
        scaled::unify(values, site);
        return true;
    }
    for value in values {
        *value = if model.is_poison() { model } else { coerce(*value, model.ty, Some(model), site) };
    }
    true
}

/// `value`, which must have a width of its own.
pub(crate) fn sized(value: Raw, site: Site) -> Raw {
    if !value.is_unsized() {
        return value;
    }
    context::error(site, "this integer has no width", "give it one with `as UInt<N>`, or with a `let` that has a type");
    Raw::poison(value.ty)
}

/// `value` as an operand of fixed-point arithmetic: a choice among integers gets the range that they span.
pub(crate) fn ranged(value: Raw, site: Site) -> Raw {
    if !value.is_unsized() || value.number().is_some() {
        return value;
    }
    let (mut seen, mut unseen) = (FxHashSet::default(), vec![value]);
    while let Some(next) = unseen.pop() {
        if seen.insert(next) {
            Pending::read(next, |pending| unseen.extend(&pending.operands));
        }
    }
    let span = seen.into_iter().filter_map(Raw::number).map(|it| Scale::only(it, 0)).reduce(|a, b| a.union(&b));
    match span.and_then(|span| scaled::type_of(span, site)) {
        Some(ty) => size(value, ty, Overflow::Report, site),
        None => sized(value, site),
    }
}

/// Unsized values in the least type that holds them all, where the width cannot change the result.
pub(super) fn size_naturally(values: &mut [Raw], site: Site) {
    let range = values.iter().try_fold(Range::default(), |range, &value| Some(range.union(range_of(value)?)));
    let ty = range.and_then(|Range { bits, negative }| {
        let sign = if negative { Sign::Signed } else { Sign::Unsigned };
        ops::number_type(sign, u128::from(bits) + u128::from(negative), site)
    });
    for value in values {
        *value = ty.map_or_else(|| sized(*value, site), |ty| size(*value, ty, Overflow::Report, site));
    }
}

fn range_of(value: Raw) -> Option<Range> {
    if let Some(number) = value.number() {
        let negative = number.sign() == BigSign::Minus;
        return Some(Range { bits: if negative { !number } else { number }.bits().try_into().ok()?, negative });
    }
    Pending::read(value, |pending| pending.range)?
}

/// Notes an operation on unsized values, to be built once they have a width.
pub(super) fn defer(op: PendingOp, operands: Vec<Raw>) -> Raw {
    let range = match op {
        PendingOp::Mux { .. } | PendingOp::Select { .. } => {
            operands.iter().try_fold(Range::default(), |range, &operand| Some(range.union(range_of(operand)?)))
        }
        _ => None,
    };
    Pending { op, operands, range }.store()
}

/// Builds an unsized value as a `ty`.
pub(crate) fn size(value: Raw, ty: Type, overflow: Overflow, site: Site) -> Raw {
    if let Some(number) = value.number() {
        return if ty.scale().is_some() {
            scaled::convert(value, ty, site)
        } else {
            integer(&number, ty, overflow, site)
        };
    }
    // Arithmetic on bare integers wraps at a width, and knows nothing of a range or a binary point.
    if ty.scale().is_some() && range_of(value).is_none() {
        return sized(value, site).retyped(ty);
    }
    let index_of = |value: Raw| match value.origin {
        Origin::Pending(owner, index) => Some((owner != NO_MODULE, index)),
        _ => None,
    };
    let (mut needed, mut unseen) = (BTreeMap::new(), vec![value]);
    while let Some(next) = unseen.pop() {
        let Some(index) = index_of(next) else { continue };
        let Some(pending) = Pending::read(next, Pending::clone) else {
            context::with(site, |design| design.report_stranger(next, site));
            return Raw::poison(ty);
        };
        needed.entry(index).or_insert_with(|| {
            unseen.extend(&pending.operands);
            pending
        });
    }
    // Operands have lower indices than their users, so this order needs no recursion.
    let (mut built, mut wrapping) = (BTreeMap::<_, Raw>::new(), FxHashSet::default());
    for (index, Pending { op, operands, range }) in needed {
        let has_wrapped = operands.iter().filter_map(|it| index_of(*it)).any(|it| wrapping.contains(&it));
        if has_wrapped && op.needs_high_bits() {
            let help = format!("give that arithmetic a width of its own, as in `((…) as {ty}) / 2`");
            let message = "this divides or shifts right what was computed from integers alone, and may have wrapped";
            context::error(site, message, help);
            return Raw::poison(ty);
        }
        if has_wrapped || op.may_wrap() {
            wrapping.insert(index);
        }
        // Truncating an operand first would change the result of a division or a right shift.
        let exact = range.is_some() && Pending::read(value, |it| it.range.is_some()) == Some(true);
        let overflow = if exact { overflow } else { Overflow::Report };
        let operand = |value: &Raw| index_of(*value).map_or_else(|| size(*value, ty, overflow, site), |it| built[&it]);
        let it = Vec::from_iter(operands.iter().map(operand));
        let result = match op {
            PendingOp::Unary(op) => ops::unary(op, it[0], ty, site),
            PendingOp::Binary(op) => ops::binary(op, it[0], it[1], site),
            PendingOp::Shift { op, amount } => ops::binary(op, it[0], amount, site),
            PendingOp::Mux { condition, branch } => ops::mux(condition, it[0], it[1], branch, site),
            PendingOp::Select { index } => ops::select(index, &it, site),
        };
        built.insert(index, result);
    }
    built.pop_last().map_or(Raw::poison(ty), |(_, result)| result)
}

/// The least and the greatest value of a type.
pub(super) fn limits(ty: Type) -> (BigInt, BigInt) {
    match ty.width() {
        width @ 1.. if ty.is_signed() => (BigInt::from(-1) << (width - 1), (BigInt::from(1) << (width - 1)) - 1),
        width => (BigInt::ZERO, (BigInt::from(1) << width) - 1),
    }
}

fn integer(number: &BigInt, ty: Type, overflow: Overflow, site: Site) -> Raw {
    let value = Constant::wrapping(number, ty.width());
    if overflow == Overflow::Wrap || eval::number(value, ty.width(), Sign::of(ty)) == *number {
        return Raw::constant(ty, value);
    }
    let mut diagnostic = Diagnostic::error(format!("{number} does not fit in a `{ty}`")).at(site.locator(), "");
    if ty.width() <= 128 {
        let (least, greatest) = limits(ty);
        diagnostic = diagnostic.note(format!("a `{ty}` holds {least} to {greatest}"));
    }
    context::report(diagnostic.help(format!("to keep only the lowest bits, write `… as {ty}`")));
    Raw::poison(ty)
}
