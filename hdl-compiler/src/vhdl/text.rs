//! What a design prints.

use hdl_core::ir::{Locator, Radix};
use num_bigint::BigUint;

use super::kind::Kind;
use super::literal;
use super::place::Place;
use super::printer::Printer;
use crate::text::plan::{Fragment, NodeId};

/// Tools hold a concatenation as a chain as deep as it is long, so longer text takes several calls.
const MAX_PARTS: usize = 64;

enum Part<'a> {
    Literal(String),
    Other(&'a Fragment),
}

impl Printer<'_> {
    pub fn print(&mut self, text: &[Fragment], locator: Locator) {
        let mut parts = Vec::new();
        let fixed = |fragment: &Fragment| if let Fragment::Text(text) = *fragment { Some(text) } else { None };
        for run in text.chunk_by(|left, right| fixed(left).and(fixed(right)).is_some()) {
            let literals = literal::string_parts(&String::from_iter(run.iter().filter_map(fixed)));
            parts.extend(literals.into_iter().map(Part::Literal));
            parts.extend(run.iter().filter(|fragment| fixed(fragment).is_none()).map(Part::Other));
        }
        for call in parts.chunks(MAX_PARTS) {
            let is_character = matches!(call, [Part::Literal(only)] if !only.starts_with('"'));
            self.helper("print_text").push(if is_character { "(\"\" & " } else { "(" });
            for (position, part) in call.iter().enumerate() {
                if position > 0 {
                    self.out.gap(0).push("& ");
                }
                match *part {
                    Part::Literal(ref literal) => _ = self.out.push(literal),
                    Part::Other(&Fragment::Value { value, radix, columns }) => self.spelled(value, radix, columns),
                    Part::Other(Fragment::Time) => _ = self.helper("time_text"),
                    Part::Other(_) => {
                        let entity = &self.plan.outline.name;
                        self.helper("dotted_path").push("(").push(entity).push("'path_name)");
                    }
                }
            }
            self.out.push(");").end_at(locator);
        }
    }

    fn spelled(&mut self, value: NodeId, radix: Radix, columns: Option<u32>) {
        let width = self.plan.graph.width(value);
        let decimal_digits = |power: u32| (BigUint::from(1u8) << power).to_string().len() as u32;
        let (function, base) = match radix {
            Radix::Character => ("to_character", None),
            Radix::Text => ("to_text", None),
            Radix::Binary => ("to_digits", Some((2, width))),
            Radix::Hexadecimal => ("to_digits", Some((16, width.div_ceil(4)))),
            Radix::Decimal => ("to_digits", Some((10, decimal_digits(width)))),
            Radix::SignedDecimal => ("to_digits", Some((10, 1 + decimal_digits(width - 1)))),
            other => hdl_core::ir::unhandled(other),
        };
        self.helper(function).push("(");
        self.value(
            value,
            Place::argument(if radix == Radix::SignedDecimal { Kind::Signed } else { Kind::Unsigned }, 0),
        );
        if let Some((base, longest)) = base {
            write!(self.out, ", {base}, {}", columns.unwrap_or(longest));
        }
        self.out.push(")");
    }
}
