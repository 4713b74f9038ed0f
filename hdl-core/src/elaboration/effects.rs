//! Printing, checks and stops.

use super::frame::Implicit;
use super::payload::{Tagged, payloads};
use super::raw::Raw;
use super::site::Site;
use super::tree::Tree;
use super::{coerce, context, ops};
use crate::ir::{BinaryOp, Check, Constant, Effect, EffectKind, EnumType, Piece, Radix, Statement, Type, TypeKind};

/// Part of a text.
pub enum Part {
    /// Fixed text.
    Text(String),
    /// A number.
    Value(Raw, Radix, u32),
    /// An enum with payloads: texts of which only the one whose bit is high is printed, and then one that fits any
    /// variant, since the message of a check cannot vary.
    Variants(Vec<(Raw, Vec<Part>)>, Vec<Part>),
}

/// How a format string asks for a value.
#[derive(Clone, Copy)]
pub struct Style {
    /// `Binary`, `Decimal` or `Hexadecimal`.
    pub radix: Radix,
    /// Whether it starts with `0x` or `0b`.
    pub prefix: bool,
    /// The least number of characters.
    pub columns: u32,
}

const PLAIN: Style = Style { radix: Radix::Decimal, prefix: false, columns: 0 };

/// What a text is for.
pub enum Purpose {
    /// Printing.
    Print,
    /// Ending the simulation.
    Stop(i32),
    /// The message of a check on this bit.
    Check(Check, Raw),
}

/// Writes a value as `Debug` would if it were made of Rust's integers.
pub(crate) fn spell(value: &Tree, ty: Type, style: Style, parts: &mut Vec<Part>, site: Site) {
    match (ty.kind(), Tagged::within(value)) {
        (_, Some(value)) => variants(value, style, parts, site),
        (TypeKind::Vector(..), _) => members(value, ty, "", style, parts, site),
        (TypeKind::Bundle(bundle), _) => {
            // The rest of the name spells its generic arguments.
            let name = bundle.name.and_then(|name| name.as_str().split('_').next()).unwrap_or_default();
            members(value, ty, name, style, parts, site);
        }
        _ => value.leaf().into_iter().for_each(|leaf| number(coerce::sized(leaf, site), style, parts, site)),
    }
}

fn members(value: &Tree, ty: Type, name: &str, style: Style, parts: &mut Vec<Part>, site: Site) {
    let text = |text: &str| Part::Text(text.into());
    let (open, close, named) = match ty.kind() {
        TypeKind::Bundle(it) if it.fields.first().is_some_and(|field| field.name.as_str() != "0") => {
            (format!("{name} {{ "), " }", &it.fields[..])
        }
        TypeKind::Bundle(_) => (format!("{name}("), ")", &[][..]),
        _ => ("[".into(), "]", &[][..]),
    };
    parts.push(Part::Text(open));
    for (member, index) in value.members().iter().zip(0..) {
        parts.extend((index > 0).then(|| text(", ")));
        parts.extend(named.get(index as usize).map(|field| Part::Text(format!("{}: ", field.name))));
        ty.member(index).into_iter().for_each(|(ty, _)| spell(member, ty, style, parts, site));
    }
    parts.push(text(close));
}

fn variant(value: Tagged, index: usize, style: Style, site: Site) -> Vec<Part> {
    let TypeKind::Enum(enumeration) = value.tag.ty.kind() else { return Vec::new() };
    let (name, fields, mut parts) = (enumeration.variants[index].0.as_str(), value.fields(index, site), Vec::new());
    match fields.members() {
        [] => parts.push(Part::Text(name.into())),
        _ => members(&fields, enumeration.payloads[index], name, style, &mut parts, site),
    }
    parts
}

fn variants(value: Tagged, style: Style, parts: &mut Vec<Part>, site: Site) {
    if let Some(index) = value.known_variant() {
        return parts.extend(variant(value, index, style, site));
    }
    let each = (0..payloads(value.tag.ty).len()).map(|it| (value.is(it, site), variant(value, it, style, site)));
    let mut each = Vec::from_iter(each);
    let is_unused = ops::not(ops::reduce(BinaryOp::Or, each.iter().map(|it| it.0), site), site);
    if each.len().ilog2() < value.tag.width() {
        each.push((is_unused, vec![Part::Text("?".into())]));
    }
    let mut any = Vec::new();
    number(value.tag, PLAIN, &mut any, site);
    any.push(Part::Text("(".into()));
    number(value.significant_bits(site), Style { radix: Radix::Hexadecimal, prefix: true, columns: 0 }, &mut any, site);
    any.push(Part::Text(")".into()));
    parts.push(Part::Variants(each, any));
}

/// A constant enum that holds the variant `index`, as it is printed.
pub(crate) fn constant_variant(value: Tagged, index: usize, site: Site) -> String {
    let text = |part| match part {
        Part::Text(text) => text,
        Part::Value(name, Radix::Text, _) => {
            String::from_utf8_lossy(&name.number().unwrap_or_default().to_bytes_be().1).into()
        }
        Part::Value(number, ..) => format!("{number:?}"),
        Part::Variants(..) => "?".into(),
    };
    variant(value, index, PLAIN, site).into_iter().map(text).collect()
}

fn number(value: Raw, Style { radix, prefix, columns }: Style, parts: &mut Vec<Part>, site: Site) {
    if let (TypeKind::Enum(enumeration), Radix::Decimal) = (value.ty.kind(), radix) {
        return parts.push(Part::Value(variant_name(value, enumeration, columns as usize, site), Radix::Text, 0));
    }
    parts.extend(prefix.then(|| Part::Text(if radix == Radix::Binary { "0b" } else { "0x" }.into())));
    let radix = if radix == Radix::Decimal && value.ty.is_signed() { Radix::SignedDecimal } else { radix };
    let point = value.ty.scale().map_or(0, |scale| scale.point);
    let value = if value.width() == 0 { Raw::bool(false) } else { value };
    parts.push(Part::Value(value, radix, columns.saturating_sub(2 * u32::from(prefix))));
    if point > 0 && matches!(radix, Radix::Decimal | Radix::SignedDecimal) {
        parts.push(Part::Text(format!("/{}", num_bigint::BigUint::from(1u8) << point)));
    }
}

/// The name in UTF-8, as a number.
fn variant_name(value: Raw, enumeration: &EnumType, columns: usize, site: Site) -> Raw {
    let padded = |name: &str| format!("{name:columns$}");
    let bytes = enumeration.variants.iter().map(|it| padded(it.0.as_str()).len()).fold(1, usize::max);
    let text = |name: &str| {
        let number = num_bigint::BigUint::from_bytes_be(padded(name).as_bytes());
        Raw::constant(Type::uint(8 * bytes as u32), Constant::from_biguint(&number))
    };
    enumeration.variants.iter().rev().fold(text("?"), |rest, &(name, code)| {
        let is_it = ops::binary(BinaryOp::Eq, value, Raw::constant(value.ty, code), site);
        ops::mux(is_it, text(name.as_str()), rest, site.locator(), site)
    })
}

/// It happens at each clock edge outside a reset, under the hardware `if`s that are open.
pub(crate) fn effect(purpose: Purpose, parts: Vec<Part>, site: Site) {
    let in_reset = context::with(site, |design| {
        let reset = design.frame().implicit(Implicit::Reset);
        design.frame().raw(reset, Type::BOOL)
    });
    let enable = ops::not(in_reset, site);
    if matches!(purpose, Purpose::Print) { print(parts, enable, site) } else { emit(purpose, parts, enable, site) }
}

/// The text of an effect is fixed, so each variant of an enum takes one of its own.
fn print(parts: Vec<Part>, enable: Raw, site: Site) {
    let mut fixed = Vec::new();
    for part in parts {
        let Part::Variants(each, _) = part else {
            fixed.push(part);
            continue;
        };
        if !fixed.is_empty() {
            emit(Purpose::Print, std::mem::take(&mut fixed), enable, site);
        }
        each.into_iter().for_each(|(bit, text)| print(text, ops::binary(BinaryOp::And, enable, bit, site), site));
    }
    if !fixed.is_empty() {
        emit(Purpose::Print, fixed, enable, site);
    }
}

fn emit(purpose: Purpose, parts: Vec<Part>, enable: Raw, site: Site) {
    let parts = parts.into_iter().flat_map(|part| if let Part::Variants(_, any) = part { any } else { vec![part] });
    context::with(site, |design| {
        let kind = match purpose {
            Purpose::Print => EffectKind::Print,
            Purpose::Stop(code) => EffectKind::Stop(code),
            Purpose::Check(check, bit) => EffectKind::Check(check, design.operand(bit, site)?),
        };
        let mut text = Vec::new();
        for part in parts {
            let piece = match (part, text.last()) {
                (Part::Value(value, radix, columns), _) => {
                    Piece::Value { value: design.operand(value, site)?, radix, columns: Some(columns) }
                }
                (Part::Text(more), Some(&Piece::Text(earlier))) => {
                    text.pop();
                    Piece::Text(format!("{earlier}{more}").as_str().into())
                }
                (Part::Text(first), _) => Piece::Text(first.as_str().into()),
                (Part::Variants(..), _) => continue,
            };
            text.push(piece);
        }
        let (enable, frame) = (design.operand(enable, site)?, design.frame());
        let effect =
            Effect { kind, clock: frame.implicit(Implicit::Clock), enable, text, name: None, locator: site.locator() };
        let effect = frame.module.effects.push(effect);
        frame.push(Statement::Effect(effect));
        Some(())
    });
}
