//! Processes and what is in them.

use hdl_core::ir::{Locator, Type};

use super::clocks::{Delay, is_clock};
use super::kind::Kind;
use super::literal;
use super::place::Place;
use super::printer::Printer;
use crate::identifiers::Identifier;
use crate::text::plan::{Block, Case, If, Label, NetId, NodeId, Process, Statement};

impl Printer<'_> {
    pub fn assign(&mut self, net: NetId, value: NodeId, delay: Delay, locator: Locator) {
        self.net(net);
        self.waveforms(Some(net), value, self.kind_of(net), delay);
        self.out.end_at(locator);
    }

    pub fn combinational(&mut self, block: &Block) {
        self.wrap_process("all", |printer| printer.statements(block, None));
    }

    fn wrap_process(&mut self, sensitivity: &str, write: impl FnOnce(&mut Self)) {
        self.out.separate();
        self.out.push("process (").push(sensitivity).push(") begin").end();
        self.indented(write);
        self.out.push("end process;").end();
        self.out.separate();
    }

    pub fn process(&mut self, process: &Process) {
        let Some((reset, branch)) = process.asynchronous_reset() else { return self.clocked(&[process], None) };
        let (plan, delay) = (self.plan, self.clocks.register_delay);
        let (clock, falls) = self.clock(process.trigger.clock);
        let (reset, is_low) = plan.graph.edge_source(reset);
        let reset = plan.name(self.home(reset));
        let is_fixed =
            |it: &Statement| matches!(*it, Statement::Assign { value, .. } if plan.graph.value(value).is_some());
        // A reset that acts from the start has to wait for its value to arrive.
        let sensitivity = if branch.then.iter().all(is_fixed) { format!("{clock}, {reset}") } else { "all".into() };
        self.wrap_process(&sensitivity, |printer| {
            printer.out.push(if is_low { "if not " } else { "if " }).push(reset).push(" then").end();
            printer.body(&branch.then, delay);
            printer.edge("elsif", &clock, falls);
            printer.body(&branch.otherwise, delay);
            printer.out.push("end if;").end();
        });
    }

    /// One process for all of `processes`. It acts only if `switch`, a constant of the package, is true.
    pub fn clocked(&mut self, processes: &[&Process], switch: Option<&'static str>) {
        let clocks = Vec::from_iter(processes.iter().map(|process| self.clock(process.trigger.clock)));
        let mut sensitivity = Vec::from_iter(clocks.iter().map(|(clock, _)| &**clock));
        sensitivity.sort_unstable();
        sensitivity.dedup();
        self.helpers.extend(switch);
        let opening = switch.map_or("if".into(), |switch| format!("if {switch} and"));
        self.wrap_process(&sensitivity.join(", "), |printer| {
            for (process, (clock, falls)) in processes.iter().zip(&clocks) {
                printer.edge(&opening, clock, *falls);
                printer.body(&process.body, printer.clocks.register_delay);
                printer.out.push("end if;").end();
            }
        });
    }

    /// The signal that a process waits on for `clock` to rise, and whether it waits for that to fall.
    /// This may write an assignment.
    fn clock(&mut self, clock: NodeId) -> (Identifier, bool) {
        let plan = self.plan;
        let (source, falls) = plan.graph.edge_source(clock);
        let net = plan.home(source).expect("what is waited on has a net");
        if is_clock(plan, source) || self.clocks.is_maker(net) {
            return (plan.name(net).to_owned().into(), falls);
        }
        if !self.clocks.copies.contains_key(&net) {
            let stem = format!("{}_clock", plan.name(net));
            let copy = self.extra(&stem, source, Kind::Bit, self.clocks.delay_for(source), Locator::UNKNOWN);
            self.clocks.copies.insert(net, copy);
        }
        (self.clocks.copies[&net].clone(), falls)
    }

    fn edge(&mut self, opening: &str, clock: &str, falls: bool) {
        write!(self.out, "{opening} {}_edge({clock}) then", if falls { "falling" } else { "rising" });
        self.out.end();
    }

    fn body(&mut self, block: &Block, delay: Delay) {
        self.indented(|printer| printer.statements(block, delay));
    }

    fn statements(&mut self, block: &Block, delay: Delay) {
        if block.is_empty() {
            self.out.push("null;").end();
        }
        for statement in block {
            match statement {
                &Statement::Assign { net, value, locator } => self.assign(net, value, delay, locator),
                Statement::Store { memory, address, bits, value, locator } => {
                    self.store(*memory, *address, bits.clone(), *value, *locator);
                }
                Statement::If(branch) => self.branches(branch, delay),
                Statement::Case(case) if case.arms.iter().flat_map(|arm| &arm.labels).any(|label| label.open != 0) => {
                    self.patterns(case, delay);
                }
                Statement::Case(case) => self.case(case, delay),
                Statement::Print { text, locator } => self.print(text, *locator),
                &Statement::Stop { code: 0, locator } => self.out.push("std.env.finish;").end_at(locator),
                &Statement::Stop { code, locator } => {
                    write!(self.out, "report \"stopped with code {code}\" severity failure;");
                    self.out.end_at(locator);
                }
            }
        }
    }

    fn branches(&mut self, mut branch: &If, delay: Delay) {
        self.out.push("if ");
        loop {
            self.conditions(&Vec::from_iter(branch.all_terms()), branch.join, 0);
            self.out.push(" then").end_at(branch.locator);
            self.body(&branch.then, delay);
            let [Statement::If(next)] = &branch.otherwise[..] else { break };
            self.out.push("elsif ");
            branch = next;
        }
        self.end_if(&branch.otherwise, delay);
    }

    fn end_if(&mut self, otherwise: &Block, delay: Delay) {
        if !otherwise.is_empty() {
            self.out.push("else").end();
            self.body(otherwise, delay);
        }
        self.out.push("end if;").end();
    }

    fn case(&mut self, case: &Case, delay: Delay) {
        let (plan, width) = (self.plan, case.ty.width());
        let has_variants =
            case.arms.iter().flat_map(|arm| &arm.labels).any(|it| plan.variant(case.ty, it.value).is_some());
        let kind = if has_variants { Kind::of(case.ty) } else { self.own_kind(case.selector) };
        self.out.push("case ");
        self.value(case.selector, Place::argument(kind, 0));
        self.out.push(" is").end_at(case.locator);
        self.indented(|printer| {
            for arm in &case.arms {
                printer.out.push("when ");
                for (position, label) in arm.labels.iter().enumerate() {
                    if position > 0 {
                        printer.out.gap(0).push("| ");
                    }
                    match plan.variant(case.ty, label.value) {
                        Some(name) => printer.out.push(name),
                        None => printer.out.push(&literal::bits(label.value, kind, width, false)),
                    };
                }
                printer.arm(&arm.body, delay);
            }
            printer.out.push("when others");
            printer.arm(&case.default, delay);
        });
        self.out.push("end case;").end();
    }

    fn arm(&mut self, body: &Block, delay: Delay) {
        if let [] | [Statement::Assign { .. }] = body[..] {
            self.out.push(" => ");
            self.statements(body, delay);
        } else {
            self.out.push(" =>").end();
            self.body(body, delay);
        }
    }

    /// Not `case?`, which GHDL 2 takes for a plain `case` that never matches.
    fn patterns(&mut self, case: &Case, delay: Delay) {
        for (position, arm) in case.arms.iter().enumerate() {
            self.out.push(if position == 0 { "if " } else { "elsif " });
            for (position, &label) in arm.labels.iter().enumerate() {
                if position > 0 {
                    self.out.gap(0).push("or ");
                }
                self.out.push("std_match(");
                self.value(case.selector, Place::argument(Kind::Unsigned, 0));
                self.out.push(", ");
                self.pattern(case.ty, label);
                self.out.push(")");
            }
            self.out.push(" then").end_at(if position == 0 { case.locator } else { Locator::UNKNOWN });
            self.body(&arm.body, delay);
        }
        self.end_if(&case.default, delay);
    }

    fn pattern(&mut self, ty: Type, label: Label) {
        if let Some(name) = self.plan.variant(ty, label.value).filter(|_| label.open == 0 && ty.width() > 1) {
            return write!(self.out, "{name}");
        }
        let digit =
            |bit| if (label.open >> bit) & 1 == 1 { '-' } else { char::from(b'0' + u8::from(label.value.bit(bit))) };
        write!(self.out, "\"{}\"", String::from_iter((0..ty.width()).rev().map(digit)));
    }
}
