//! Reads a JSON array of annotations, and keeps the place of each.

use std::collections::BTreeMap;

use hdl_core::ir::{Fields, Json, Locator, Name, Position};
use hdl_core::report::{Diagnostic, Result};
use serde_json::value::RawValue;

/// Far deeper than any annotation that Chisel writes.
const DEEPEST: u32 = 64;

/// One annotation, as written.
pub(super) struct Entry {
    pub class: String,
    pub fields: Fields,
    pub locator: Locator,
    /// `None` stands for the circuit.
    pub target: Option<(String, Locator)>,
}

/// Goes forward through the text, counting lines and columns.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    rest: &'a str,
    at: Position,
}

impl Cursor<'_> {
    /// `part` is a slice of what is still to come.
    fn advance_to(&mut self, part: &str) -> Locator {
        let (passed, rest) = self.rest.split_at(part.as_ptr().addr() - self.rest.as_ptr().addr());
        for letter in passed.chars() {
            (self.at.line, self.at.column) = if letter == '\n' {
                (self.at.line.saturating_add(1), 1)
            } else {
                (self.at.line, self.at.column.saturating_add(1))
            };
        }
        self.rest = rest;
        Locator::from_iter([self.at])
    }

    fn error_at(mut self, part: &str, message: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.advance_to(part), "")
    }

    /// `error` came from reading `part`.
    fn syntax_error(self, part: &str, error: &serde_json::Error) -> Diagnostic {
        let line_start: usize = part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let offset = part.floor_char_boundary(line_start + error.column().saturating_sub(1));
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause);
        self.error_at(&part[offset..], &format!("the annotations are not valid JSON: {cause}"))
    }

    fn value(self, text: &str, depth: u32) -> Result<Json, Diagnostic> {
        let invalid = |error| self.syntax_error(text, &error);
        Ok(match text.as_bytes().first() {
            Some(b'[' | b'{') if depth == DEEPEST => {
                return Err(self.error_at(text, &format!("an annotation nests more than {DEEPEST} deep")));
            }
            Some(b'[') => {
                let items: Vec<&RawValue> = serde_json::from_str(text).map_err(invalid)?;
                Json::Array(items.iter().map(|item| self.value(item.get(), depth + 1)).collect::<Result<_, _>>()?)
            }
            Some(b'{') => Json::Object(self.fields(serde_json::from_str(text).map_err(invalid)?, depth + 1)?),
            Some(b'"') => Json::Text(serde_json::from_str(text).map_err(invalid)?),
            Some(b'n') => Json::Null,
            Some(b't' | b'f') => Json::Bool(text == "true"),
            _ => Json::Number(text.to_owned()),
        })
    }

    fn fields(self, members: BTreeMap<String, &RawValue>, depth: u32) -> Result<Fields, Diagnostic> {
        members.into_iter().map(|(name, value)| Ok((name, self.value(value.get(), depth)?))).collect()
    }

    fn entry(&mut self, text: &str) -> Result<Entry, Diagnostic> {
        let (locator, cursor) = (self.advance_to(text), *self);
        if !text.starts_with('{') {
            return Err(cursor.error_at(text, "an annotation must be a JSON object"));
        }
        let mut members: BTreeMap<String, &RawValue> =
            serde_json::from_str(text).map_err(|error| cursor.syntax_error(text, &error))?;
        let mut string = |key: &str| {
            let read = |value: &RawValue| match cursor.value(value.get(), 1)? {
                Json::Text(string) => Ok((string, { cursor }.advance_to(value.get()))),
                _ => Err(cursor.error_at(value.get(), &format!("the `{key}` of an annotation must be a string"))),
            };
            members.remove(key).map(read).transpose()
        };
        let (class, _) = string("class")?.ok_or_else(|| cursor.error_at(text, "this annotation has no `class`"))?;
        let target = string("target")?;
        Ok(Entry { class, target, locator, fields: cursor.fields(members, 1)? })
    }
}

/// `start` is the place of the first character.
pub(super) fn read(json: &str, start: Locator) -> Result<Vec<Entry>> {
    let json = json.trim_start_matches('\u{feff}');
    let unknown = Position::new(Name::new("annotations"), 1, 1);
    let mut cursor = Cursor { rest: json, at: start.positions().first().copied().unwrap_or(unknown) };
    if !json.trim_start().starts_with('[') {
        return Err(cursor.error_at(json.trim_start(), "the annotations must be a JSON array").into());
    }
    let items: Vec<&RawValue> = serde_json::from_str(json).map_err(|error| cursor.syntax_error(json, &error))?;
    items.iter().map(|item| Ok(cursor.entry(item.get())?)).collect()
}
