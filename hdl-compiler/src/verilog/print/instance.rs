//! Instances, with their connections.

use hdl_core::ir::{Instance, Locator};

use super::printer::Printer;
use crate::text::plan::{NetKind, net_of};

impl Printer<'_> {
    pub fn instance(&mut self, instance: &Instance, name: &str) {
        let plan = self.plan;
        let (ports, pins): (Vec<_>, Vec<_>) = plan.pins(instance).into_iter().unzip();
        self.instance_with(instance, name, &ports, |this, position| {
            let net = &plan.nets[net_of(pins[position])];
            match net.driver.expand() {
                Some(driver) if net.kind == NetKind::Dissolved => this.value(driver),
                _ => _ = this.net(net_of(pins[position])),
            }
            net.driver.is_some().then_some(net.driven_at)
        });
    }

    /// `connect` writes what the port at a position is connected to, and says where that was done.
    pub fn instance_with(
        &mut self,
        instance: &Instance,
        name: &str,
        ports: &[&str],
        connect: impl Fn(&mut Self, usize) -> Option<Locator>,
    ) {
        self.out.separate();
        self.attributes(instance.attributes);
        self.foreign(&self.plan.hierarchy[instance.module].name).push(" ");
        self.instance_parameters(instance);
        if ports.is_empty() {
            return self.foreign(name).push(" ();").end_at(instance.locator);
        }
        self.foreign(name).push(" (").end_at(instance.locator);
        self.out.indent();
        let column = ports.iter().map(|port| port.len() + 2).max().unwrap_or(0);
        for (position, port) in ports.iter().enumerate() {
            self.out.push(".");
            self.foreign(port).pad_to(column).push("(");
            let locator = connect(self, position).filter(|&at| at != instance.locator);
            self.out.push(if position + 1 < ports.len() { ")," } else { ")" }).end_at(locator.unwrap_or_default());
        }
        self.out.outdent();
        self.out.push(");").end();
    }
}
