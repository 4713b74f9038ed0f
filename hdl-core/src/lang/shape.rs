//! From a Rust type to the circuit's.

use std::any::TypeId;
use std::fmt::Write;

use crate::elaboration::context;
use crate::elaboration::instance::doc;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::{FieldInfo, Tree};
use crate::ir::{BundleType, Field, MAX_WIDTH, Name, Sign, Type, TypeKind};
use crate::report::Diagnostic;

/// The circuit's type for a Rust type, or why there is none.
pub type Shape = Result<Type, Shapeless>;

/// Why a type is not known.
#[derive(Clone, Copy, Debug)]
pub enum Shapeless {
    /// It has a run-time width that nothing gives.
    Width,
    /// It has a run-time length that nothing gives.
    Length,
    /// It has a run-time range that nothing gives.
    Range,
    /// It has more bits, or more leaves, than a signal can.
    TooLarge,
}

/// A type that a wire, register or port can have.
pub trait Shaped {
    /// Run-time sizes come from `like` where it has them, and otherwise from `sizes`.
    fn shape(sizes: &Sizes, like: &Tree) -> Shape;
}

/// The type of a new signal. Without one there is nothing to go on with.
pub(crate) fn require(shape: Shape, what: &str, site: Site) -> Type {
    shape.unwrap_or_else(|why| {
        let (message, help) = match why {
            Shapeless::Width => {
                ("has a run-time width, and none is given", "spell out its type, as in `UInt<{ len }>`".into())
            }
            Shapeless::Length => {
                ("has a run-time length, and none is given", "spell out its type, as in `[Bool; len]`".into())
            }
            Shapeless::Range => {
                ("has a run-time range, and none is given", "make it an `Interval<MIN, MAX>` or a `Fixed`".into())
            }
            Shapeless::TooLarge => {
                ("is too large", format!("a signal has at most {MAX_WIDTH} bits, and as many parts"))
            }
        };
        context::abort(Diagnostic::error(format!("{what} {message}")).at(site.locator(), "").help(help))
    })
}

pub(super) fn number(sign: Sign, width: Option<usize>, key: TypeId, sizes: &Sizes, like: &Tree) -> Shape {
    let like = like.leaf().filter(|leaf| !leaf.is_unsized()).map(|leaf| leaf.width() as usize);
    let width = width.or(like).or_else(|| sizes.get(key)).ok_or(Shapeless::Width)?;
    let width = u32::try_from(width).ok().filter(|&width| width <= MAX_WIDTH).ok_or(Shapeless::TooLarge)?;
    Ok(if sign == Sign::Signed { Type::sint(width) } else { Type::uint(width) })
}

pub(super) fn vector(element: Shape, length: usize) -> Shape {
    // With no elements, their size cannot matter.
    let element = if length == 0 { element.unwrap_or(Type::uint(0)) } else { element? };
    let length = u32::try_from(length).ok().filter(|&length| length <= MAX_WIDTH).ok_or(Shapeless::TooLarge)?;
    within_limits(Type::vector(element, length))
}

/// A struct, or a tuple if it has no `fields`.
pub(crate) fn bundle(name: Option<&str>, fields: &[FieldInfo], shapes: &[Shape]) -> Shape {
    let fields = shapes.iter().enumerate().map(|(index, &shape)| {
        Ok(match fields.get(index) {
            Some(field) => Field { name: field.name.into(), ty: shape?, flipped: field.flipped, doc: doc(field.doc) },
            None => Field { name: Name::new(&index.to_string()), ty: shape?, flipped: false, doc: None },
        })
    });
    within_limits(Type::bundle(BundleType { name: name.map(Name::new), fields: fields.collect::<Result<_, _>>()? }))
}

fn within_limits(ty: Type) -> Shape {
    if ty.width() > MAX_WIDTH || ty.leaf_count() > MAX_WIDTH { Err(Shapeless::TooLarge) } else { Ok(ty) }
}

/// Spells a type as part of an identifier: `UInt8`, `Packetx4`.
pub(crate) fn spell(ty: Type, text: &mut String) {
    if let Some(scale) = ty.scale() {
        let name = scale.to_string().replace(", ", "_").replace('-', "minus").replace('.', "p");
        return text.extend(name.chars().filter(|letter| !"<>".contains(*letter)));
    }
    _ = match ty.kind() {
        TypeKind::UInt(1) => write!(text, "Bool"),
        TypeKind::UInt(width) => write!(text, "UInt{width}"),
        TypeKind::SInt(width) => write!(text, "SInt{width}"),
        TypeKind::Analog(width) => write!(text, "Analog{width}"),
        TypeKind::Clock | TypeKind::AsyncReset => write!(text, "{ty}"),
        TypeKind::Enum(enumeration) => write!(text, "{}", enumeration.name),
        TypeKind::Vector(element, length) => {
            spell(element, text);
            write!(text, "x{length}")
        }
        TypeKind::Bundle(BundleType { name: Some(name), .. }) => write!(text, "{name}"),
        TypeKind::Bundle(BundleType { fields, .. }) => {
            fields.iter().for_each(|field| spell(field.ty, text));
            write!(text, "{}", if fields.is_empty() { "Unit" } else { "" })
        }
    };
}
