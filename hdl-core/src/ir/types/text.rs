//! A type as messages show it.

use std::fmt;

use super::{Type, TypeKind};

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            TypeKind::UInt(width) => write!(f, "UInt<{width}>"),
            TypeKind::SInt(width) => write!(f, "SInt<{width}>"),
            TypeKind::Analog(width) => write!(f, "Analog<{width}>"),
            TypeKind::Clock => f.write_str("Clock"),
            TypeKind::AsyncReset => f.write_str("AsyncReset"),
            TypeKind::Enum(enumeration) => write!(f, "Enum<{}>", enumeration.name),
            TypeKind::Vector(element, length) => write!(f, "{element}[{length}]"),
            TypeKind::Bundle(bundle) => {
                f.write_str("{")?;
                for (index, field) in bundle.fields.iter().enumerate() {
                    let (comma, flip) = (if index > 0 { "," } else { "" }, if field.flipped { "flip " } else { "" });
                    write!(f, "{comma} {flip}{}: {}", field.name, field.ty)?;
                }
                f.write_str(" }")
            }
        }
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
