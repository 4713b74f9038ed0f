//! Instances, with their parameters and connections.

use hdl_core::ir::{Instance, Name, ParameterValue};

use super::printer::Printer;
use crate::text::plan::{NetKind, net_of};

impl Printer<'_> {
    pub fn instance(&mut self, instance: &Instance, name: &str) {
        let plan = self.plan;
        let outline = &plan.hierarchy[instance.module];
        self.out.separate();
        self.attributes(instance.attributes);
        self.foreign(&outline.name).push(" ");
        if let Some(external) = &plan.circuit.modules[instance.module].external {
            self.parameters(&external.parameters);
        }
        if instance.ports.is_empty() {
            return self.out.push(name).push(" ();").end_at(instance.locator);
        }
        self.out.push(name).push(" (").end_at(instance.locator);
        self.out.indent();
        let column = outline.ports.iter().map(|port| port.len() + 2).max().unwrap_or(0);
        for (position, (port, &pin)) in outline.ports.iter().zip(&instance.ports).enumerate() {
            let net = &plan.nets[net_of(pin)];
            self.out.push(".");
            self.foreign(port).pad_to(column).push("(");
            match net.driver.expand() {
                Some(driver) if net.kind == NetKind::Dissolved => self.value(driver),
                _ => _ = self.net(net_of(pin)),
            }
            let locator = Some(net.driven_at).filter(|&at| net.driver.is_some() && at != instance.locator);
            self.out
                .push(if position + 1 < instance.ports.len() { ")," } else { ")" })
                .end_at(locator.unwrap_or_default());
        }
        self.out.outdent();
        self.out.push(");").end();
    }

    fn parameters(&mut self, parameters: &[(Name, ParameterValue)]) {
        if parameters.is_empty() {
            return;
        }
        self.out.push("#(").end();
        self.out.indent();
        for (position, (name, value)) in parameters.iter().enumerate() {
            self.out.push(".");
            self.foreign(name.as_str()).push("(");
            self.parameter(value);
            self.out.push(if position + 1 < parameters.len() { ")," } else { ")" }).end();
        }
        self.out.outdent();
        self.out.push(") ");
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
            ParameterValue::String(text) => _ = self.string(text.as_str()),
            ParameterValue::Verbatim(text) => _ = self.out.push(text.as_str()),
        }
    }
}
