//! `always` blocks and what is in them.

use super::printer::Printer;
use crate::text::plan::{Block, Case, If, Label, NodeId, Process, Statement};

/// Patterns wider than this stand one under another, and are parted into fields.
const MAX_SHORT_PATTERN: u32 = 12;
const MIN_FIELD: u32 = 3;

/// What stands before and after the target of an assignment.
#[derive(Clone, Copy)]
pub struct Operator {
    pub keyword: &'static str,
    pub symbol: &'static str,
}

pub const CONTINUOUS: Operator = Operator { keyword: "assign ", symbol: " =" };
pub const BLOCKING: Operator = Operator { keyword: "", symbol: " =" };
const NONBLOCKING: Operator = Operator { keyword: "", symbol: " <=" };

impl Printer<'_> {
    pub fn combinational(&mut self, block: &Block) {
        self.out.push(if self.system.is_some() { "always_comb begin" } else { "always @* begin" }).end();
        self.body(block, BLOCKING);
        self.out.push("end").end();
    }

    pub fn process(&mut self, process: &Process) {
        self.clocked("always", process);
    }

    /// A process that alone writes what it writes.
    pub fn register_process(&mut self, process: &Process) {
        self.clocked(if self.system.is_some() { "always_ff" } else { "always" }, process);
    }

    fn clocked(&mut self, keyword: &str, process: &Process) {
        self.out.separate();
        self.out.push(keyword).push(" @(");
        self.edge(process.trigger.clock);
        if let Some((reset, branch)) = process.asynchronous_reset() {
            self.out.push(" or ");
            self.edge(reset);
            self.out.push(") begin").end();
            self.out.indent();
            self.reset_test(reset);
            self.branches(branch, NONBLOCKING);
            self.out.outdent();
        } else {
            self.out.push(") begin").end();
            self.body(&process.body, NONBLOCKING);
        }
        self.out.push("end").end();
    }

    pub fn edge(&mut self, rising: NodeId) {
        let (source, falls) = self.plan.graph.edge_source(rising);
        self.out.push(if falls { "negedge " } else { "posedge " });
        self.name(source);
    }

    /// A reset that acts from the start has no edge, but hardware obeys it all the same.
    pub fn reset_at_start(&mut self, process: &Process) {
        let Some((reset, branch)) = process.asynchronous_reset() else { return };
        self.out.separate();
        self.out.comment("A reset that acts from the start has no edge.");
        self.out.push("initial ");
        self.reset_test(reset);
        self.body(&branch.then, BLOCKING);
        self.out.push("end").end();
    }

    /// By name even for a constant: synthesis matches it with the edge.
    fn reset_test(&mut self, reset: NodeId) {
        let (source, is_low) = self.plan.graph.edge_source(reset);
        self.out.push(if is_low { "if (!" } else { "if (" });
        self.name(source);
        self.out.push(") begin").end();
    }

    pub fn body(&mut self, block: &Block, assignment: Operator) {
        self.out.indent();
        self.statements(block, assignment);
        self.out.outdent();
    }

    fn statements(&mut self, block: &[Statement], assignment: Operator) {
        match self.system {
            Some(system) => self.typed_statements(system, block, assignment),
            None => block.iter().for_each(|statement| self.statement(statement, assignment)),
        }
    }

    pub fn statement(&mut self, statement: &Statement, assignment: Operator) {
        match statement {
            &Statement::Assign { net, value, locator } => {
                self.net(net).push(assignment.symbol).opening();
                self.driver(net, value);
                self.out.push(";").end_at(locator);
            }
            Statement::Store { memory, address, bits, value, locator } => {
                self.out.push(&self.plan.names.memories[*memory]);
                self.index(*address);
                if let Some(bits) = bits {
                    self.bits(bits.start, bits.end - bits.start);
                }
                self.out.push(assignment.symbol).opening();
                self.assigned(*value);
                self.out.push(";").end_at(*locator);
            }
            Statement::If(branch) => {
                self.test(branch);
                self.branches(branch, assignment);
            }
            Statement::Case(case) => self.case(case, assignment),
            Statement::Print { text, locator } => self.print(text, *locator),
            &Statement::Stop { code, locator } => {
                self.out.push(if code == 0 { "$finish;" } else { "$fatal;" }).end_at(locator)
            }
        }
    }

    fn test(&mut self, branch: &If) {
        self.out.push("if (");
        self.sampled(|this| this.terms(&Vec::from_iter(branch.all_terms()), branch.join));
        self.out.push(") begin").end_at(branch.locator);
    }

    pub fn sampled(&mut self, write: impl FnOnce(&mut Self)) {
        self.out.push(if self.samples { "$sampled(" } else { "" });
        write(self);
        self.out.push(if self.samples { ")" } else { "" });
    }

    fn branches(&mut self, mut branch: &If, assignment: Operator) {
        self.body(&branch.then, assignment);
        while let [Statement::If(next)] = &branch.otherwise[..] {
            self.out.push("end else ");
            self.test(next);
            self.body(&next.then, assignment);
            branch = next;
        }
        if !branch.otherwise.is_empty() {
            self.out.push("end else begin").end();
            self.body(&branch.otherwise, assignment);
        }
        self.out.push("end").end();
    }

    fn case(&mut self, case: &Case, assignment: Operator) {
        let (width, labels) = (case.ty.width(), case.arms.iter().flat_map(|arm| &arm.labels));
        let fields = labels.clone().any(|label| label.open != 0).then(|| field_starts(labels, width));
        let remaining = self.remaining_labels(case);
        self.out.push(if remaining.is_some() { "unique " } else { "" });
        self.out.push(if fields.is_some() { "casez (" } else { "case (" });
        self.value(case.selector);
        self.out.push(")").end_at(case.locator);
        self.out.indent();
        let arms = case.arms.iter().map(|arm| (&arm.labels, &arm.body));
        for (labels, body) in arms.chain(remaining.iter().filter(|it| !it.is_empty()).map(|it| (it, &case.default))) {
            for (position, &label) in labels.iter().enumerate() {
                match position {
                    0 => {}
                    _ if fields.is_some() && width > MAX_SHORT_PATTERN => self.out.push(",").end(),
                    _ => _ = self.out.push(",").gap(0),
                }
                let is_variant = label.open == 0 && self.variant(case.ty, label.value).is_some();
                match fields {
                    Some(fields) if !is_variant => self.pattern(label, width, fields),
                    _ => self.label(case.ty, label.value),
                }
            }
            self.arm(body, assignment);
        }
        if remaining.is_none() {
            self.out.push("default");
            self.arm(&case.default, assignment);
        }
        self.out.outdent();
        self.out.push("endcase").end();
    }

    fn pattern(&mut self, label: Label, width: u32, field_starts: u64) {
        self.out.number(width.into()).push("'b");
        for bit in (0..width).rev() {
            let digit = if label.value.bit(bit) { "1" } else { "0" };
            self.out.push(if (label.open >> bit) & 1 == 1 { "?" } else { digit });
            self.out.push(if (field_starts >> bit) & 1 == 1 { "_" } else { "" });
        }
    }

    fn arm(&mut self, body: &Block, assignment: Operator) {
        self.out.push(": ");
        match &body[..] {
            [] => self.out.push(";").end(),
            [Statement::Assign { .. }] => self.statements(body, assignment),
            _ if self.system.is_some_and(|system| self.is_one_assignment(system, body)) => {
                self.statements(body, assignment)
            }
            _ => {
                self.out.push("begin").end();
                self.body(body, assignment);
                self.out.push("end").end();
            }
        }
    }
}

/// The bits at which some pattern opens or closes.
fn field_starts<'a>(labels: impl Iterator<Item = &'a Label>, width: u32) -> u64 {
    let edges = labels.fold(0, |edges, label| edges | (label.open ^ (label.open << 1)));
    let (mut starts, mut last) = (0, 0);
    for bit in (0..=width.saturating_sub(MIN_FIELD)).filter(|bit| width > MAX_SHORT_PATTERN && (edges >> bit) & 1 == 1)
    {
        if bit >= last + MIN_FIELD {
            (starts, last) = (starts | (1 << bit), bit);
        }
    }
    starts
}
