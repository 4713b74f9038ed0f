//! The parts of an entity and its architecture. They are written last to first, since statements need declarations.

use hdl_core::report::Diagnostic;

use super::clocks::Clocks;
use super::components::mode;
use super::instance::Instances;
use super::kind::Kind;
use super::package::{Helpers, LIBRARIES};
use super::printer::Printer;
use super::{LANGUAGE, literal, words};
use crate::identifiers::Namespace;
use crate::text::Docs;
use crate::text::OutputOptions;
use crate::text::lines::Lines;
use crate::text::plan::{NetId, NetKind, Plan, net_of};

pub struct Entity {
    pub text: String,
    pub helpers: Helpers,
    pub errors: Vec<Diagnostic>,
}

pub fn entity(mut plan: Plan<'_>, package: &str, is_timed: bool, options: &OutputOptions) -> Entity {
    let lines = || Lines::new(options.locators).commented_by(LANGUAGE.comment);
    let namespace = std::mem::replace(&mut plan.names.namespace, Namespace::following(words::RULES));
    let mut printer = Printer {
        plan: &plan,
        out: lines(),
        namespace,
        clocks: Clocks::new(&plan, is_timed),
        extras: Vec::new(),
        is_simulation_only: false,
        helpers: Helpers::new(),
        errors: Vec::new(),
    };
    let instances = printer.statement_part();
    let statements = std::mem::replace(&mut printer.out, lines()).finish();
    printer.header();
    printer.declarative_part(&instances);
    let Printer { out, helpers, errors, .. } = printer;
    let uses = if helpers.is_empty() { String::new() } else { format!("use work.{package}.all;\n") };
    Entity { text: [LIBRARIES, &uses, "\n", &out.finish(), &statements].concat(), helpers, errors }
}

impl Printer<'_> {
    /// The attributes of ports can be given only in the entity. What it declares, the architecture sees too.
    fn entity_has_attributes(&self) -> bool {
        let module = self.plan.module;
        module.attributes.is_some() || module.ports.iter().any(|&port| module.signals[port].attributes.is_some())
    }

    fn header(&mut self) {
        let plan = self.plan;
        let Plan { module, outline, nets, .. } = plan;
        if let Some(doc) = module.doc {
            self.out.comment(doc.as_str());
        }
        self.out.push("entity ").push(&outline.name).push(" is").end_at(module.locator);
        self.indented(|printer| {
            printer.generics();
            let (ports, mut docs) = (Vec::from_iter(plan.ports().into_iter().map(net_of)), Docs::default());
            let names = Vec::from_iter(ports.iter().map(|&port| plan.name(port)));
            let ty = |at: usize| {
                let net = &nets[ports[at]];
                format!(
                    "{} {}",
                    mode(net.kind == NetKind::Input, net.ty.is_analog()),
                    Kind::of(net.ty).declared(net.ty)
                )
            };
            printer.interface("port", &names, |printer, at| docs.write(plan, ports[at], &mut printer.out), ty);
            if printer.entity_has_attributes() {
                printer.declare_attributes();
                printer.attributes(module.attributes, &outline.name, "entity");
                ports.iter().for_each(|&port| printer.attributes(nets[port].attributes, plan.name(port), "signal"));
            }
        });
        self.out.push("end entity;").end();
        self.out.separate();
    }

    fn generics(&mut self) {
        let (plan, generics) = (self.plan, Vec::from_iter(self.plan.parameters()));
        let names = Vec::from_iter(generics.iter().map(|&(net, _)| plan.name(net)));
        let ty = |at: usize| {
            let (ty, default) = (plan.nets[generics[at].0].ty, generics[at].1);
            format!("{} := {}", Kind::of(ty).declared(ty), literal::bits(default, Kind::of(ty), ty.width(), false))
        };
        self.interface(
            "generic",
            &names,
            |printer, at| Docs::default().write(plan, generics[at].0, &mut printer.out),
            ty,
        );
    }

    fn declarative_part(&mut self, instances: &Instances) {
        let plan = self.plan;
        self.out.push("architecture rtl of ").push(&plan.outline.name).push(" is").end();
        self.indented(|printer| {
            if !printer.entity_has_attributes() {
                printer.declare_attributes();
            }
            instances.labels.iter().for_each(|(label, attributes)| printer.attributes(*attributes, label, "label"));
            instances.components.iter().for_each(|component| printer.declare_component(component));
            printer.variants();
            for (id, memory) in &plan.module.memories {
                printer.declare_memory(id);
                printer.attributes(memory.attributes, &plan.names.memories[id], "signal");
            }
            printer.signals();
            let extras = printer.extras.iter().map(|extra| extra.is_simulation_only);
            if plan.nets.values().map(|net| net.is_simulation_only).chain(extras).any(|is_hidden| is_hidden) {
                printer.for_simulation(Self::signals);
            }
        });
    }

    fn variants(&mut self) {
        self.out.separate();
        for variant in &self.plan.names.variants {
            let (kind, width) = (Kind::of(variant.ty), variant.ty.width());
            let value = literal::bits(variant.value, kind, width, false);
            write!(self.out, "constant {} : {} := {value};", variant.name, kind.subtype(width));
            self.out.end();
        }
    }

    fn signals(&mut self) {
        let (plan, is_hidden, mut docs) = (self.plan, self.is_simulation_only, Docs::default());
        let of_kind = |kind| Vec::from_iter(plan.nets.keys().filter(|&net| plan.nets[net].kind == kind));
        for group in [&of_kind(NetKind::Register), &of_kind(NetKind::Supplied), &plan.definitions] {
            self.out.separate();
            for &id in group.iter().filter(|&&id| plan.nets[id].is_simulation_only == is_hidden) {
                let net = &plan.nets[id];
                docs.write(plan, id, &mut self.out);
                write!(self.out, "signal {} : {};", net.name, Kind::of(net.ty).declared(net.ty));
                self.out.end_at(net.declared_at);
                self.attributes(net.attributes, &net.name, "signal");
            }
        }
        for extra in self.extras.iter().filter(|extra| extra.is_simulation_only == is_hidden) {
            write!(self.out, "signal {} : {};", extra.name, extra.subtype);
            self.out.end();
        }
    }

    fn statement_part(&mut self) -> Instances {
        let plan = self.plan;
        self.out.push("begin").end();
        self.out.indent();
        self.out.join();
        self.definitions();
        let instances = self.instances();
        plan.memories.keys().for_each(|id| self.memory_ports(id));
        plan.registers.iter().for_each(|process| self.process(process));
        self.out.separate();
        plan.module.ports.iter().for_each(|&port| self.drive(net_of(port)));
        self.refuse_shorts();
        if !plan.effects.actions.is_empty() || !plan.effects.covers.is_empty() {
            self.for_simulation(|printer| {
                printer.definitions();
                plan.monitors.iter().chain(&plan.effects.actions).for_each(|process| printer.process(process));
                plan.effects.covers.iter().for_each(|process| printer.clocked(&[process], Some("print_covers")));
            });
        }
        self.out.outdent();
        self.out.join();
        self.out.push("end architecture;").end();
        instances
    }

    fn definitions(&mut self) {
        let (plan, is_hidden) = (self.plan, self.is_simulation_only);
        let nets = plan.definitions.iter().filter(|&&net| plan.nets[net].is_simulation_only == is_hidden);
        nets.for_each(|&net| self.drive(net));
    }

    /// The concurrent statement of a net, if it has one. A process that drives several is written once.
    pub fn drive(&mut self, id: NetId) {
        let (plan, net) = (self.plan, &self.plan.nets[id]);
        match (plan.procedure(id), net.driver.expand()) {
            (Some(procedure), _) if plan.anchor(procedure) == id => self.combinational(&procedure.body),
            (None, Some(driver)) => {
                let delay = self.clocks.delay_for(driver).filter(|_| self.clocks.is_maker(id));
                self.assign(id, driver, delay, net.driven_at);
            }
            _ => {}
        }
    }

    fn refuse_shorts(&mut self) {
        for &(left, right) in &self.plan.shorts {
            let [left, right] = [left, right].map(|net| &self.plan.nets[net]);
            let error = Diagnostic::error(format!("VHDL cannot join the ports `{}` and `{}`", left.name, right.name));
            let error = error.at(right.declared_at, "this port").at(left.declared_at, "is attached to this one");
            self.errors.push(error.help("keep one of them, and attach both nets to it in the parent"));
        }
    }
}
