//! The state of printing one module, and the smallest pieces of text.

use hdl_core::ir::{Constant, Name, Type};

use crate::numbers::is_count;
use crate::text::lines::Lines;
use crate::text::plan::{NetId, Plan};
use crate::verilog::keywords::needs_escape;
use crate::verilog::structure::{Package, Scope};

pub struct Printer<'a> {
    pub plan: &'a Plan<'a>,
    pub out: Lines,
    /// Set for SystemVerilog.
    pub system: Option<System<'a>>,
    /// Whether what is printed or tested has to be the value from before the clock's edge.
    pub samples: bool,
}

/// What a printer of SystemVerilog knows beyond the plan.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub scope: &'a Scope,
    pub package: &'a Package,
}

impl<'a> Printer<'a> {
    pub fn new(plan: &'a Plan<'a>, out: Lines) -> Self {
        Self { plan, out, system: None, samples: false }
    }

    pub fn net(&mut self, net: NetId) -> &mut Lines {
        self.out
            .push(self.system.map_or_else(|| self.plan.name(net), |System { scope, .. }| &scope[scope.home(net)].path))
    }

    /// The name of a constant, if it has one.
    pub fn variant(&self, ty: Type, value: Constant) -> Option<&'a str> {
        match self.system {
            Some(system) => system.package.variant(ty, value),
            None => self.plan.variant(ty, value),
        }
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

    pub fn literal(&mut self, value: Constant, width: u32, signed: bool, is_pattern: bool) {
        literal(&mut self.out, value, width, signed, is_pattern);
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

    /// A name that other modules know, and so cannot be changed: escaped if need be.
    pub fn foreign(&mut self, name: &str) -> &mut Lines {
        if !needs_escape(name) {
            return self.out.push(name);
        }
        let visible = name.chars().map(|character| if character.is_ascii_graphic() { character } else { '_' });
        self.out.push("\\").push(&String::from_iter(visible)).push(if name.is_empty() { "_ " } else { " " })
    }
}

/// A sized literal. Counts read best in base 10, and patterns in base 16.
pub fn literal(out: &mut Lines, value: Constant, width: u32, signed: bool, is_pattern: bool) {
    out.number(width.into()).push(if signed { "'s" } else { "'" });
    match value.to_u64() {
        Some(bit) if width == 1 => _ = out.push("b").number(bit),
        Some(number) if number < 10 || !is_pattern && is_count(number) => {
            out.push("d").number(number);
        }
        Some(number) => write!(out, "h{number:x}"),
        None => write!(out, "h{:x}", value.to_biguint()),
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
