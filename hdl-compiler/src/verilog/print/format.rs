//! What a design prints, as formats and their arguments.

use hdl_core::ir::{Locator, Radix};

use super::printer::{Printer, escape};
use crate::text::plan::{Fragment, NodeId};

/// Lexers limit the length of a string, so longer text takes several calls.
const MAX_FORMAT: usize = 1000;

impl Printer<'_> {
    pub fn print(&mut self, text: &[Fragment], locator: Locator) {
        calls(text).iter().for_each(|(format, arguments)| self.call("$write(", format, arguments, locator));
    }

    /// Writes nothing, and says so, if the text is too long.
    pub fn print_in_one_call(&mut self, opening: &str, text: &[Fragment]) -> bool {
        let [(format, arguments)] = &calls(text)[..] else { return false };
        self.call(opening, format, arguments, Locator::UNKNOWN);
        true
    }

    fn call(&mut self, opening: &str, format: &str, arguments: &[Argument], locator: Locator) {
        self.out.push(opening).push("\"").push(format).push("\"");
        for argument in arguments {
            self.out.push(",").gap(0);
            match *argument {
                Argument::Text(text) => _ = self.out.push(text),
                // Icarus prints a bare parameter as unsigned, even in `$signed`.
                Argument::Value(value, Radix::SignedDecimal) if let Some(net) = self.plan.parameter(value) => {
                    self.out.push("$signed({").push(self.plan.name(net)).push("})");
                }
                Argument::Value(value, Radix::SignedDecimal) => self.sampled(|this| this.signed(value, 0)),
                Argument::Value(value, _) => self.sampled(|this| this.value(value)),
            }
        }
        self.out.push(");").end_at(locator);
    }
}

/// The format and the arguments of each call that it takes.
fn calls(text: &[Fragment]) -> Vec<(String, Vec<Argument>)> {
    let (mut format, mut arguments, mut calls) = (String::new(), Vec::new(), Vec::new());
    let mut flush = |format: &mut String, arguments: &mut Vec<Argument>, above: usize| {
        if format.len() > above {
            calls.push((std::mem::take(format), std::mem::take(arguments)));
        }
    };
    for fragment in text {
        match *fragment {
            Fragment::Text(text) => text.bytes().for_each(|byte| {
                match byte {
                    b'%' => format.push_str("%%"),
                    // In a string, it would end the string.
                    0 => {
                        format.push_str("%c");
                        arguments.push(Argument::Text("8'd0"));
                    }
                    _ => escape(byte, &mut format),
                }
                flush(&mut format, &mut arguments, MAX_FORMAT);
            }),
            Fragment::InstancePath => format.push_str("%m"),
            Fragment::Time => {
                format.push_str("%0d");
                arguments.push(Argument::Text("$time"));
            }
            Fragment::Value { value, radix, columns } => {
                format.push('%');
                format.extend(columns.map(|columns| columns.to_string()));
                format.push(conversion(radix));
                arguments.push(Argument::Value(value, radix));
            }
        }
        flush(&mut format, &mut arguments, MAX_FORMAT);
    }
    flush(&mut format, &mut arguments, 0);
    calls
}

enum Argument {
    Text(&'static str),
    Value(NodeId, Radix),
}

fn conversion(radix: Radix) -> char {
    match radix {
        Radix::Binary => 'b',
        Radix::Decimal | Radix::SignedDecimal => 'd',
        Radix::Hexadecimal => 'h',
        Radix::Character => 'c',
        Radix::Text => 's',
        other => hdl_core::ir::unhandled(other),
    }
}
