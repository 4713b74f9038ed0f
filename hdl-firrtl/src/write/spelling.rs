//! The tokens of FIRRTL: names, types, strings and locators.

use std::fmt::{self, Display, Formatter, Write};

use hdl_compiler::identifiers::is_legal;
use hdl_core::ir::{Locator, Type, TypeKind};

/// The words that a parser takes for something else where a name may stand.
const AMBIGUOUS: [&str; 11] =
    ["is", "flip", "const", "UInt", "SInt", "Integer", "String", "Bool", "Double", "List", "Unknown"];

pub fn is_spellable(name: &str) -> bool {
    is_legal(name) || (name.starts_with(|first: char| first.is_ascii_digit()) && is_legal(&format!("_{name}")))
}

/// A name that [`is_spellable`].
pub struct Id<'a>(pub &'a str);

impl Display for Id<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_quoted = self.0.starts_with(|first: char| first.is_ascii_digit()) || AMBIGUOUS.contains(&self.0);
        if is_quoted { write!(f, "`{}`", self.0) } else { f.write_str(self.0) }
    }
}

/// A type that has been made [plain](super::types::Types::plain).
pub struct Spelled(pub Type);

impl Display for Spelled {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0.kind() {
            TypeKind::Vector(element, length) => write!(f, "{}[{length}]", Self(element)),
            TypeKind::Bundle(bundle) => {
                f.write_str("{")?;
                for (position, field) in bundle.fields.iter().enumerate() {
                    let (comma, flip) = (if position > 0 { "," } else { "" }, if field.flipped { "flip " } else { "" });
                    write!(f, "{comma} {flip}{} : {}", Id(field.name.as_str()), Self(field.ty))?;
                }
                f.write_str(" }")
            }
            _ => self.0.fmt(f),
        }
    }
}

/// Text between these quotes.
pub struct Quoted<'a>(pub char, pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(quote, text) = *self;
        f.write_char(quote)?;
        for letter in text.chars() {
            match letter {
                _ if letter == quote => write!(f, "\\{quote}")?,
                // Nothing else has an escape in a raw string, and a line break is a blank to Verilog.
                '\n' | '\r' if quote == '\'' => f.write_char(' ')?,
                _ if quote == '\'' => f.write_char(letter)?,
                '\\' => f.write_str("\\\\")?,
                '\n' => f.write_str("\\n")?,
                '\r' => f.write_str("\\r")?,
                '\t' => f.write_str("\\t")?,
                _ => f.write_char(letter)?,
            }
        }
        f.write_char(quote)
    }
}

/// ` @[a.rs 1:2, b.rs 3:4]`, or nothing.
pub struct Info(pub Locator);

impl Display for Info {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, position) in self.0.positions().iter().enumerate() {
            f.write_str(if index == 0 { " @[" } else { ", " })?;
            for letter in position.file.as_str().chars() {
                match letter {
                    '\\' | ']' => write!(f, "\\{letter}")?,
                    '\n' => f.write_str("\\n")?,
                    '\t' => f.write_str("\\t")?,
                    _ => f.write_char(if letter.is_control() { ' ' } else { letter })?,
                }
            }
            if position.line > 0 || self.0.positions().len() > 1 {
                write!(f, " {}:{}", position.line, position.column)?;
            }
        }
        f.write_str(if self.0.is_known() { "]" } else { "" })
    }
}
