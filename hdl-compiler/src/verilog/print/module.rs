//! The parts of a module, in the order they are written.

use hdl_core::ir::{Contents, Memory};

use super::printer::Printer;
use crate::text::Docs;
use crate::text::lines::Lines;
use crate::text::plan::{NetId, NetKind, Plan, net_of};

pub fn module(plan: &Plan<'_>, locators: bool) -> String {
    let mut printer = Printer::new(plan, Lines::new(locators));
    printer.header();
    printer.out.join();
    printer.out.indent();
    printer.variants();
    printer.memories();
    printer.declarations(false);
    printer.definitions(false);
    for (instance, name) in plan.module.instances.values().zip(&plan.outline.instances) {
        printer.instance(instance, name);
    }
    printer.memory_ports();
    plan.registers.iter().for_each(|process| printer.process(process));
    printer.outputs();
    printer.shorts();
    printer.simulation();
    printer.finish()
}

impl Printer<'_> {
    pub fn finish(mut self) -> String {
        self.out.outdent();
        self.out.join();
        self.out.push("endmodule").end();
        self.out.finish()
    }

    pub fn introduce(&mut self, net: NetId, docs: &mut Docs) {
        docs.write(self.plan, net, &mut self.out);
        self.attributes(self.plan.nets[net].attributes);
    }

    pub fn module_name(&mut self) {
        let Plan { module, outline, .. } = self.plan;
        if let Some(doc) = module.doc {
            self.out.comment(doc.as_str());
        }
        self.attributes(module.attributes);
        self.out.push("module ");
        self.foreign(&outline.name);
    }

    fn header(&mut self) {
        let (Plan { module, nets, .. }, ports) = (self.plan, self.plan.ports());
        let opening = if ports.is_empty() { ";" } else { " (" };
        self.module_name();
        self.parameter_list();
        self.out.push(opening).end_at(module.locator);
        let widest = ports.iter().map(|&port| nets[net_of(port)].ty.width()).max().unwrap_or(1);
        let range_columns = if widest > 1 { (widest - 1).to_string().len() + "[:0] ".len() } else { 0 };
        let mut docs = Docs::default();
        self.out.indent();
        for (position, &port) in ports.iter().enumerate() {
            let net = net_of(port);
            self.introduce(net, &mut docs);
            self.out.push(match nets[net].kind {
                NetKind::Input => "input  wire ",
                NetKind::InOut => "inout  wire ",
                _ if self.plan.procedure(net).is_some() => "output reg  ",
                _ => "output wire ",
            });
            let column = self.out.column() + range_columns;
            self.range(nets[net].ty.width()).pad_to(column);
            self.net(net).push(if position + 1 < ports.len() { "," } else { "" }).end();
        }
        self.out.outdent();
        if !ports.is_empty() {
            self.out.push(");").end();
        }
    }

    fn variants(&mut self) {
        self.out.separate();
        for variant in &self.plan.names.variants {
            let width = variant.ty.width();
            self.out.push("localparam ");
            if width == 1 {
                self.out.push("[0:0] ");
            }
            self.range(width).push(&variant.name).push(" = ");
            self.literal(variant.value, width, false, false);
            self.out.push(";").end();
        }
    }

    fn declare(&mut self, keyword: &str, net: NetId, docs: &mut Docs) -> &mut Lines {
        self.introduce(net, docs);
        self.out.push(keyword);
        self.range(self.plan.nets[net].ty.width());
        self.net(net)
    }

    pub fn memories(&mut self) {
        let plan = self.plan;
        self.out.separate();
        for (memory, name) in plan.module.memories.values().zip(plan.names.memories.values()) {
            self.attributes(memory.attributes);
            self.out.push(if self.system.is_some() { "logic " } else { "reg " });
            self.range(memory.width())
                .push(name)
                .push(" [0:")
                .number(memory.depth - 1)
                .push("];")
                .end_at(memory.locator);
        }
    }

    /// The nets that may be read before their drivers are written.
    fn declarations(&mut self, simulation_only: bool) {
        let (plan, mut docs) = (self.plan, Docs::default());
        for (kind, keyword) in [(NetKind::Register, "reg "), (NetKind::Supplied, "wire ")] {
            for (id, net) in
                plan.nets.iter().filter(|(_, net)| net.kind == kind && net.is_simulation_only == simulation_only)
            {
                self.declare(keyword, id, &mut docs).push(";").end_at(net.declared_at);
            }
            self.out.separate();
        }
    }

    fn definitions(&mut self, simulation_only: bool) {
        let (plan, mut docs) = (self.plan, Docs::default());
        let mut is_declaring = false;
        for &net in plan.definitions.iter().filter(|&&net| plan.nets[net].is_simulation_only == simulation_only) {
            if let Some(procedure) = plan.procedure(net) {
                if !is_declaring {
                    self.out.separate();
                }
                self.declare("reg ", net, &mut docs).push(";").end_at(plan.nets[net].declared_at);
                is_declaring = plan.anchor(procedure) != net;
                if !is_declaring {
                    self.combinational(&procedure.body);
                    self.out.separate();
                }
            } else {
                self.declare("wire ", net, &mut docs);
                self.drive(net);
            }
        }
    }

    /// ` = value;`
    fn drive(&mut self, id: NetId) {
        let net = &self.plan.nets[id];
        if let Some(driver) = net.driver.expand() {
            self.out.push(" =").opening();
            self.driver(id, driver);
        }
        self.out.push(";").end_at(net.driven_at);
    }

    fn assign(&mut self, net: NetId) {
        if let Some(system) = self.system {
            return self.drive_all(system, &[net], Vec::new());
        }
        self.out.push("assign ");
        self.net(net);
        self.drive(net);
    }

    pub fn memory_ports(&mut self) {
        for (id, memory) in &self.plan.memories {
            self.contents(&self.plan.module.memories[id], &self.plan.names.memories[id]);
            match &memory.processes[..] {
                [only] if self.plan.module.memories[id].initial.is_none() => self.register_process(only),
                all => all.iter().for_each(|process| self.process(process)),
            }
            self.out.separate();
            memory.reads.iter().for_each(|&net| self.assign(net));
        }
    }

    /// Synthesis for an FPGA obeys this too.
    fn contents(&mut self, memory: &Memory, name: &str) {
        let Some(contents) = &memory.initial else { return };
        self.out.separate();
        match contents {
            &Contents::File { path, binary } => {
                self.out.push(if binary { "initial $readmemb(" } else { "initial $readmemh(" });
                self.string(path.as_str()).push(", ").push(name).push(");").end_at(memory.locator);
            }
            Contents::Words(words) => {
                self.out.push("initial begin").end_at(memory.locator);
                self.out.indent();
                for (address, &word) in (0..).zip(words) {
                    self.out.push(name).push("[").number(address).push("] = ");
                    self.literal(word, memory.width(), false, true);
                    self.out.push(";").end();
                }
                self.out.outdent();
                self.out.push("end").end();
            }
            other => hdl_core::ir::unhandled(other),
        }
    }

    fn outputs(&mut self) {
        let plan = self.plan;
        self.out.separate();
        for net in plan.module.ports.iter().map(|&port| net_of(port)) {
            if let Some(procedure) = plan.procedure(net) {
                if plan.anchor(procedure) == net {
                    self.out.separate();
                    self.combinational(&procedure.body);
                    self.out.separate();
                }
            } else if plan.nets[net].driver.is_some() {
                self.assign(net);
            }
        }
    }

    /// Synthesis reads an assignment between ports as a plain connection. Simulation needs a switch to go both ways.
    pub fn shorts(&mut self) {
        let plan = self.plan;
        if plan.shorts.is_empty() {
            return;
        }
        self.out.separate();
        self.out.directive("`ifdef SYNTHESIS");
        for &(left, right) in &plan.shorts {
            self.out.push("assign ").push(plan.name(right)).push(" = ").push(plan.name(left)).push(";").end();
        }
        self.out.directive("`else");
        for (&(left, right), name) in plan.shorts.iter().zip(&plan.names.switches) {
            self.out.push("tran ").push(name).push(" ");
            self.range(plan.nets[left].ty.width());
            write!(self.out, "({}, {});", plan.name(left), plan.name(right));
            self.out.end();
        }
        self.out.directive("`endif");
    }

    fn simulation(&mut self) {
        let Plan { registers, monitors, effects, .. } = self.plan;
        let has_asynchronous_reset = registers.iter().any(|process| process.trigger.asynchronous);
        if !has_asynchronous_reset && effects.actions.is_empty() && effects.covers.is_empty() {
            return;
        }
        self.out.separate();
        self.out.directive("`ifndef SYNTHESIS");
        self.declarations(true);
        self.definitions(true);
        monitors.iter().for_each(|process| self.process(process));
        registers.iter().chain(monitors).for_each(|process| self.reset_at_start(process));
        effects.actions.iter().for_each(|process| self.process(process));
        if !effects.covers.is_empty() {
            self.out.directive("`ifdef PRINT_COVERS");
            effects.covers.iter().for_each(|process| self.process(process));
            self.out.directive("`endif");
        }
        self.out.directive("`endif");
    }
}
