//! Prints, stops and checks.

use hdl_core::ir::{self, ExprId, Name, Piece, Radix, Statement};

use super::super::syntax::{Effect, EffectKind, Part};
use super::converter::Converter;
use super::value::Value;

impl<'a> Converter<'a> {
    pub fn effect_statement(&mut self, effect: &Effect, operands: &[Value<'a>]) -> Option<()> {
        let clock = self.clock(operands[0])?;
        let (kind, enable) = match effect.kind {
            EffectKind::Print => (ir::EffectKind::Print, 1),
            EffectKind::Stop(code) => (ir::EffectKind::Stop(code), 1),
            EffectKind::Check(check) => (ir::EffectKind::Check(check, self.bit(operands[1], "what is checked")?), 2),
        };
        let text = self.pieces(&effect.text, &operands[enable + 1..])?;
        let enable = self.bit(operands[enable], "an enable")?;
        self.effect(kind, clock, enable, text, effect.name);
        Some(())
    }

    pub fn effect(
        &mut self,
        kind: ir::EffectKind,
        clock: ExprId,
        enable: ExprId,
        text: Vec<Piece>,
        name: Option<Name>,
    ) {
        let effect = self.module.effects.push(ir::Effect::new(kind, clock, enable, text, self.locator));
        self.module.effects[effect].name = name;
        self.module.body.push(Statement::Effect(effect));
    }

    fn pieces(&mut self, parts: &[Part], values: &[Value<'a>]) -> Option<Vec<Piece>> {
        let wanted = parts.iter().filter(|part| matches!(part, Part::Value(..))).count();
        if wanted != values.len() {
            return self.fail(
                self.at,
                format!("the number of values is {}, but the text has room for {wanted}", values.len()),
            );
        }
        let mut values = values.iter();
        let piece = |&part| {
            Some(match part {
                Part::Text(text) => Piece::Text(text),
                Part::InstancePath => Piece::InstancePath,
                Part::Time => Piece::Time,
                Part::Value(radix, columns) => {
                    let &value = values.next()?;
                    let radix =
                        if radix == Radix::Decimal && value.ty.is_signed() { Radix::SignedDecimal } else { radix };
                    let value = self.typed(value, value.ty.is_ground(), "a printed value", "of a ground type")?;
                    Piece::Value { value, radix, columns }
                }
            })
        };
        parts.iter().map(piece).collect()
    }
}
