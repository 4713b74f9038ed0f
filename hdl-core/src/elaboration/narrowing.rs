//! `clip`, `wrap` and `squeeze`: the three ways into a smaller range.

use num_bigint::BigInt;

use super::intervals::{self, arithmetic, choose, result, within};
use super::raw::Raw;
use super::scaled::{self, plain, scale_of, steps};
use super::site::Site;
use super::{constant, ops};
use crate::ir::scale::{Scale, moved};
use crate::ir::{BinaryOp, Constant, Type};
use crate::report::Diagnostic;

/// The range to get into.
pub enum Bounds {
    /// That of a type, which the result then has.
    Of(Type),
    /// Two constants, and whether the second is included.
    Between(Raw, Raw, bool),
}

/// Finds the values within `bounds`, and lets `narrow` bring `value` among them.
pub(crate) fn narrow(value: Raw, bounds: Bounds, narrow: fn(Raw, Scale, Site) -> Raw, site: Site) -> Raw {
    match bounds {
        Bounds::Of(ty) => match scaled::expect_precision(value, scaled::declared(ty).point) {
            Ok(()) if value.is_poison() => value,
            Ok(()) => {
                let target = scaled::declared(ty);
                let value = within(value, scale_of(value).at(target.point), site);
                scaled::convert(narrow(value, target, site), ty, site)
            }
            Err(mistake) => scaled::refuse(mistake, site),
        },
        Bounds::Between(start, end, _) if [value, start, end].iter().any(|it| it.is_poison()) => Raw::poison(value.ty),
        Bounds::Between(start, end, is_closed) => {
            let point = scale_of(value).point;
            let floor =
                |bound: Raw, sign: i8| moved(&(constant::number(bound, site) * sign), scale_of(bound).point, point);
            let greatest = if is_closed { floor(end, 1) } else { -floor(end, -1) - 1 };
            let target = Scale { least: -floor(start, -1), greatest, point };
            if target.least > target.greatest {
                return scaled::refuse(
                    Diagnostic::error(format!("this range has no value with {point} fraction bits")),
                    site,
                );
            }
            narrow(value, target, site)
        }
    }
}

pub(crate) fn clip(value: Raw, target: Scale, site: Site) -> Raw {
    let [least, greatest] = [target.least, target.greatest].map(|end| intervals::constant(end, target.point, site));
    intervals::min(intervals::max(value, least, site), greatest, site)
}

pub(crate) fn wrap(value: Raw, target: Scale, site: Site) -> Raw {
    let own = scale_of(value);
    if target.covers(&own) {
        return value;
    }
    if target.is_full() {
        return within(value, target, site);
    }
    let (count, point) = (&target.greatest - &target.least + 1, target.point);
    let constant = |value: &BigInt| intervals::constant(value.clone(), point, site);
    // The start of the period that holds the least value. Counted from there, no value is negative.
    let start = &own.least - ((&own.least - &target.least) % &count + &count) % &count;
    let offset = if start == BigInt::ZERO { value } else { arithmetic(BinaryOp::Sub, value, constant(&start), site) };
    let period = Scale { least: BigInt::ZERO, greatest: &count - 1, point };
    let later_periods = scale_of(offset).greatest / &count;
    let remainder = match u8::try_from(later_periods) {
        _ if period.is_full() => within(offset, period, site),
        Ok(periods @ 0..=2) => (0..periods).rev().fold(offset, |offset, left| {
            let lowered = arithmetic(BinaryOp::Sub, offset, constant(&count), site);
            let scale = Scale { greatest: &count * (left + 1) - 1, ..period.clone() };
            choose([offset, constant(&count)], [offset, lowered], scale, site)
        }),
        _ => result(&[offset], period, site, |ty| {
            let divisor = Raw::constant(plain(offset.ty), Constant::wrapping(&count, offset.width()));
            let offset = steps(offset, point, divisor.ty, site);
            ops::resize(ops::binary(BinaryOp::Rem(offset.sign()), offset, divisor, site), plain(ty), site)
        }),
    };
    if target.least == BigInt::ZERO {
        remainder
    } else {
        arithmetic(BinaryOp::Add, remainder, constant(&target.least), site)
    }
}

pub(crate) fn squeeze(value: Raw, target: Scale, site: Site) -> Raw {
    let own = scale_of(value);
    let message = format!("a value in {} is never in {}", own.range(), target.range());
    let both = Scale { least: own.least.max(target.least), greatest: own.greatest.min(target.greatest), ..own };
    if both.least > both.greatest && !value.is_poison() {
        return scaled::refuse(Diagnostic::error(message).help("`squeeze` is for a value that is known to fit"), site);
    }
    within(value, both, site)
}
