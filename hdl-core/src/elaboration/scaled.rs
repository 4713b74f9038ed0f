//! Moves a fixed-point value from one range and binary point to another. No operand here is a pending integer.

use num_bigint::BigInt;

use super::raw::Raw;
use super::site::Site;
use super::{context, ops};
use crate::ir::scale::{Scale, decimal, float, moved};
use crate::ir::{BinaryOp, Constant, ExprKind, Sign, Type};
use crate::report::Diagnostic;

fn point_of(value: Raw) -> u32 {
    value.ty.scale().map_or(0, |scale| scale.point)
}

/// The values of a type. Those of a plain number are integers.
pub(crate) fn declared(ty: Type) -> Scale {
    ty.scale().cloned().unwrap_or_else(|| Scale::full(ty.is_signed(), ty.width(), 0))
}

/// The values that a signal can have. A constant has only its own.
pub(crate) fn scale_of(value: Raw) -> Scale {
    value.number().map_or_else(|| declared(value.ty), |number| Scale::only(number, point_of(value)))
}

/// The type for a scale, unless it would be too wide.
pub(crate) fn type_of(scale: Scale, site: Site) -> Option<Type> {
    ops::number_type(Sign::Unsigned, scale.width().max(scale.point.into()).into(), site)?;
    Some(Type::scaled(scale))
}

/// The integer type that holds a scaled one.
pub(super) fn plain(ty: Type) -> Type {
    if ty.is_signed() { Type::sint(ty.width()) } else { Type::uint(ty.width()) }
}

/// Exactly `value`.
pub(crate) fn from_f64(value: f64, site: Site) -> Raw {
    if !value.is_finite() {
        context::error(site, format!("{value} is no fixed-point number"), "only a finite `f64` stands for a signal");
        return Raw::poison(Type::uint(0));
    }
    // Doubling and halving are exact, and end within the range of the exponent.
    let (mut whole, mut point, mut zeros) = (value, 0, 0u32);
    while whole.fract() != 0.0 {
        (whole, point) = (whole * 2.0, point + 1);
    }
    while whole.abs() >= 2f64.powi(62) {
        (whole, zeros) = (whole / 2.0, zeros + 1);
    }
    // Types are kept for ever, so a bench that pokes many values must not make one for each.
    let width = 64 + zeros;
    let bits = Constant::wrapping(&(BigInt::from(whole as i64) << zeros), width);
    Raw::constant(Type::scaled(Scale::full(true, width, point)), bits)
}

/// `value` in steps of `2^-point`, rounded down, in as many low bits as the integer type `ty` has.
pub(super) fn steps(value: Raw, point: u32, ty: Type, site: Site) -> Raw {
    let from = point_of(value);
    let number = value.number().or((value.width() == 0 && !value.is_poison()).then_some(BigInt::ZERO));
    if let Some(number) = number {
        return Raw::constant(ty, Constant::wrapping(&moved(&number, from, point), ty.width()));
    }
    let (value, width) = (value.retyped(plain(value.ty)), value.width());
    let number_type = |width| if value.ty.is_signed() { Type::sint(width) } else { Type::uint(width) };
    match point.checked_sub(from) {
        _ if value.is_poison() => Raw::poison(ty),
        Some(0) => ops::resize(value, ty, site),
        Some(zeros) if zeros < ty.width() => {
            let high = ops::resize(value, number_type(ty.width() - zeros), site);
            ops::concat(vec![high, Raw::constant(Type::uint(zeros), Constant::ZERO)], site).retyped(ty)
        }
        None if value.ty.is_signed() || from - point < width => {
            // Of a signed number, the sign is always left.
            let low = (from - point).min(width - 1);
            ops::resize(ops::slice(value, low, number_type(width - low), site), ty, site)
        }
        _ => Raw::constant(ty, Constant::ZERO),
    }
}

/// `bits` under another type, and no sink: a `set` would check against that type, and not the signal's own.
pub(super) fn relabel(bits: Raw, ty: Type, site: Site) -> Raw {
    let may_be_sink = context::try_with(|design| {
        let frame = design.frame();
        let expr = frame.operand(bits)?;
        let kind = frame.module.exprs[expr].kind;
        let is_part = matches!(kind, ExprKind::Slice { .. } | ExprKind::Concat(_) | ExprKind::Select { .. });
        Some(is_part || frame.root(expr).is_some())
    });
    if may_be_sink != Some(Some(true)) || ty.width() == 0 {
        return bits.retyped(ty);
    }
    let bits = bits.retyped(plain(ty));
    ops::binary(BinaryOp::Or, bits, Raw::constant(bits.ty, Constant::ZERO), site).retyped(ty)
}

/// `value` as a `ty`, without whatever does not fit.
pub(super) fn recast(value: Raw, ty: Type, site: Site) -> Raw {
    if value.ty == ty && !value.is_unsized() {
        return value;
    }
    relabel(steps(value, ty.scale().map_or(0, |scale| scale.point), plain(ty), site), ty, site)
}

/// Whether steps of `2^-point` lose nothing of `value`.
pub(super) fn expect_precision(value: Raw, point: u32) -> Result<(), Diagnostic> {
    let own = point_of(value);
    match value.number() {
        _ if own <= point || value.is_poison() => Ok(()),
        Some(number) if number.trailing_zeros().is_none_or(|zeros| zeros >= (own - point).into()) => Ok(()),
        Some(number) => {
            let step = decimal(&1.into(), point);
            Err(Diagnostic::error(format!("{} is not a multiple of {step}", float(&number, own)))
                .help("`from_f64` and `round` give the nearest value that is"))
        }
        None => Err(Diagnostic::error(format!("precision would be lost: expected {point} fraction bits, found {own}"))
            .help(format!("`round({point})` rounds to the nearest, and `floor({point})` rounds down"))),
    }
}

/// Whether `wanted` has every value that `value` can have.
pub(super) fn expect_fit(value: Raw, wanted: &Scale) -> Result<(), Diagnostic> {
    expect_precision(value, wanted.point)?;
    let found = scale_of(value);
    if value.is_poison() || wanted.covers(&found) {
        return Ok(());
    }
    Err(match value.number() {
        Some(number) => Diagnostic::error(format!("{} does not fit in `{wanted}`", decimal(&number, found.point)))
            .note(format!("its range is {}", wanted.range())),
        None => Diagnostic::error(format!("range mismatch: expected {}, found {}", wanted.range(), found.range()))
            .help("say what becomes of the values outside: `clip`, `wrap` or `squeeze`"),
    })
}

/// `value` as a `ty`, which must hold it exactly.
pub(crate) fn convert(value: Raw, ty: Type, site: Site) -> Raw {
    if value.ty == ty && !value.is_unsized() {
        return value;
    }
    match expect_fit(value, &declared(ty)) {
        Ok(()) => recast(value, ty, site),
        Err(mistake) => refuse(mistake, site).retyped(ty),
    }
}

/// Reports a mistake, and gives a value that raises no further ones.
pub(super) fn refuse(mistake: Diagnostic, site: Site) -> Raw {
    context::report(mistake.at(site.locator(), ""));
    Raw::poison(Type::uint(0))
}

/// Gives all `values` the least type that holds each.
pub(super) fn unify(values: &mut [Raw], site: Site) {
    if values.iter().all(|value| value.ty == values[0].ty && !value.is_unsized() && value.bits().is_none()) {
        return;
    }
    let union = values.iter().map(|&value| scale_of(value)).reduce(|union, scale| union.union(&scale));
    let ty = union.and_then(|union| type_of(union, site));
    for value in values {
        *value = ty.map_or(Raw::poison(value.ty), |ty| recast(*value, ty, site));
    }
}

/// The least value of a type.
pub(crate) fn least(ty: Type) -> Raw {
    Raw::constant(ty, Constant::wrapping(&declared(ty).least, ty.width()))
}
