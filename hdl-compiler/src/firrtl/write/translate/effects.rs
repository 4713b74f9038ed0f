//! Prints, stops and checks.

use hdl_core::ir::{Check, EffectId, EffectKind, Piece, Radix, Sign, Type};

use super::Translator;
use super::guards::{Queue, Step};
use crate::firrtl::write::body::{Action, Line};
use crate::firrtl::write::terms::TermId;

impl Translator<'_> {
    pub(super) fn effect(&mut self, id: EffectId) {
        let effect = &self.module.effects[id];
        let clock = self.value(effect.clock);
        let mut operands = vec![self.body.terms.cast(clock, Type::CLOCK)];
        if let EffectKind::Check(_, bit) = effect.kind {
            operands.push(self.unsigned(bit));
        }
        operands.push(self.unsigned(effect.enable));
        let (format, arguments) = match effect.kind {
            EffectKind::Stop(_) => (String::new(), Vec::new()),
            EffectKind::Check(Check::Cover, _) => (fixed_text(&effect.text), Vec::new()),
            _ => self.format(&effect.text),
        };
        let action = Action::Effect { effect: id, format, arguments: arguments.len() };
        operands.extend(arguments);
        let path = self.guards.path(&mut self.body.terms, 0);
        self.guards.push(
            Queue::Outside(0),
            Step { path, line: Line { action, operands, locator: effect.locator }, bits: None },
        );
    }

    fn format(&mut self, pieces: &[Piece]) -> (String, Vec<TermId>) {
        let (mut format, mut arguments) = (String::new(), Vec::new());
        for (position, &piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Text(text) => {
                    let (bytes, is_last) = (text.as_str().as_bytes(), position + 1 == pieces.len());
                    let before_value = is_last || matches!(pieces[position + 1], Piece::Value { .. });
                    for (at, &byte) in bytes.iter().enumerate() {
                        // firtool takes only ASCII in a string, and garbles the escape for `{{`.
                        let opens = byte == b'{' && bytes.get(at + 1).map_or(!before_value, |&next| next == b'{');
                        if opens || !is_plain(byte.into()) {
                            format.push_str("%c");
                            arguments.push(self.body.terms.number(byte.into(), 8));
                        } else {
                            format.extend(std::iter::repeat_n(char::from(byte), if byte == b'%' { 2 } else { 1 }));
                        }
                    }
                }
                Piece::InstancePath => format.push_str("{{HierarchicalModuleName}}"),
                Piece::Time => format.push_str("{{SimulationTime}}"),
                Piece::Value { value, radix, columns } => {
                    let count = columns.map_or(String::new(), |columns| columns.to_string());
                    format.push_str(&match radix {
                        Radix::Binary => format!("%{count}b"),
                        Radix::Decimal | Radix::SignedDecimal => format!("%{count}d"),
                        Radix::Hexadecimal => format!("%{count}x"),
                        Radix::Character => " ".repeat(columns.unwrap_or(0).saturating_sub(1) as usize) + "%c",
                    });
                    let (value, terms) = (self.value(value), &mut self.body.terms);
                    let value = if terms.width(value) == 0 { terms.number(0, 1) } else { value };
                    arguments.push(
                        terms.read_as(value, if radix == Radix::SignedDecimal { Sign::Signed } else { Sign::Unsigned }),
                    );
                }
            }
        }
        (format, arguments)
    }
}

fn is_plain(letter: char) -> bool {
    matches!(letter, ' '..='~' | '\n' | '\t')
}

/// The message of a `cover` takes no arguments.
fn fixed_text(pieces: &[Piece]) -> String {
    let texts = pieces.iter().map(|piece| if let Piece::Text(text) = piece { text.as_str() } else { "?" });
    texts.flat_map(str::chars).map(|letter| if is_plain(letter) { letter } else { '?' }).collect()
}
