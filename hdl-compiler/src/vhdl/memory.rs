//! Memories, as signals of an array type.

use std::collections::BTreeMap;
use std::ops::Range;

use hdl_core::ir::{Constant, Locator, MemoryId, Type, first_contents};
use hdl_core::report::Diagnostic;

use super::kind::Kind;
use super::literal;
use super::place::Place;
use super::printer::Printer;
use crate::text::plan::{NodeId, Statement};

impl Printer<'_> {
    pub fn declare_memory(&mut self, id: MemoryId) {
        let (memory, name) = (&self.plan.module.memories[id], &self.plan.names.memories[id]);
        let (array, kind) = (self.namespace.invent(&format!("{name}_type")), Kind::of(Type::uint(memory.width())));
        if i32::try_from(memory.depth).is_err() {
            let error = Diagnostic::error(format!("`{}` is too deep for VHDL", memory.name));
            let error = error.at(memory.locator, format!("this has {} words", memory.depth));
            self.errors.push(error.note(format!("an array has at most {} elements", i32::MAX)));
        }
        let words = first_contents(memory).unwrap_or_else(|why| {
            let error = Diagnostic::error(why).at(memory.locator, "the file is for this memory");
            self.errors.push(error.note("VHDL has no `$readmemh`, so the words are read now and written into it"));
            Vec::new()
        });
        let words = BTreeMap::from_iter(words.iter().map(|(address, word)| (address, Constant::from_biguint(word))));
        self.out.separate();
        write!(self.out, "type {array} is array (0 to {}) of {};", memory.depth - 1, kind.subtype(memory.width()));
        self.out.end();
        write!(self.out, "signal {name} : {array}");
        if words.is_empty() {
            return self.out.push(";").end_at(memory.locator);
        }
        self.out.push(" := (").end_at(memory.locator);
        self.indented(|printer| {
            let word = |(address, &word)| format!("{address} => {}", literal::bits(word, kind, memory.width(), true));
            let rest = (words.len() < memory.depth as usize).then(|| format!("others => {}", kind.filled('U')));
            let mut choices = words.iter().map(word).chain(rest).peekable();
            while let Some(choice) = choices.next() {
                let next = choices.peek().map(String::len);
                printer.out.push(&choice).push(if next.is_some() { "," } else { "" });
                match next {
                    Some(length) if printer.out.column() + length < MAX_ROW => _ = printer.out.push(" "),
                    _ => printer.out.end(),
                }
            }
        });
        self.out.push(");").end();
    }

    pub fn memory_ports(&mut self, id: MemoryId) {
        let accesses = &self.plan.memories[id];
        // Each process that assigns a signal drives all of it, so the writes of every clock share one.
        let (writers, readers): (Vec<_>, Vec<_>) = accesses.processes.iter().partition(|it| it.body.iter().any(stores));
        if !writers.is_empty() {
            self.clocked(&writers, None);
        }
        readers.into_iter().for_each(|process| self.process(process));
        accesses.reads.iter().for_each(|&net| self.drive(net));
    }

    /// The depth, if `address` can lie beyond it.
    fn bound(&self, memory: MemoryId, address: NodeId) -> Option<u64> {
        let (graph, depth) = (&self.plan.graph, self.plan.module.memories[memory].depth);
        (graph.value(address).is_none() && depth.ilog2() < graph.width(address)).then_some(depth)
    }

    pub fn word(&mut self, memory: MemoryId, address: NodeId, nesting: u32) {
        self.out.push(&self.plan.names.memories[memory]).push("(");
        match self.bound(memory, address) {
            Some(depth) => {
                self.helper("safe_index").push("(");
                self.value(address, Place::argument(Kind::Unsigned, nesting));
                self.out.push(", ").number(depth).push(")");
            }
            None => self.natural_number(address, nesting),
        }
        self.out.push(")");
    }

    pub fn store(&mut self, memory: MemoryId, address: NodeId, bits: Option<Range<u32>>, value: NodeId, at: Locator) {
        let write = |printer: &mut Self| {
            printer.out.push(&printer.plan.names.memories[memory]).push("(");
            printer.natural_number(address, 0);
            printer.out.push(")");
            bits.into_iter().for_each(|bits| printer.bits(bits.start, bits.end - bits.start));
            let kind = Kind::of(Type::uint(printer.plan.graph.width(value)));
            printer.waveforms(None, value, kind, printer.clocks.register_delay);
            printer.out.end_at(at);
        };
        let Some(depth) = self.bound(memory, address) else { return write(self) };
        self.out.push("if ");
        self.value(address, Place::argument(Kind::Unsigned, 0));
        self.out.push(" < ").number(depth).push(" then").end();
        self.indented(write);
        self.out.push("end if;").end();
    }
}

/// How many characters of contents stand on a line.
const MAX_ROW: usize = 92;

fn stores(statement: &Statement) -> bool {
    match statement {
        Statement::If(branch) => branch.then.iter().chain(&branch.otherwise).any(stores),
        _ => matches!(statement, Statement::Store { .. }),
    }
}
