//! The state of printing one module, and the smallest pieces of text.

use hdl_core::ir::{Constant, Name};

use super::keywords::is_reserved;
use crate::identifiers::is_legal;
use crate::numbers::is_count;
use crate::text::lines::Lines;
use crate::text::plan::{NetId, Plan};

pub struct Printer<'a> {
    pub plan: &'a Plan<'a>,
    pub out: Lines,
}

impl Printer<'_> {
    pub fn net(&mut self, net: NetId) -> &mut Lines {
        self.out.push(self.plan.name(net))
    }

    /// `[7:0] `, or nothing for one bit.
    pub fn range(&mut self, width: u32) -> &mut Lines {
        if width > 1 {
            self.out.push("[").number((width - 1).into()).push(":0] ");
        }
        &mut self.out
    }

    /// `[7:4]` or `[4]`.
    pub fn bits(&mut self, low: u32, width: u32) {
        self.out.push("[");
        if width > 1 {
            self.out.number((low + width - 1).into()).push(":");
        }
        self.out.number(low.into()).push("]");
    }

    /// A sized literal. Counts read best in base 10, and patterns in base 16.
    pub fn literal(&mut self, value: Constant, width: u32, signed: bool, is_pattern: bool) {
        self.out.number(width.into()).push(if signed { "'s" } else { "'" });
        match value.to_u64() {
            Some(bit) if width == 1 => _ = self.out.push("b").number(bit),
            Some(number) if number < 10 || !is_pattern && is_count(number) => {
                self.out.push("d").number(number);
            }
            Some(number) => write!(self.out, "h{number:x}"),
            None => write!(self.out, "h{:x}", value.to_biguint()),
        }
    }

    pub fn attributes(&mut self, attributes: Option<Name>) {
        if let Some(text) = attributes {
            self.out.push("(* ").push(text.as_str()).push(" *)").end();
        }
    }

    pub fn string(&mut self, text: &str) -> &mut Lines {
        let mut literal = String::new();
        text.bytes().for_each(|byte| escape(byte, &mut literal));
        self.out.push("\"").push(&literal).push("\"")
    }

    /// A name from outside the design, escaped if need be, since it cannot be changed.
    pub fn foreign(&mut self, name: &str) -> &mut Lines {
        if is_legal(name) && !is_reserved(name) {
            return self.out.push(name);
        }
        let visible = name.chars().map(|character| if character.is_ascii_graphic() { character } else { '_' });
        self.out.push("\\").push(&String::from_iter(visible)).push(if name.is_empty() { "_ " } else { " " })
    }
}

/// Adds one byte to the inside of a string literal.
pub fn escape(byte: u8, literal: &mut String) {
    match byte {
        b'\n' => literal.push_str("\\n"),
        b'\t' => literal.push_str("\\t"),
        b'"' | b'\\' => literal.extend(['\\', byte.into()]),
        // Icarus expands macros even in a string.
        b' '..=b'~' if byte != b'`' => literal.push(byte.into()),
        _ => literal.push_str(&format!("\\{byte:03o}")),
    }
}
