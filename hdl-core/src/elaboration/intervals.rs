//! Exact arithmetic on fixed-point values. Each result has the range that its operands' ranges give it.
//!
//! Sums and products are right modulo any power of two, so they are worked out in the result's width.

use num_bigint::BigInt;

use super::raw::Raw;
use super::scaled::{self, plain, recast, relabel, scale_of, steps};
use super::site::Site;
use super::{coerce, ops};
use crate::ir::scale::Scale;
use crate::ir::{BinaryOp, Constant, MAX_WIDTH, Sign, Type, UnaryOp};
use crate::report::Diagnostic;

/// Gives `build` the type for `scale`, unless a mistake has been made.
pub(super) fn result(operands: &[Raw], scale: Scale, site: Site, build: impl FnOnce(Type) -> Raw) -> Raw {
    match scaled::type_of(scale, site).filter(|_| !operands.iter().any(|operand| operand.is_poison())) {
        Some(ty) if ty.width() == 0 => Raw::constant(ty, Constant::ZERO),
        Some(ty) => build(ty).retyped(ty),
        None => Raw::poison(Type::uint(0)),
    }
}

/// `value / 2^point`.
pub(super) fn constant(value: BigInt, point: u32, site: Site) -> Raw {
    let scale = Scale::only(value.clone(), point);
    result(&[], scale, site, |ty| Raw::constant(ty, Constant::wrapping(&value, ty.width())))
}

/// `value`, which is known to lie in `scale` once it is rounded down to its point.
pub(super) fn within(value: Raw, scale: Scale, site: Site) -> Raw {
    result(&[value], scale, site, |ty| recast(value, ty, site))
}

/// Any number, in just the bits that its range needs.
pub(crate) fn exact(value: Raw, site: Site) -> Raw {
    let value = coerce::ranged(value, site);
    if value.ty.scale().is_some() && value.bits().is_none() { value } else { within(value, scale_of(value), site) }
}

/// `+`, `-` or `*`.
pub(crate) fn arithmetic(op: BinaryOp, left: Raw, right: Raw, site: Site) -> Raw {
    let (a, b) = (scale_of(left), scale_of(right));
    let (scale, points) = if op == BinaryOp::Mul {
        let mut corners =
            [&a.least * &b.least, &a.least * &b.greatest, &a.greatest * &b.least, a.greatest * b.greatest];
        corners.sort();
        let [least, _, _, greatest] = corners;
        (Scale { least, greatest, point: a.point + b.point }, [a.point, b.point])
    } else {
        let point = a.point.max(b.point);
        let (a, b) = (a.at(point), b.at(point));
        let (least, greatest) = match op {
            BinaryOp::Add => (a.least + b.least, a.greatest + b.greatest),
            _ => (a.least - b.greatest, a.greatest - b.least),
        };
        (Scale { least, greatest, point }, [point; 2])
    };
    result(&[left, right], scale, site, |ty| {
        ops::binary(op, steps(left, points[0], plain(ty), site), steps(right, points[1], plain(ty), site), site)
    })
}

pub(crate) fn negate(value: Raw, site: Site) -> Raw {
    let Scale { least, greatest, point } = scale_of(value);
    result(&[value], Scale { least: -greatest, greatest: -least, point }, site, |ty| {
        ops::unary(UnaryOp::Neg, steps(value, point, plain(ty), site), plain(ty), site)
    })
}

/// Whether `left < right`.
fn less(left: Raw, right: Raw, site: Site) -> Raw {
    let point = scale_of(left).point.max(scale_of(right).point);
    let both = scaled::type_of(scale_of(left).union(&scale_of(right)), site);
    both.map_or(Raw::poison(Type::BOOL), |ty| {
        let [left, right] = [left, right].map(|side| steps(side, point, plain(ty), site));
        ops::binary(BinaryOp::Lt(Sign::Unsigned), left, right, site)
    })
}

/// `if left < right { then } else { otherwise }`, where the one that is chosen is known to lie in `scale`.
pub(super) fn choose([left, right]: [Raw; 2], [then, otherwise]: [Raw; 2], scale: Scale, site: Site) -> Raw {
    let (a, b, point) = (scale_of(left).at(scale.point), scale_of(right).at(scale.point), scale.point);
    result(&[left, right, then, otherwise], scale, site, |ty| {
        if a.greatest < b.least || a.least >= b.greatest {
            return recast(if a.greatest < b.least { then } else { otherwise }, ty, site);
        }
        let [then, otherwise] = [then, otherwise].map(|side| steps(side, point, plain(ty), site));
        ops::mux(less(left, right, site), then, otherwise, site.locator(), site)
    })
}

fn aligned(left: Raw, right: Raw) -> (Scale, Scale) {
    let (a, b) = (scale_of(left), scale_of(right));
    let point = a.point.max(b.point);
    (a.at(point), b.at(point))
}

pub(crate) fn min(left: Raw, right: Raw, site: Site) -> Raw {
    let (a, b) = aligned(left, right);
    let scale = Scale { least: a.least.min(b.least), greatest: a.greatest.min(b.greatest), point: a.point };
    choose([right, left], [right, left], scale, site)
}

pub(crate) fn max(left: Raw, right: Raw, site: Site) -> Raw {
    let (a, b) = aligned(left, right);
    let scale = Scale { least: a.least.max(b.least), greatest: a.greatest.max(b.greatest), point: a.point };
    choose([left, right], [right, left], scale, site)
}

pub(crate) fn abs(value: Raw, site: Site) -> Raw {
    let Scale { least, greatest, point } = scale_of(value);
    let scale = Scale { least: least.clone().max(-&greatest).max(BigInt::ZERO), greatest: greatest.max(-least), point };
    choose([value, Raw::integer(&BigInt::ZERO)], [negate(value, site), value], scale, site)
}

/// A count of bits, unless no signal could have so many.
fn bit_count(count: &BigInt, what: &str, site: Site) -> Option<u32> {
    let fitting = u32::try_from(count).ok().filter(|&count| count <= MAX_WIDTH);
    if fitting.is_none() {
        let mistake = Diagnostic::error(format!("{what} {count}")).help(format!("it must be 0 to {MAX_WIDTH}"));
        scaled::refuse(mistake, site);
    }
    fitting
}

/// Multiplies by `2^amount` (`Shl`), or divides by it.
pub(crate) fn shift(op: BinaryOp, value: Raw, amount: Raw, site: Site) -> Raw {
    let (own, amounts) = (scale_of(value), scale_of(amount));
    let count = |count| bit_count(count, "this shift amount can be", site);
    let Some((fewest, most)) = count(&amounts.least).and_then(|fewest| Some((fewest, count(&amounts.greatest)?)))
    else {
        return Raw::poison(value.ty);
    };
    let shifted = |by: u32| match op {
        BinaryOp::Shl => Scale { point: own.point.saturating_sub(by), ..own.at(own.point.max(by)) },
        _ => Scale { point: own.point + by, ..own.clone() },
    };
    if fewest == most {
        let point = if op == BinaryOp::Shl { own.point.max(most) } else { own.point };
        return result(&[value, amount], shifted(most), site, |ty| {
            relabel(steps(value, point, plain(ty), site), ty, site)
        });
    }
    let scale = shifted(fewest).union(&shifted(most));
    let unshifted = scale.union(&own);
    let point = unshifted.point;
    let moved = result(&[value, amount], unshifted, site, |ty| {
        ops::binary(op, steps(value, point, plain(ty), site), amount.retyped(plain(amount.ty)), site)
    });
    within(moved, scale, site)
}

/// `value` with `point` fraction bits, rounded down.
pub(crate) fn floor(value: Raw, point: usize, site: Site) -> Raw {
    let point = bit_count(&point.into(), "the number of fraction bits would be", site);
    point.map_or(Raw::poison(value.ty), |point| within(value, scale_of(value).at(point), site))
}

/// `value` with `point` fraction bits, rounded to the nearest. A tie goes up.
pub(crate) fn round(value: Raw, point: usize, site: Site) -> Raw {
    if point >= scale_of(value).point as usize {
        return floor(value, point, site);
    }
    // The bits below the half cannot change the result, so they need no adder.
    let halves = floor(value, point + 1, site);
    let half = constant(1.into(), point as u32 + 1, site);
    floor(arithmetic(BinaryOp::Add, halves, half, site), point, site)
}

/// A value without a fraction, as a plain number.
pub(crate) fn integer(value: Raw, sign: Sign, site: Site) -> Raw {
    let mut scale = scale_of(value).at(0);
    let mut checked = scaled::expect_precision(value, 0);
    if sign == Sign::Unsigned && scale.is_signed() && !value.is_poison() {
        let mistake = Diagnostic::error(format!("this can be negative: its range is {}", scale_of(value).range()));
        checked = checked.and(Err(mistake.help("use `to_sint`, or `max(0)` first")));
    }
    if sign == Sign::Signed {
        scale.least = scale.least.min((-1).into());
    }
    match (checked, ops::number_type(sign, scale.width().into(), site)) {
        (Err(mistake), _) => scaled::refuse(mistake, site),
        (_, ty) => ty.map_or(Raw::poison(value.ty), |ty| recast(value, ty, site)),
    }
}
