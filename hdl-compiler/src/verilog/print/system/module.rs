//! The parts of a module, in the order they are written.

use hdl_core::ir::{InstanceId, ModuleId};

use super::assignments::{Source, Transfer};
use super::package::{column, spell};
use crate::text::Docs;
use crate::text::lines::Lines;
use crate::text::plan::{NetId, NetKind, Statement, net_of};
use crate::verilog::print::printer::{Printer, System};
use crate::verilog::print::statement::CONTINUOUS;
use crate::verilog::structure::{Connection, PlaceId, Structure};

pub fn module(structure: &Structure<'_>, id: ModuleId, locators: bool) -> String {
    let Some(plan) = &structure.plans[id] else { return String::new() };
    let system = System { scope: &structure.scopes[id], package: &structure.package };
    let mut printer = Printer { system: Some(system), ..Printer::new(plan, Lines::new(locators)) };
    printer.typed_header(system);
    printer.out.join();
    printer.out.indent();
    printer.memories();
    printer.variables(system, false);
    let direct = Vec::from_iter(plan.module.instances.keys().map(|id| printer.port_variables(system, id)));
    printer.wires(system, false);
    plan.module.instances.keys().zip(direct).for_each(|(id, it)| printer.typed_instance(system, id, &it));
    printer.memory_ports();
    plan.registers.iter().for_each(|process| printer.register_process(process));
    printer.typed_outputs(system);
    printer.shorts();
    printer.typed_simulation(system);
    printer.finish()
}

impl<'a> Printer<'a> {
    /// Its comments and attributes. Those of fields are in the package.
    fn introduce_variable(&mut self, System { scope, .. }: System<'a>, place: PlaceId, docs: &mut Docs) {
        let net = scope.first_net(place);
        if scope.leaves(place)[0].0 == place {
            return self.introduce(net, docs);
        }
        docs.write_of_group(self.plan, net, &mut self.out);
        self.attributes(self.plan.nets[net].attributes);
    }

    fn spell_variable(&self, System { scope, package }: System<'a>, place: PlaceId) -> String {
        let ty = spell(package, scope[place].shape);
        if self.plan.nets[scope.first_net(place)].ty.is_analog() { ty.replace("logic", "wire") } else { ty }
    }

    fn typed_header(&mut self, system @ System { scope, package }: System<'a>) {
        let (plan, mut docs) = (self.plan, Docs::default());
        let ports = scope.ports.iter().copied().filter(|&port| plan.nets[scope.first_net(port)].parameter.is_none());
        let ports = Vec::from_iter(ports.map(|port| (port, self.spell_variable(system, port))));
        let imports = !plan.names.variants.is_empty() || scope.shapes().any(|shape| !package.names[shape].is_empty());
        // An import may stand in the header only before a list.
        let is_in_header = imports && !ports.is_empty();
        self.module_name();
        if is_in_header {
            self.out.push(" import ").push(&package.name).push("::*;");
        }
        self.parameter_list();
        self.out.push(if ports.is_empty() { ";" } else { " (" }).end_at(plan.module.locator);
        self.out.indent();
        let column = "output ".len() + column(ports.iter().map(|port| port.1.as_str()));
        for (position, (port, ty)) in ports.iter().enumerate() {
            self.introduce_variable(system, *port, &mut docs);
            self.out.push(match plan.nets[scope.first_net(*port)].kind {
                NetKind::Input => "input  ",
                NetKind::InOut => "inout  ",
                _ => "output ",
            });
            self.out.push(ty).pad_to(column).push(" ").push(&scope[*port].path);
            self.out.push(if position + 1 < ports.len() { "," } else { "" }).end();
        }
        if imports && !is_in_header {
            self.out.push("import ").push(&package.name).push("::*;").end();
        }
        self.out.outdent();
        if !ports.is_empty() {
            self.out.push(");").end();
        }
    }

    /// The registers, and then the wires.
    fn variables(&mut self, system @ System { scope, .. }: System<'a>, simulation_only: bool) {
        let (plan, mut docs) = (self.plan, Docs::default());
        for registers in [true, false] {
            self.out.separate();
            for &place in &scope.locals {
                let net = &plan.nets[scope.first_net(place)];
                if (net.kind == NetKind::Register) == registers && net.is_simulation_only == simulation_only {
                    self.introduce_variable(system, place, &mut docs);
                    let ty = self.spell_variable(system, place);
                    self.out.push(&ty).push(" ").push(&scope[place].path).push(";").end_at(net.declared_at);
                }
            }
        }
    }

    /// Declares those that an instance needs. Returns whether each port is an input that one expression can drive.
    fn port_variables(&mut self, system @ System { scope, package }: System<'a>, id: InstanceId) -> Vec<bool> {
        let declare = |connection: &Connection| {
            let is_direct = connection.is_input
                && (!connection.is_own
                    || self.whole(system, connection.shape, &self.pins(system, connection)).is_some());
            if let Some(place) = connection.place.filter(|_| connection.is_own && !is_direct) {
                self.attributes(self.plan.nets[connection.pins[0]].attributes.filter(|_| !connection.is_input));
                self.out.push(&spell(package, connection.shape)).push(" ").push(&scope[place].path).push(";");
                self.out.end_at(self.plan.module.instances[id].locator);
            }
            is_direct
        };
        scope.connections[id].iter().map(declare).collect()
    }

    fn pins(&self, System { scope, .. }: System<'a>, connection: &Connection) -> Vec<Source> {
        let source = |&pin: &NetId| match self.plan.nets[pin].driver.expand() {
            Some(driver) if self.plan.nets[pin].kind == NetKind::Dissolved => Source::Driver(pin, driver),
            _ => Source::Place(scope.home(pin)),
        };
        connection.pins.iter().map(source).collect()
    }

    fn typed_instance(&mut self, system @ System { scope, .. }: System<'a>, id: InstanceId, is_direct: &[bool]) {
        let (plan, mut inputs, mut outputs) = (self.plan, Vec::new(), Vec::new());
        let (instance, connections) = (&plan.module.instances[id], &scope.connections[id]);
        for (connection, _) in connections.iter().zip(is_direct).filter(|&(it, is_direct)| it.is_own && !is_direct) {
            let leaves = connection.place.map_or(&[][..], |place| scope.leaves(place));
            if connection.is_input {
                let transfer =
                    |(&(target, pin), source)| Transfer { target, source, locator: plan.nets[pin].driven_at };
                inputs.extend(leaves.iter().zip(self.pins(system, connection)).map(transfer));
                continue;
            }
            outputs.extend(leaves.iter().filter_map(|&(leaf, pin)| {
                let NetKind::Alias(copy) = plan.nets[pin].kind else { return None };
                Some(Transfer {
                    target: scope.home(copy),
                    source: Source::Place(leaf),
                    locator: plan.nets[copy].driven_at,
                })
            }));
        }
        self.out.separate();
        self.transfers(system, &inputs, CONTINUOUS);
        let name = &plan.outline.instances[id.as_u32() as usize];
        let ports = Vec::from_iter(connections.iter().map(|connection| &*connection.name));
        self.instance_with(instance, name, &ports, |this, position| {
            let (connection, pin) = (&connections[position], &plan.nets[connections[position].pins[0]]);
            if is_direct[position] {
                this.source(system, connection.shape, &this.pins(system, connection));
                return Some(pin.driven_at);
            }
            this.out.push(connection.place.map_or("", |place| &scope[place].path));
            None
        });
        self.out.separate();
        self.transfers(system, &outputs, CONTINUOUS);
    }

    fn wires(&mut self, system: System<'a>, simulation_only: bool) {
        let plan = self.plan;
        let nets = plan.definitions.iter().copied().filter(|&net| plan.nets[net].is_simulation_only == simulation_only);
        self.out.separate();
        self.drive_all(system, &Vec::from_iter(nets), Vec::new());
    }

    fn typed_outputs(&mut self, system @ System { scope, .. }: System<'a>) {
        let plan = self.plan;
        let copies =
            scope.ports.iter().flat_map(|&port| scope.leaves(port)).filter(|&&(leaf, net)| scope.home(net) != leaf);
        let copies = copies.map(|&(target, net)| Transfer {
            target,
            source: Source::Place(scope.home(net)),
            locator: plan.nets[net].declared_at,
        });
        let outputs = plan.module.ports.iter().map(|&port| net_of(port)).filter(|&net| plan.nets[net].driver.is_some());
        self.out.separate();
        self.drive_all(system, &Vec::from_iter(outputs), copies.collect());
    }

    /// Writes the assignment or the block of each net in turn, and then `last`.
    pub fn drive_all(&mut self, system @ System { scope, .. }: System<'a>, nets: &[NetId], last: Vec<Transfer>) {
        let plan = self.plan;
        let is_continuous = |net: NetId| plan.procedure(net).is_none() && plan.nets[net].driver.is_some();
        let transfers = nets.iter().copied().filter(|&net| is_continuous(net)).filter_map(|net| {
            let source = Source::Driver(net, plan.nets[net].driver.expand()?);
            Some(Transfer { target: scope.home(net), source, locator: plan.nets[net].driven_at })
        });
        let mut assignments = self.gather(system, &Vec::from_iter(transfers.chain(last))).into_iter();
        for &net in nets {
            if is_continuous(net) {
                assignments.next().flatten().iter().for_each(|it| self.assignment(system, it, CONTINUOUS));
            } else if let Some(procedure) = plan.procedure(net).filter(|procedure| plan.anchor(procedure) == net) {
                if let [Statement::Case(case)] = &procedure.body[..]
                    && let Some(reads) = self.indexed_read(system, case)
                {
                    reads.iter().for_each(|it| self.assignment(system, it, CONTINUOUS));
                    continue;
                }
                self.out.separate();
                self.combinational(&procedure.body);
                self.out.separate();
            }
        }
        assignments.flatten().for_each(|it| self.assignment(system, &it, CONTINUOUS));
    }

    fn typed_simulation(&mut self, system: System<'a>) {
        let plan = self.plan;
        let resets = Vec::from_iter(plan.registers.iter().chain(&plan.monitors).filter(|it| it.trigger.asynchronous));
        let has_variables =
            system.scope.locals.iter().any(|&it| plan.nets[system.scope.first_net(it)].is_simulation_only);
        if resets.is_empty() && !has_variables && plan.effects.actions.is_empty() && plan.effects.assertions.is_empty()
        {
            return;
        }
        self.out.separate();
        self.out.directive("`ifndef SYNTHESIS");
        self.variables(system, true);
        self.wires(system, true);
        plan.monitors.iter().for_each(|process| self.register_process(process));
        if !resets.is_empty() {
            // The standard lets nothing else write what `always_ff` does. With four states, the rise from x is an edge.
            self.out.separate();
            self.out.directive("`ifdef VERILATOR");
            resets.into_iter().for_each(|process| self.reset_at_start(process));
            self.out.directive("`endif");
        }
        plan.effects.actions.iter().for_each(|process| self.process(process));
        self.out.separate();
        plan.effects
            .assertions
            .iter()
            .zip(&system.scope.labels)
            .for_each(|(it, label)| self.assertion(it, label.as_deref()));
        self.out.directive("`endif");
    }
}
