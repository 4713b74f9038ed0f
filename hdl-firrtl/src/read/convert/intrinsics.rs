//! CIRCT's intrinsics, as far as Chisel emits them for ordinary designs.

use hdl_core::ir::{Check, Constant, ExprId, ExprKind, Name, ParameterValue, Reset, Type};

use super::super::mistake::{Mistake, Offset, shortened};
use super::super::syntax::{Effect, EffectKind, Intrinsic};
use super::converter::Converter;
use super::operations::common_type;
use super::value::{Value, has_analog};

/// An intrinsic with its operands.
#[derive(Clone, Copy)]
pub struct Call<'c, 'a> {
    pub intrinsic: &'c Intrinsic,
    pub operands: &'c [Value<'a>],
    pub at: Offset,
}

impl Call<'_, '_> {
    /// Without the `circt_` that they all start with.
    pub fn name(&self) -> &'static str {
        self.intrinsic.name.as_str().strip_prefix("circt_").unwrap_or("")
    }

    pub fn parameter(&self, name: &str) -> Option<&ParameterValue> {
        self.intrinsic.parameters.iter().find(|(key, _)| key.as_str() == name).map(|(_, value)| value)
    }

    pub fn label(&self) -> Option<Name> {
        if let Some(&ParameterValue::Text(label)) = self.parameter("label") { Some(label) } else { None }
    }
}

impl<'a> Converter<'a> {
    pub fn intrinsic(&mut self, intrinsic: &Intrinsic, operands: &[Value<'a>], at: Offset) -> Option<Value<'a>> {
        let call = Call { intrinsic, operands, at };
        let known: &[_] = match call.name() {
            "plusargs_test" | "plusargs_value" => &["FORMAT"],
            "ltl_delay" => &["delay", "length"],
            _ => &["label"],
        };
        let result = intrinsic.result.as_ref().map(|typed| self.circuit.solution.complete(self.number, typed, false));
        let value = self.evaluate(call, result)?;
        if let Some((key, _)) = intrinsic.parameters.iter().find(|(key, _)| !known.contains(&key.as_str())) {
            return self
                .report(Mistake::unsupported(at, format_args!("the parameter `{key}` of `{}`", intrinsic.name)));
        }
        match result {
            Some(ty) if ty != value.ty && intrinsic.is_multiplexer() && common_type(ty, value.ty).is_some() => {
                let expr = self.read(value)?;
                Some(Value::computed(self.refit(expr, value.ty, ty), ty, at))
            }
            Some(ty) if ty != value.ty => {
                let (name, own, ty) = (intrinsic.name, shortened(value.ty), shortened(ty));
                self.fail_in_width(at, format!("the result of `{name}` is of type `{own}`, not `{ty}`"))
            }
            Some(_) => Some(value),
            None => Some(Value::nothing(at)),
        }
    }

    fn evaluate(&mut self, call: Call<'_, 'a>, result: Option<Type>) -> Option<Value<'a>> {
        let at = call.at;
        let (expr, ty) = match (call.name(), call.operands) {
            ("chisel_ifelsefatal" | "chisel_assert", [_, _, _, ..]) => return self.check(call, Check::Assert),
            ("chisel_assume", [_, _, _, ..]) => return self.check(call, Check::Assume),
            ("chisel_cover", [_, _, _]) => return self.check(call, Check::Cover),
            ("sizeof", [value]) => {
                (self.constant(Constant::from_u64(value.ty.width().into()), Type::uint(32)), Type::uint(32))
            }
            ("isX", [_]) => {
                self.mistakes.push(Mistake::warning(at, "`circt_isX` is always 0: values have two states here"));
                (self.filled(Type::BOOL, false), Type::BOOL)
            }
            ("plusargs_test" | "plusargs_value", []) => {
                self.mistakes.push(Mistake::warning(at, "this plus-argument always reads as absent"));
                let ty = result.filter(|&ty| ty.is_passive() && !has_analog(ty)).unwrap_or(Type::BOOL);
                (self.filled(ty, false), ty)
            }
            ("mux2cell", &[selector, high, low]) => {
                let selector = self.selector(selector, 1)?;
                return self.mux(selector, high, low, at);
            }
            ("mux4cell", &[selector, three, two, one, zero]) => {
                let value = self.selector(selector, 2)?;
                let [low, high] = [0, 1].map(|low| self.push(ExprKind::Slice { value, low }, Type::BOOL));
                let (upper, lower) = (self.mux(low, three, two, at)?, self.mux(low, one, zero, at)?);
                return self.mux(high, upper, lower, at);
            }
            ("clock_inv", &[clock]) => {
                let clock = self.clock(clock)?;
                (self.not(clock), Type::CLOCK)
            }
            ("clock_gate", &[clock, enable]) => (self.clock_gate(clock, enable, None)?, Type::CLOCK),
            ("clock_gate", &[clock, enable, test]) => (self.clock_gate(clock, enable, Some(test))?, Type::CLOCK),
            ("has_been_reset", &[clock, reset]) => (self.has_been_reset(clock, reset)?, Type::BOOL),
            _ => return self.temporal(call),
        };
        Some(Value::computed(expr, ty, at))
    }

    fn check(&mut self, call: Call<'_, 'a>, check: Check) -> Option<Value<'a>> {
        let effect = Effect { kind: EffectKind::Check(check), text: call.intrinsic.text.clone(), name: call.label() };
        self.effect_statement(&effect, call.operands)?;
        Some(Value::nothing(call.at))
    }

    fn clock_gate(&mut self, clock: Value<'a>, enable: Value<'a>, test: Option<Value<'a>>) -> Option<ExprId> {
        let test = match test {
            Some(test) => self.bit(test, "an enable")?,
            None => self.filled(Type::BOOL, false),
        };
        let inputs = [self.clock(clock)?, test, self.bit(enable, "an enable")?];
        let cell = self.instance(Name::new("ckg"), self.circuit.clock_gate?);
        let [clock, test, enable, output] = [0, 1, 2, 3].map(|position| self.member(cell, position));
        for (pin, input) in [clock, test, enable].into_iter().zip(inputs) {
            let pin = self.expr(pin)?;
            self.drive(pin, input);
        }
        self.expr(output)
    }

    fn has_been_reset(&mut self, clock: Value<'a>, reset: Value<'a>) -> Option<ExprId> {
        let (clock, condition, value) = (self.clock(clock)?, self.reset(reset)?, self.filled(Type::BOOL, true));
        let reset = Reset { condition, value, asynchronous: reset.ty == Type::ASYNC_RESET };
        let (was_reset, is_over) = (self.register("was_reset", Type::BOOL, clock, Some(reset)), self.not(condition));
        Some(self.and(was_reset, is_over))
    }
}
