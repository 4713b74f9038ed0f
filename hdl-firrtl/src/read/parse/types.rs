//! Types.

use std::sync::Arc;

use hdl_core::ir::{Name, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::limits;
use super::super::mistake::{Mistake, Offset, shortened};
use super::super::syntax::{Open, Shape, ShapeField};
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;

/// A type with its size, which is checked before anything walks it.
#[derive(Clone)]
pub struct Measured {
    pub shape: Shape,
    pub slots: u32,
    pub leaves: u64,
    nesting: u32,
}

pub type Aliases<'t> = FxHashMap<&'t str, Measured>;

/// Remembers bundles and names by their text. Half of a large design is the same few bundles, written out again.
#[derive(Default)]
pub struct Types<'t> {
    bundles: FxHashMap<&'t str, Measured>,
    names: FxHashMap<&'t str, Name>,
}

impl<'t> Types<'t> {
    pub fn name(&mut self, text: &'t str) -> Name {
        *self.names.entry(text).or_insert_with(|| Name::new(text))
    }

    pub fn parse(&mut self, cursor: &mut Cursor<'t>, aliases: &Aliases<'_>) -> Parsed<Measured> {
        TypeParser { types: self, cursor, aliases }.ty(0, false)
    }

    /// All but the last dimension, which is the depth of a memory.
    pub fn parse_element(&mut self, cursor: &mut Cursor<'t>, aliases: &Aliases<'_>) -> Parsed<Measured> {
        TypeParser { types: self, cursor, aliases }.ty(0, true)
    }
}

struct TypeParser<'a, 't> {
    types: &'a mut Types<'t>,
    cursor: &'a mut Cursor<'t>,
    aliases: &'a Aliases<'a>,
}

impl TypeParser<'_, '_> {
    fn ty(&mut self, nesting: u32, leaves_last_dimension: bool) -> Parsed<Measured> {
        let at = self.cursor.at();
        if nesting > limits::TYPE_NESTING {
            return Err(too_deep(at));
        }
        self.cursor.eat_word("const");
        let mut ty = if self.cursor.is(b'{') { self.remembered_bundle(nesting)? } else { self.named(nesting)? };
        while self.cursor.is(b'[') && (!leaves_last_dimension || self.cursor.next().next().next().is(b'[')) {
            self.cursor.advance();
            let length = self.cursor.natural("the length of a vector", limits::VECTOR_LENGTH)?;
            self.cursor.expect(b']')?;
            let (leaves, nesting) = (ty.leaves * length.max(1), ty.nesting + 1);
            ty = checked(at, Measured { shape: Shape::vector(ty.shape, length as u32), leaves, nesting, ..ty })?;
        }
        Ok(ty)
    }

    fn named(&mut self, nesting: u32) -> Parsed<Measured> {
        let (at, is_keyword) = (self.cursor.at(), self.cursor.token.kind == Kind::Word);
        let name = self.cursor.name().map_err(|_| self.cursor.expected("a type"))?;
        let mut sized = |known: fn(u32) -> Type, open| {
            Ok(self.cursor.width()?.map_or(Shape::Open(open), |width| Shape::Known(known(width))))
        };
        let shape = match if is_keyword { name } else { "" } {
            "UInt" => sized(Type::uint, Open::UInt)?,
            "SInt" => sized(Type::sint, Open::SInt)?,
            "Analog" => sized(Type::analog, Open::Analog)?,
            "Clock" => Shape::Known(Type::CLOCK),
            "AsyncReset" => Shape::Known(Type::ASYNC_RESET),
            "Reset" => Shape::Open(Open::Reset),
            "Probe" | "RWProbe" => return self.probe(at, nesting),
            _ if let Some(alias) = self.aliases.get(name) => return Ok(alias.clone()),
            "Integer" | "String" | "Bool" | "Double" | "Path" | "AnyRef" | "Inst" | "List" => {
                return Err(Mistake::unsupported(at, format_args!("the property type `{name}`")));
            }
            "Fixed" | "Interval" | "Domain" => return Err(Mistake::unsupported(at, format_args!("the type `{name}`"))),
            _ => return Err(Mistake::new(at, format!("there is no type `{}`", shortened(name)))),
        };
        Ok(Measured { slots: matches!(shape, Shape::Open(_)).into(), shape, leaves: 1, nesting: 0 })
    }

    fn probe(&mut self, at: Offset, nesting: u32) -> Parsed<Measured> {
        self.cursor.expect(b'<')?;
        let inner = self.ty(nesting + 1, false)?;
        if inner.shape.has_probe() {
            return Err(Mistake::new(at, "a probe cannot hold a probe"));
        }
        // The layer that it is coloured with.
        while self.cursor.eat(b',') || self.cursor.eat(b'.') {
            self.cursor.name()?;
        }
        self.cursor.expect(b'>')?;
        Ok(Measured { shape: Shape::Probe(Arc::new(inner.shape)), ..inner })
    }

    fn remembered_bundle(&mut self, nesting: u32) -> Parsed<Measured> {
        let start = self.cursor.at() as usize;
        let text = bundle_text(&self.cursor.text[start..]);
        if let Some((text, known)) = text.and_then(|text| self.types.bundles.get_key_value(text)) {
            self.cursor.seek(start + text.len());
            return Ok(known.clone());
        }
        let bundle = self.bundle(nesting)?;
        self.types.bundles.insert(self.cursor.since(start as Offset), bundle.clone());
        Ok(bundle)
    }

    fn bundle(&mut self, nesting: u32) -> Parsed<Measured> {
        let at = self.cursor.at();
        self.cursor.advance();
        if self.cursor.is(b'|') {
            return Err(Mistake::unsupported(at, "an enumeration type"));
        }
        let (mut fields, mut names) = (Vec::new(), FxHashSet::default());
        let (mut slots, mut leaves, mut deepest) = (0u32, 0, 0);
        while !self.cursor.eat(b'}') {
            if !fields.is_empty() {
                self.cursor.comma()?;
            }
            let flipped = self.cursor.is_word("flip") && !self.cursor.next().is(b':') && self.cursor.eat_word("flip");
            let (field_at, name) = (self.cursor.at(), self.types.name(self.cursor.field_name()?));
            if !names.insert(name) {
                return Err(Mistake::new(field_at, format!("this bundle has two fields called `{name}`")));
            }
            self.cursor.expect(b':')?;
            let field = self.ty(nesting + 1, false)?;
            (slots, leaves) = (slots.saturating_add(field.slots), leaves + field.leaves);
            deepest = field.nesting.max(deepest);
            fields.push(ShapeField { name, flipped, shape: field.shape });
        }
        checked(at, Measured { shape: Shape::bundle(fields), slots, leaves: leaves.max(1), nesting: deepest + 1 })
    }
}

/// Up to the brace that closes the first, if this line has it.
fn bundle_text(text: &str) -> Option<&str> {
    let mut depth = 0u32;
    for position in memchr::memchr3_iter(b'{', b'}', b'\n', text.as_bytes()) {
        match text.as_bytes()[position] {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Some(&text[..=position]),
            b'}' => depth -= 1,
            _ => break,
        }
    }
    None
}

fn too_deep(at: Offset) -> Mistake {
    Mistake::new(at, format!("this type is nested more than {} deep", limits::TYPE_NESTING))
}

fn checked(at: Offset, ty: Measured) -> Parsed<Measured> {
    if ty.nesting > limits::TYPE_NESTING {
        return Err(too_deep(at));
    }
    if ty.leaves > limits::TYPE_LEAVES {
        return Err(Mistake::new(at, format!("this type has more than {} leaves", limits::TYPE_LEAVES)));
    }
    Ok(ty)
}
