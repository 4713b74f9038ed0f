//! Instances, with their connections.

use hdl_core::ir::Instance;

use super::printer::Printer;
use crate::text::plan::{NetKind, net_of};

impl Printer<'_> {
    pub fn instance(&mut self, instance: &Instance, name: &str) {
        let plan = self.plan;
        let outline = &plan.hierarchy[instance.module];
        self.out.separate();
        self.attributes(instance.attributes);
        self.foreign(&outline.name).push(" ");
        self.instance_parameters(instance);
        let pins = plan.pins(instance);
        if pins.is_empty() {
            return self.out.push(name).push(" ();").end_at(instance.locator);
        }
        self.out.push(name).push(" (").end_at(instance.locator);
        self.out.indent();
        let column = pins.iter().map(|(port, _)| port.len() + 2).max().unwrap_or(0);
        for (position, &(port, pin)) in pins.iter().enumerate() {
            let net = &plan.nets[net_of(pin)];
            self.out.push(".");
            self.foreign(port).pad_to(column).push("(");
            match net.driver.expand() {
                Some(driver) if net.kind == NetKind::Dissolved => self.value(driver),
                _ => _ = self.net(net_of(pin)),
            }
            let locator = Some(net.driven_at).filter(|&at| net.driver.is_some() && at != instance.locator);
            self.out.push(if position + 1 < pins.len() { ")," } else { ")" }).end_at(locator.unwrap_or_default());
        }
        self.out.outdent();
        self.out.push(");").end();
    }
}
