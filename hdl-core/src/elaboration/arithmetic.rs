//! The operators of the language. They check their operands, which may be bare integers or aggregates.

use num_bigint::{BigInt, Sign as BigSign};

use super::coerce::{self, Overflow};
use super::pending::PendingOp;
use super::raw::Raw;
use super::site::Site;
use super::tree::Tree;
use super::{context, ops};
use crate::ir::{BinaryOp, Constant, Locator, MAX_WIDTH, Sign, Type, UnaryOp};
use crate::report::Diagnostic;

/// `!` or `-`.
pub(crate) fn unary(op: UnaryOp, value: Raw, site: Site) -> Raw {
    match value.number() {
        _ if !value.is_unsized() => ops::unary(op, value, value.ty, site),
        Some(number) if op == UnaryOp::Neg => Raw::integer(&-number),
        _ => coerce::defer(PendingOp::Unary(op), vec![value]),
    }
}

/// `all`, `any` or `parity`.
pub(crate) fn reduction(op: UnaryOp, value: Raw, site: Site) -> Raw {
    ops::unary(op, coerce::sized(value, site), Type::BOOL, site)
}

/// Any operator but a shift.
pub(crate) fn binary(op: BinaryOp, left: Raw, right: Raw, site: Site) -> Raw {
    if matches!(op, BinaryOp::Div(_) | BinaryOp::Rem(_)) && right.is_unsized() && right.number() == Some(BigInt::ZERO) {
        context::error(site, "division by zero", "the divisor is the integer 0");
        return Raw::poison(left.ty);
    }
    let mut operands = [left, right];
    if !coerce::unify(&mut operands, site) {
        if !op.is_comparison() {
            let exact = left.number().zip(right.number()).and_then(|(left, right)| exact(op, left, right));
            return exact.unwrap_or_else(|| coerce::defer(PendingOp::Binary(op), operands.into()));
        }
        coerce::size_naturally(&mut operands, site);
    }
    ops::binary(op, operands[0], operands[1], site)
}

fn exact(op: BinaryOp, left: BigInt, right: BigInt) -> Option<Raw> {
    Some(Raw::integer(&match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left - right,
        BinaryOp::Mul => left * right,
        BinaryOp::Div(_) => left / right,
        BinaryOp::Rem(_) => left % right,
        BinaryOp::And => left & right,
        BinaryOp::Or => left | right,
        BinaryOp::Xor => left ^ right,
        _ => return None,
    }))
}

/// A shift amount or an index.
pub(crate) fn position(value: Raw, what: &str, site: Site) -> Raw {
    let mut value = [value];
    if value[0].is_unsized() {
        coerce::size_naturally(&mut value, site);
    }
    if value[0].ty.is_signed() {
        context::error(site, format!("this {what} is negative"), "it must be 0 or more");
        return Raw::poison(value[0].ty);
    }
    value[0]
}

/// `<<` or `>>`.
pub(crate) fn shift(op: BinaryOp, value: Raw, amount: Raw, site: Site) -> Raw {
    let by_integer = amount.is_unsized();
    let amount = position(amount, "shift amount", site);
    if !value.is_unsized() {
        return ops::binary(op, value, amount, site);
    }
    let count = amount.bits().and_then(Constant::to_u64).filter(|&count| by_integer && count <= MAX_WIDTH.into());
    match value.number().zip(count) {
        Some((number, count)) => Raw::integer(&if op == BinaryOp::Shl { number << count } else { number >> count }),
        None => coerce::defer(PendingOp::Shift { op, amount }, vec![value]),
    }
}

/// `+`, `-` or `*`, wide enough to be exact. An integer takes the left operand's type.
pub(crate) fn widening(op: BinaryOp, left: Raw, right: Raw, site: Site) -> Raw {
    let left = coerce::sized(left, site);
    if left.is_poison() {
        return left;
    }
    let right = if right.is_unsized() { coerce::coerce(right, left.ty, None, site) } else { right };
    let width = if op == BinaryOp::Mul { left.width() + right.width() } else { left.width().max(right.width()) + 1 };
    let sign = if op == BinaryOp::Sub { Sign::Signed } else { left.sign() };
    let Some(ty) = ops::number_type(sign, width.into(), site) else { return Raw::poison(left.ty) };
    ops::binary(op, ops::resize(left, ty, site), ops::resize(right, ty, site), site)
}

/// `as`. Without a width, the value keeps its own.
pub(crate) fn cast(value: Raw, sign: Sign, width: Option<usize>, site: Site) -> Raw {
    let value = if width.is_none() { coerce::sized(value, site) } else { value };
    let width = width.map_or(value.width().into(), |width| width as u128);
    match ops::number_type(sign, width, site) {
        Some(ty) if value.is_unsized() => coerce::size(value, ty, Overflow::Wrap, site),
        Some(ty) if !value.is_poison() => ops::resize(value, ty, site),
        ty => Raw::poison(ty.unwrap_or(value.ty)),
    }
}

/// `value.bits(high, low)`.
pub(crate) fn bits(value: Raw, high: usize, low: usize, site: Site) -> Raw {
    let value = coerce::sized(value, site);
    if high < low {
        context::error(site, format!("`bits({high}, {low})` runs upward"), format!("write `bits({low}, {high})`"));
    } else if in_range(value, &high.into(), site) {
        return ops::slice(value, low as u32, Type::uint((high - low + 1) as u32), site);
    }
    Raw::poison(Type::uint(0))
}

fn in_range(value: Raw, bit: &BigInt, site: Site) -> bool {
    let inside = bit.sign() != BigSign::Minus && *bit < value.width().into();
    if !inside && !value.is_poison() {
        let name = context::name_of(value).unwrap_or_else(|| "this value".into());
        let message = format!("bit {bit} is out of range: {name} has {}", coerce::bits(value.width()));
        context::error(site, message, "bits count from 0");
    }
    inside && !value.is_poison()
}

/// `value[index]`. A signal that counts past the width reads 0.
pub(crate) fn bit(value: Raw, index: Raw, site: Site) -> Raw {
    let value = coerce::sized(value, site);
    match index.number().filter(|_| index.is_unsized()) {
        Some(bit) if in_range(value, &bit, site) => ops::slice(value, bit.try_into().unwrap_or(0), Type::BOOL, site),
        Some(_) => Raw::poison(Type::BOOL),
        None => {
            let shifted = shift(BinaryOp::Shr(Sign::Unsigned), value.retyped(Type::uint(value.width())), index, site);
            ops::resize(shifted, Type::BOOL, site)
        }
    }
}

pub(crate) fn pack(value: &Tree, site: Site) -> Raw {
    ops::concat(value.leaves().into_iter().map(|leaf| coerce::sized(leaf, site)).collect(), site)
}

/// Cuts `bits` into a value with the leaf types of `model`.
pub(crate) fn unpack(bits: Raw, model: &Tree, site: Site) -> Tree {
    let leaves = model.leaves();
    let total = leaves.iter().map(|leaf| u128::from(leaf.width())).sum();
    let ty = ops::number_type(Sign::Unsigned, total, site).filter(|_| !leaves.iter().any(|leaf| leaf.is_poison()));
    let Some(ty) = ty else { return model.map_packed(&mut |leaf| Raw::poison(leaf.ty)) };
    let bits = coerce::coerce(bits, ty, None, site);
    let mut low = ty.width();
    model.map_packed(&mut |leaf| {
        low -= leaf.width();
        ops::slice(bits, low, leaf.ty, site)
    })
}

/// Whether all `values` have as many members as the first that is not `DontCare`. Reports it if not.
pub(super) fn same_length(values: &[&Tree], site: Site) -> bool {
    let mut lengths = values.iter().filter(|value| ***value != Tree::DontCare).map(|value| value.members().len());
    let Some(expected) = lengths.next() else { return true };
    let other = lengths.find(|&length| length != expected);
    other.inspect(|&found| report_length(expected, found, site)).is_none()
}

pub(crate) fn expect_length(value: &Tree, expected: usize, site: Site) {
    if *value != Tree::DontCare && value.members().len() != expected {
        report_length(expected, value.members().len(), site);
    }
}

fn report_length(expected: usize, found: usize, site: Site) {
    let message = format!("length mismatch: expected {expected} elements, found {found}");
    context::error(site, message, "vectors must have equal lengths");
}

/// Merges values of one structure leaf by leaf. A `DontCare` leaf becomes a copy of another.
fn merge(values: &[&Tree], site: Site, choose: &mut dyn FnMut(&mut [Raw]) -> Raw) -> Tree {
    match values.iter().find(|value| ***value != Tree::DontCare) {
        None => Tree::DontCare,
        Some(&&Tree::Leaf(model)) => {
            let model = values.iter().find_map(|value| value.specified()).unwrap_or(model);
            Tree::Leaf(choose(&mut Vec::from_iter(values.iter().map(|value| value.specified().unwrap_or(model)))))
        }
        Some(model) if !same_length(values, site) => model.map_packed(&mut |leaf| Raw::poison(leaf.ty)),
        Some(model) => {
            let members = (0..model.members().len())
                .map(|index| merge(&Vec::from_iter(values.iter().map(|value| value.member(index))), site, choose));
            model.with_members(members.collect())
        }
    }
}

/// Merges values of one type by `logic`, which takes and gives the unsigned bits of a leaf.
pub(crate) fn leafwise(values: &[Tree], logic: &mut dyn FnMut(Vec<Raw>) -> Raw, site: Site) -> Tree {
    merge(&Vec::from_iter(values), site, &mut |leaves| {
        if !coerce::unify(leaves, site) {
            coerce::size_naturally(leaves, site);
        }
        let (ty, bits) = (leaves[0].ty, Type::uint(leaves[0].width()));
        let result = logic(leaves.iter().map(|leaf| leaf.retyped(bits)).collect());
        coerce::coerce(result, bits, None, site).retyped(ty)
    })
}

/// `==` or `!=`, on any data.
pub(crate) fn equality(op: BinaryOp, left: &Tree, right: &Tree, site: Site) -> Raw {
    let compared = merge(&[left, right], site, &mut |pair| binary(op, pair[0], pair[1], site));
    let bits = compared.leaves().into_iter().map(|bit| bit.retyped(Type::BOOL));
    ops::reduce(if op == BinaryOp::Eq { BinaryOp::And } else { BinaryOp::Or }, bits, site)
}

/// `branch` is the place of the `if` or of the arm.
pub(crate) fn mux(condition: Raw, then: &Tree, otherwise: &Tree, branch: Locator, site: Site) -> Tree {
    merge(&[then, otherwise], site, &mut |pair| match coerce::unify(pair, site) {
        true => ops::mux(condition, pair[0], pair[1], branch, site),
        false => coerce::defer(PendingOp::Mux { condition, branch }, pair.into()),
    })
}

/// `options[index]`.
pub(crate) fn select(index: Raw, options: &[Tree], site: Site) -> Tree {
    if options.is_empty() {
        let diagnostic = Diagnostic::error("an empty array is indexed").at(site.locator(), "");
        context::abort(diagnostic.help("there is no element to read or drive"));
    }
    let index = position(index, "index", site);
    merge(&Vec::from_iter(options), site, &mut |options| match coerce::unify(options, site) {
        true => ops::select(index, options, site),
        false => coerce::defer(PendingOp::Select { index }, options.into()),
    })
}
