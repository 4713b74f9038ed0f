//! The parameters of a module, and those that its instances are given.

use hdl_core::ir::{Instance, ParameterValue};

use super::printer::Printer;
use crate::text::Docs;

impl Printer<'_> {
    /// ` #(parameter …)`, if there are any.
    pub fn parameter_list(&mut self) {
        let parameters = Vec::from_iter(self.plan.parameters());
        self.parameter_lines(" #(", parameters.len(), ")", |this, position| {
            let (net, default) = parameters[position];
            Docs::default().write(this.plan, net, &mut this.out);
            // Without a range, it would take that of whatever it is given.
            let width = this.plan.nets[net].ty.width();
            this.out.push("parameter [").number((width - 1).into()).push(":0] ").push(this.plan.name(net)).push(" = ");
            this.literal(default, width, false, false);
        });
    }

    /// `#(.NAME(value)) `, if it sets any.
    pub fn instance_parameters(&mut self, instance: &Instance) {
        let (plan, overrides) = (self.plan, self.plan.overrides(instance));
        let fixed = plan.circuit.modules[instance.module].external.as_ref().map_or(&[][..], |it| &it.parameters);
        self.parameter_lines("#(", fixed.len() + overrides.len(), ") ", |this, position| {
            this.out.push(".");
            if let Some((name, value)) = fixed.get(position) {
                this.foreign(name.as_str()).push("(");
                this.parameter(value);
            } else {
                let (name, ty, value) = overrides[position - fixed.len()];
                this.foreign(name).push("(");
                match plan.graph.value(value) {
                    Some(constant) => this.literal(constant, ty.width(), false, false),
                    None => this.value(value),
                }
            }
            this.out.push(")");
        });
    }

    fn parameter_lines(&mut self, opening: &str, count: usize, closing: &str, line: impl Fn(&mut Self, usize)) {
        if count == 0 {
            return;
        }
        self.out.push(opening).end();
        self.out.indent();
        for position in 0..count {
            line(self, position);
            self.out.push(if position + 1 < count { "," } else { "" }).end();
        }
        self.out.outdent();
        self.out.push(closing);
    }

    fn parameter(&mut self, value: &ParameterValue) {
        match value {
            // A number without a size has only 32 bits.
            ParameterValue::Integer(number) if number.bits() < 32 => write!(self.out, "{number}"),
            ParameterValue::Integer(number) if number.sign() == num_bigint::Sign::Minus => {
                write!(self.out, "-{}'sd{}", (number.bits() + 1).max(64), number.magnitude())
            }
            ParameterValue::Integer(number) => write!(self.out, "{}'d{number}", number.bits().next_multiple_of(32)),
            ParameterValue::Real(number) => write!(self.out, "{number:?}"),
            ParameterValue::Text(text) => _ = self.string(text.as_str()),
            ParameterValue::Verbatim(text) => _ = self.out.push(text.as_str()),
            other => hdl_core::ir::unhandled(other),
        }
    }
}
