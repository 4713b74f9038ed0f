//! Printing, checks and stops.

use super::frame::Implicit;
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
    let text = |text: &str| Part::Text(text.into());
    let (open, close) = match ty.kind() {
        TypeKind::Vector(..) => ("[".into(), "]"),
        TypeKind::Bundle(bundle) => {
            // The rest of the name spells its generic arguments.
            let name = bundle.name.and_then(|name| name.as_str().split('_').next()).unwrap_or_default();
            let is_tuple = bundle.fields.first().is_none_or(|field| field.name.as_str() == "0");
            if is_tuple { (format!("{name}("), ")") } else { (format!("{name} {{ "), " }") }
        }
        _ => return value.leaf().into_iter().for_each(|leaf| number(coerce::sized(leaf, site), style, parts, site)),
    };
    parts.push(Part::Text(open));
    for (member, index) in value.members().iter().zip(0..) {
        parts.extend((index > 0).then(|| text(", ")));
        let field = value.field(index as usize).filter(|_| close == " }");
        parts.extend(field.map(|field| Part::Text(format!("{}: ", field.name))));
        ty.member(index).into_iter().for_each(|(ty, _)| spell(member, ty, style, parts, site));
    }
    parts.push(text(close));
}

fn number(value: Raw, Style { radix, prefix, columns }: Style, parts: &mut Vec<Part>, site: Site) {
    if let (TypeKind::Enum(enumeration), Radix::Decimal) = (value.ty.kind(), radix) {
        return parts.push(Part::Value(variant_name(value, enumeration, columns as usize, site), Radix::Text, 0));
    }
    parts.extend(prefix.then(|| Part::Text(if radix == Radix::Binary { "0b" } else { "0x" }.into())));
    let radix = if radix == Radix::Decimal && value.ty.is_signed() { Radix::SignedDecimal } else { radix };
    let value = if value.width() == 0 { Raw::bool(false) } else { value };
    parts.push(Part::Value(value, radix, columns.saturating_sub(2 * u32::from(prefix))));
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
