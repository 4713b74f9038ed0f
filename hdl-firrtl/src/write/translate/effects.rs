//! Prints, stops and checks.

use hdl_core::ir::{BinaryOp, Check, EffectId, EffectKind, ExprId, Piece, Radix, Sign, Type, UnaryOp};

use super::Translator;
use super::guards::{Queue, Step};
use crate::write::body::{Action, Line};
use crate::write::terms::TermId;

impl Translator<'_> {
    pub(super) fn effect(&mut self, id: EffectId) {
        let effect = &self.module.effects[id];
        let clock = self.value(effect.clock);
        let mut operands = vec![self.body.terms.cast(clock, Type::CLOCK)];
        if let EffectKind::Check(_, bit) = effect.kind {
            operands.push(self.unsigned(bit));
        }
        operands.push(self.unsigned(effect.enable));
        match effect.kind {
            EffectKind::Stop(_) => self.call(id, &operands, Default::default()),
            EffectKind::Check(Check::Cover, _) => self.call(id, &operands, (fixed_text(&effect.text), Vec::new())),
            EffectKind::Print if effect.text.iter().any(|&piece| text_value(piece).is_some()) => {
                self.print_in_parts(id, operands[0], operands[1]);
            }
            _ => {
                let message = self.format(&effect.text);
                self.call(id, &operands, message);
            }
        }
    }

    fn call(&mut self, effect: EffectId, operands: &[TermId], (format, arguments): (String, Vec<TermId>)) {
        let action = Action::Effect { effect, format, arguments: arguments.len() };
        let line =
            Line { action, operands: [operands, &arguments].concat(), locator: self.module.effects[effect].locator };
        let path = self.guards.path(&mut self.body.terms, 0);
        self.guards.push(Queue::Outside(0), Step { path, line, bits: None });
    }

    /// FIRRTL has no `%s`, so each character of a text has a `printf` of its own.
    fn print_in_parts(&mut self, id: EffectId, clock: TermId, enable: TermId) {
        for run in self.module.effects[id].text.chunk_by(|&a, &b| text_value(a).or(text_value(b)).is_none()) {
            let Some(text) = text_value(run[0]) else {
                let message = self.format(run);
                self.call(id, &[clock, enable], message);
                continue;
            };
            for (has_begun, character) in self.characters(text) {
                let enable = self.body.terms.binary(BinaryOp::And, enable, has_begun);
                self.call(id, &[clock, enable], ("%c".into(), vec![character]));
            }
        }
    }

    /// Each byte from the highest down, after the bit that says whether it or one before it is not 0.
    fn characters(&mut self, text: ExprId) -> Vec<(TermId, TermId)> {
        let (text, terms) = (self.unsigned(text), &mut self.body.terms);
        let width = terms.width(text);
        let character = |low: u32| {
            let (so_far, byte) = (terms.bits(text, low, width - low), terms.bits(text, low, 8.min(width - low)));
            (terms.unary(UnaryOp::Any, so_far, 1), terms.unsigned(byte))
        };
        (0..width).step_by(8).rev().map(character).collect()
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
                // The message of a check cannot be cut into parts, so a short text gets blanks before it.
                Piece::Value { value, radix: Radix::Text, .. } => {
                    for (has_begun, character) in self.characters(value) {
                        let terms = &mut self.body.terms;
                        let (character, blank) = (terms.fit(character, 8), terms.number(b' '.into(), 8));
                        format.push_str("%c");
                        arguments.push(terms.mux(has_begun, character, blank));
                    }
                }
                Piece::Value { value, radix, columns } => {
                    let count = columns.map_or(String::new(), |columns| columns.to_string());
                    format.push_str(&match radix {
                        Radix::Binary => format!("%{count}b"),
                        Radix::Decimal | Radix::SignedDecimal => format!("%{count}d"),
                        Radix::Hexadecimal => format!("%{count}x"),
                        Radix::Character | Radix::Text => {
                            " ".repeat(columns.unwrap_or(0).saturating_sub(1) as usize) + "%c"
                        }
                        other => hdl_core::ir::unhandled(other),
                    });
                    let (value, terms) = (self.value(value), &mut self.body.terms);
                    let value = if terms.width(value) == 0 { terms.number(0, 1) } else { value };
                    arguments.push(
                        terms.read_as(value, if radix == Radix::SignedDecimal { Sign::Signed } else { Sign::Unsigned }),
                    );
                }
                other => hdl_core::ir::unhandled(other),
            }
        }
        (format, arguments)
    }
}

fn text_value(piece: Piece) -> Option<ExprId> {
    if let Piece::Value { value, radix: Radix::Text, .. } = piece { Some(value) } else { None }
}

fn is_plain(letter: char) -> bool {
    matches!(letter, ' '..='~' | '\n' | '\t')
}

/// The message of a `cover` takes no arguments.
fn fixed_text(pieces: &[Piece]) -> String {
    let texts = pieces.iter().map(|piece| if let Piece::Text(text) = piece { text.as_str() } else { "?" });
    texts.flat_map(str::chars).map(|letter| if is_plain(letter) { letter } else { '?' }).collect()
}
