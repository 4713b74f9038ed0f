//! The text of a design, as a user gets it.

use std::ops::Range;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Whole {
    pub text: String,
    units: Vec<(String, Range<usize>)>,
}

impl Whole {
    pub(super) fn push(&mut self, unit: Option<&str>, piece: &str) {
        self.units.extend(unit.map(|name| (name.to_owned(), self.text.len()..self.text.len() + piece.len())));
        self.text.push_str(piece);
    }

    pub fn with_unit(mut self, name: &str, text: &str) -> Self {
        self.push(None, "\n");
        self.push(Some(name), text);
        self
    }

    /// The name and text of the package, if there is one, and of each module.
    pub fn units(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.units.iter().map(|(name, range)| (name.as_str(), &self.text[range.clone()]))
    }
}

/// Lets a struct whose one field is a [`Whole`] be used as a string.
macro_rules! whole_text {
    ($name:ident) => {
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self)
            }
        }

        impl std::ops::Deref for $name {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0.text
            }
        }

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                self
            }
        }

        impl AsRef<[u8]> for $name {
            fn as_ref(&self) -> &[u8] {
                self.as_bytes()
            }
        }

        impl From<$name> for String {
            fn from(whole: $name) -> Self {
                whole.0.text
            }
        }
    };
}

pub(crate) use whole_text;
