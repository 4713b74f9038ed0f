//! Instances, with their generics and connections.

use hdl_core::ir::{BinaryOp, Instance, Locator, Name, Pad, SignalKind, Type};

use super::clocks::is_clock;
use super::components::Component;
use super::kind::Kind;
use super::place::{Level, Place};
use super::printer::Printer;
use crate::identifiers::Identifier;
use crate::text::plan::{NetId, NetKind, NodeId, Op, net_of};

/// What the architecture has to declare for them.
pub struct Instances {
    pub components: Vec<Component>,
    /// Each with its attributes.
    pub labels: Vec<(Identifier, Option<Name>)>,
}

/// What a generic is given.
#[derive(Clone, Copy)]
enum Actual<'a> {
    Text(&'a str),
    Value(NodeId, Kind),
}

impl Printer<'_> {
    pub fn instances(&mut self) -> Instances {
        let (plan, mut labels) = (self.plan, Vec::new());
        let components = self.components();
        let is_shared = |own: &Component| {
            components.iter().all(|(_, other, _)| other == own || !other.name.eq_ignore_ascii_case(&own.name))
        };
        for (instance, label) in plan.module.instances.values().zip(&plan.outline.instances) {
            let (module, outline) = (&plan.circuit.modules[instance.module], &plan.hierarchy[instance.module]);
            self.out.separate();
            if let Some(pad) = Pad::of(module) {
                self.pad(pad, instance);
            } else if let Some((_, component, values)) = components.iter().find(|it| it.0 == instance.module) {
                let values = values.iter().map(|text| Actual::Text(text));
                let values = values.chain(
                    plan.overrides(instance)
                        .into_iter()
                        .map(|(_, port, value)| Actual::Value(value, Kind::foreign(port))),
                );
                let generics = component.generics.iter().map(|it| &*it.0).zip(values);
                let (generics, ports) =
                    (Vec::from_iter(generics), Vec::from_iter(component.ports.iter().map(|it| &*it.0)));
                let write = |printer: &mut Self| printer.instance(instance, label, &component.name, &generics, &ports);
                if is_shared(component) {
                    write(self);
                    labels.push((label.clone(), instance.attributes));
                } else {
                    self.scoped(component, instance, label, write);
                }
            } else {
                let ports = Vec::from_iter(plan.pins(instance).into_iter().map(|(name, _)| name));
                let generics = plan.overrides(instance).into_iter();
                let generics =
                    Vec::from_iter(generics.map(|(name, ty, value)| (name, Actual::Value(value, Kind::of(ty)))));
                self.instance(instance, label, &format!("entity work.{}", outline.name), &generics, &ports);
                labels.push((label.clone(), instance.attributes));
            }
        }
        let mut shared = Vec::new();
        for (_, component, _) in &components {
            if is_shared(component) && !shared.contains(component) {
                shared.push(component.clone());
            }
        }
        Instances { components: shared, labels }
    }

    /// Generics can give one external module several sets of ports. Each then needs a scope of its own.
    fn scoped(&mut self, component: &Component, instance: &Instance, label: &str, write: impl FnOnce(&mut Self)) {
        let block = self.namespace.invent(&format!("{label}_block"));
        self.out.push(&block).push(" : block").end();
        self.indented(|printer| {
            printer.declare_component(component);
            printer.attributes(instance.attributes, label, "label");
        });
        self.out.push("begin").end();
        self.indented(write);
        self.out.push("end block;").end();
    }

    fn instance(
        &mut self,
        instance: &Instance,
        label: &str,
        unit: &str,
        generics: &[(&str, Actual<'_>)],
        ports: &[&str],
    ) {
        let plan = self.plan;
        let module = &plan.circuit.modules[instance.module];
        let formals = Vec::from_iter(
            module.ports.iter().map(|&port| &module.signals[port]).filter(|it| it.parameter().is_none()),
        );
        let kind = |at: usize| if module.external.is_some() { Kind::foreign } else { Kind::of }(formals[at].ty);
        let pins = Vec::from_iter(plan.pins(instance).into_iter().map(|(_, pin)| net_of(pin)));
        let extras = Vec::from_iter(pins.iter().enumerate().map(|(at, &pin)| self.pin_signal(pin, kind(at))));
        let is_input = |at: usize| formals[at].kind == SignalKind::Input;
        let ports = Vec::from_iter(ports.iter().enumerate().map(|(at, port)| match self.kind_of(pins[at]) {
            actual if actual != kind(at) && !is_input(at) => format!("{}({port})", actual.name()),
            _ => (*port).to_owned(),
        }));

        let ending = |is_last: bool| if is_last { ";" } else { "" };
        write!(self.out, "{label} : {unit}{}", ending(generics.is_empty() && ports.is_empty()));
        self.out.end_at(instance.locator);
        self.out.indent();
        let names = Vec::from_iter(generics.iter().map(|generic| generic.0));
        self.map("generic", &names, ending(ports.is_empty()), |printer, at| {
            match generics[at].1 {
                Actual::Text(text) => _ = printer.out.push(text),
                Actual::Value(value, kind) => printer.value(value, Place::typed(kind, Level::Assignment)),
            }
            Locator::UNKNOWN
        });
        self.map("port", &Vec::from_iter(ports.iter().map(String::as_str)), ";", |printer, at| {
            let net = &plan.nets[pins[at]];
            match &extras[at] {
                Some(extra) => _ = printer.out.push(extra),
                None if is_input(at) => printer.pin(pins[at], Place::typed(kind(at), Level::Assignment)),
                None => _ = printer.net(pins[at]),
            }
            let is_here = extras[at].is_none() && net.driver.is_some() && net.driven_at != instance.locator;
            if is_here { net.driven_at } else { Locator::UNKNOWN }
        });
        self.out.outdent();
    }

    /// A generic map or a port map, unless it is empty.
    fn map(&mut self, keyword: &str, formals: &[&str], ending: &str, actual: impl Fn(&mut Self, usize) -> Locator) {
        let Some(column) = formals.iter().map(|formal| formal.len()).max() else { return };
        self.out.push(keyword).push(" map (").end();
        self.indented(|printer| {
            for (at, formal) in formals.iter().enumerate() {
                printer.out.push(formal).pad_to(column).push(" => ");
                let locator = actual(printer, at);
                printer.out.push(if at + 1 < formals.len() { "," } else { "" }).end_at(locator);
            }
        });
        self.out.push(")").push(ending).end();
    }

    /// The value of an input that has no net.
    fn dissolved(&self, pin: NetId) -> Option<NodeId> {
        self.plan.nets[pin].driver.expand().filter(|_| self.plan.nets[pin].kind == NetKind::Dissolved)
    }

    /// Tools differ on an expression in a port map, so all but a name, a part of one or a constant gets a signal.
    fn pin_signal(&mut self, pin: NetId, kind: Kind) -> Option<Identifier> {
        let (plan, value) = (self.plan, self.dissolved(pin)?);
        let net = &plan.nets[pin];
        let delay = self.clocks.delay_for(value).filter(|_| net.ty == Type::CLOCK && !is_clock(plan, value));
        let is_plain = matches!(plan.in_place(value), None | Some(Op::Constant(_) | Op::Slice { .. }));
        (!is_plain || delay.is_some()).then(|| self.extra(&net.name, value, kind, delay, net.driven_at))
    }

    fn pin(&mut self, pin: NetId, place: Place) {
        match self.dissolved(pin) {
            Some(value) => self.value(value, place),
            None => self.convert(self.kind_of(pin), place, |printer, _| _ = printer.net(pin)),
        }
    }

    fn pad(&mut self, pad: Pad, instance: &Instance) {
        let pin = |at: usize| net_of(instance.ports[at]);
        let (net, value, kind) = (pin(0), pin(1), self.kind_of(pin(0)));
        if pad == Pad::Reader {
            self.net(value).push(" <= ");
            let place = Place::typed(self.kind_of(value), Level::Assignment);
            self.convert(kind, place, |printer, _| write!(printer.out, "to_x01({})", printer.plan.name(net)));
        } else {
            self.net(net).push(" <=").opening();
            self.pin(value, Place::typed(kind, Level::Assignment));
            self.out.gap(0).push("when ");
            match self.dissolved(pin(2)) {
                Some(enable) => self.conditions(&[(enable, false)], BinaryOp::And, 1),
                None => _ = self.net(pin(2)),
            }
            self.out.push(" else ").push(&kind.filled('Z'));
        }
        self.out.push(";").end_at(instance.locator);
    }
}
