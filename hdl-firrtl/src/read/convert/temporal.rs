//! Temporal assertions whose delays are all fixed. Each attempt is a bit that moves down a chain of registers.

use hdl_core::ir::{BinaryOp, Check, EffectKind, ExprId, ExprKind, ParameterValue, Type};

use super::super::limits;
use super::super::mistake::Mistake;
use super::converter::{Converter, Property, Sequence};
use super::intrinsics::Call;
use super::value::{Flow, Home, Value};

impl<'a> Converter<'a> {
    /// Also refuses every intrinsic that is not known.
    pub fn temporal(&mut self, call: Call<'_, 'a>) -> Option<Value<'a>> {
        let property = match (call.name(), call.operands) {
            ("verif_assert", [_] | [_, _]) => return self.verify(call, Check::Assert),
            ("verif_assume", [_] | [_, _]) => return self.verify(call, Check::Assume),
            ("verif_cover", [_] | [_, _]) => return self.verify(call, Check::Cover),
            ("ltl_clock", &[inner, clock]) => {
                let (inner, clock) = (self.property(inner)?, self.clock(clock)?);
                inner.clock.is_none_or(|own| own == clock).then_some(Property { clock: Some(clock), ..inner })
            }
            ("ltl_disable", &[inner, disable]) => {
                let (inner, disable) = (self.property(inner)?, Some(self.bit(disable, "a disable")?));
                inner.disable.is_none().then_some(Property { disable, ..inner })
            }
            ("ltl_delay", &[inner]) => {
                let number = |name| match call.parameter(name) {
                    Some(ParameterValue::Integer(number)) => u32::try_from(number).ok(),
                    _ => None,
                };
                let delay = number("delay").filter(|_| number("length") == Some(0));
                let inner = sequence(self.property(inner)?);
                inner.zip(delay).map(|(inner, delay)| Property { claim: later(inner, delay), ..Property::default() })
            }
            ("ltl_not", &[inner]) => boolean(&self.property(inner)?).map(|bit| of_bit(self.not(bit))),
            ("ltl_or", &[a, b]) => boolean(&self.property(a)?)
                .zip(boolean(&self.property(b)?))
                .map(|(a, b)| of_bit(self.push(ExprKind::Binary(BinaryOp::Or, a, b), Type::BOOL))),
            (name @ ("ltl_and" | "ltl_concat" | "ltl_implication"), &[a, b]) => {
                sequence(self.property(a)?).zip(sequence(self.property(b)?)).map(|(mut first, second)| {
                    let second = later(second, if name == "ltl_and" { 0 } else { end(&first) });
                    if name == "ltl_implication" {
                        return Property { premise: first, claim: second, ..Property::default() };
                    }
                    first.extend(second);
                    first.sort_by_key(|&(cycle, _)| cycle);
                    Property { claim: first, ..Property::default() }
                })
            }
            _ => {
                let what = format!("the intrinsic `{}` with {} operands", call.intrinsic.name, call.operands.len());
                return self.report(Mistake::unsupported(call.at, what));
            }
        };
        let Some(property) = property else { return self.too_temporal(call) };
        if u64::from(end(&property.claim)).max(property.claim.len() as u64) > limits::DELAY {
            let what = format_args!("a sequence of more than {} cycles or terms", limits::DELAY);
            return self.report(Mistake::unsupported(call.at, what));
        }
        self.tables.properties.push(property);
        Some(Value::new(Type::BOOL, Home::Property(self.tables.properties.len() as u32 - 1), Flow::Source, call.at))
    }

    fn too_temporal<T>(&mut self, call: Call<'_, '_>) -> Option<T> {
        let mistake = Mistake::unsupported(call.at, format_args!("this use of `{}`", call.intrinsic.name));
        self.report(
            mistake.help(
                "a property needs one clock, fixed delays, at most one implication, and no `when` around a delay",
            ),
        )
    }

    fn property(&mut self, value: Value<'a>) -> Option<Property> {
        match value.home {
            Home::Property(number) => Some(self.tables.properties[number as usize].clone()),
            _ => self.bit(value, "a property").map(of_bit),
        }
    }

    fn verify(&mut self, call: Call<'_, 'a>, check: Check) -> Option<Value<'a>> {
        let Property { premise, claim, clock, disable } = self.property(call.operands[0])?;
        let is_simple = (check != Check::Cover || premise.is_empty()) && (end(&claim) == 0 || self.open_whens == 0);
        let Some(clock) = clock.filter(|_| is_simple) else { return self.too_temporal(call) };
        let always = self.filled(Type::BOOL, true);
        let mut enable = call.operands.get(1).map_or(Some(always), |&enable| self.bit(enable, "an enable"))?;
        if let Some(disable) = disable {
            let is_not_disabled = self.not(disable);
            enable = self.and(enable, is_not_disabled);
        }
        self.circuit.budget.spend(u64::from(end(&claim)) + claim.len() as u64).then_some(())?;

        // A cover is met at the end of its sequence. Any other check can fail at each step of its claim.
        let first_checked = if check == Check::Cover { claim.len() - 1 } else { premise.len() };
        let (mut attempt, mut now) = (enable, 0);
        for (position, (cycle, bit)) in premise.into_iter().chain(claim).enumerate() {
            for _ in std::mem::replace(&mut now, cycle)..cycle {
                let held = self.delayed("attempt", attempt, clock);
                attempt = self.and(held, enable);
            }
            if position >= first_checked {
                self.effect(EffectKind::Check(check, bit), clock, attempt, Vec::new(), call.label());
            }
            attempt = self.and(attempt, bit);
        }
        Some(Value::nothing(call.at))
    }
}

fn of_bit(bit: ExprId) -> Property {
    Property { claim: vec![(0, bit)], ..Property::default() }
}

fn sequence(property: Property) -> Option<Sequence> {
    (property.premise.is_empty() && property.clock.is_none() && property.disable.is_none()).then_some(property.claim)
}

fn boolean(property: &Property) -> Option<ExprId> {
    if let [(0, bit)] = sequence(property.clone())?[..] { Some(bit) } else { None }
}

fn end(sequence: &Sequence) -> u32 {
    sequence.last().map_or(0, |&(cycle, _)| cycle)
}

fn later(sequence: Sequence, delay: u32) -> Sequence {
    sequence.into_iter().map(|(cycle, bit)| (cycle.saturating_add(delay), bit)).collect()
}
