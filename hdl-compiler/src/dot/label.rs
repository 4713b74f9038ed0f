//! The text and the colours that both pictures share. Nodes have numbers, so a name stands only in an HTML label.

use std::fmt::{self, Display, Write};

use hdl_core::ir::{Name, Type, TypeKind};

pub const INSTANCE_COLOUR: &str = "\"#dbe9f8\"";

/// Graphviz refuses a very long string, and a long one spoils the layout.
const LONGEST: usize = 64;

/// Opens a graph that runs from left to right.
pub fn header(title: Name, note: Option<&str>) -> String {
    let (title, note) = (Escaped(title.as_str()), note.map(detail).unwrap_or_default());
    format!(
        "digraph {{
  graph [label=<<b>{title}</b>{note}>, labelloc=t, rankdir=LR, nodesep=0.2, ranksep=0.35, fontname=Helvetica];
  node [fontname=Helvetica, fontsize=11, height=0.3, width=0.3, margin=\"0.08,0.04\"];
  edge [fontname=Helvetica, fontsize=9, arrowsize=0.6, color=\"#667080\", fontcolor=\"#404a58\"];
"
    )
}

/// Any text, made fit for an HTML label.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length = self.0.chars().count();
        if length == 0 {
            // An element with nothing in it is a syntax error.
            return f.write_char(' ');
        }
        let left_out = if length > LONGEST { LONGEST / 2..length - LONGEST / 2 } else { 0..0 };
        self.0.chars().enumerate().try_for_each(|(index, character)| match character {
            _ if left_out.contains(&index) => f.write_str(if index == left_out.start { "…" } else { "" }),
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // `\N` would be the node's number.
            '\\' => f.write_str("\\\\"),
            // XML has no way to write these.
            '\0'..' ' | '\u{7f}'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(character),
        })
    }
}

/// A second line, in small print.
pub fn detail(text: &str) -> String {
    format!("<br/><font point-size=\"8\" color=\"#505a68\">{}</font>", Escaped(text))
}

/// `1 bit` or `2 bits`.
pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A type in a word or two.
pub fn type_name(mut ty: Type) -> String {
    let mut lengths = String::new();
    while let TypeKind::Vector(element, length) = ty.kind() {
        (ty, lengths) = (element, lengths + &format!("{length} × "));
    }
    let name = match ty.kind() {
        TypeKind::Bundle(bundle) => bundle.name.map(|name| name.to_string()),
        TypeKind::Enum(enumeration) => Some(enumeration.name.to_string()),
        _ => None,
    };
    lengths + &name.unwrap_or_else(|| counted(ty.width().into(), "bit", "bits"))
}

/// One or two names, or the first, the last and how many there are.
pub fn listed(names: &[Name]) -> String {
    match names {
        [first, _, .., last] => format!("{} … {} ×{}", Escaped(first.as_str()), Escaped(last.as_str()), names.len()),
        _ => Vec::from_iter(names.iter().map(|name| Escaped(name.as_str()).to_string())).join(", "),
    }
}
