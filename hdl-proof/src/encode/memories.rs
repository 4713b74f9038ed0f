//! Memories as arrays. A read gives any value wherever the language allows that, whatever our Verilog would give.

use std::collections::BTreeMap;

use hdl_core::ir::{
    BinaryOp, Constant, Memory, MemoryId, MemoryPort, Module, ReadUnderWrite, Sign, SignalId, SignalKind,
    first_contents,
};
use hdl_core::report::{Diagnostic, Result};
use hdl_sim::flat::{InstanceIndex, Place, reading_port};

use super::operators::select;
use super::{Encoder, Unfinished};
use crate::system::Read;
use crate::terms::{Sort, Term};

pub(super) enum Storage {
    Array(Term),
    /// The words of a ROM. Unlike an array's, they are known in the middle of an induction.
    Table(Vec<Term>),
}

/// What a port writes in this step.
struct Write {
    /// Whether it writes, with its clock's tick in it.
    happens: Term,
    address: Term,
    data: Term,
    mask: Term,
}

fn port_of(module: &Module, data: SignalId) -> (MemoryId, &Memory, &MemoryPort) {
    let SignalKind::MemoryOutput(id) = module.signals[data].kind else { unreachable!("it is what a memory reads") };
    (id, &module.memories[id], reading_port(&module.memories[id], data))
}

/// The signals that `data` follows within a step.
pub(super) fn immediate_sources(module: &Module, data: SignalId) -> Vec<SignalId> {
    let (_, memory, port) = port_of(module, data);
    let sources = [port.address, port.enable].into_iter().chain(port.write.and_then(|write| write.mode));
    sources.filter(|_| !memory.synchronous).collect()
}

fn contents(memory: &Memory) -> Result<BTreeMap<u64, Constant>> {
    let error = |why: String| Diagnostic::error(why).at(memory.locator, "the file is for this memory");
    Ok(first_contents(memory).map_err(error)?.iter().map(|(at, word)| (*at, Constant::from_biguint(word))).collect())
}

impl Encoder<'_> {
    pub(super) fn read(&mut self, place @ (instance, data): Place) -> Result<Term> {
        let module = self.hierarchy.module(instance);
        let (id, memory, port) = port_of(module, data);
        let (word, is_open) = if memory.synchronous {
            let holds_address = self.hierarchy.read_holds_address(instance, id, port);
            let signal = if holds_address { port.address } else { data };
            let name = self.path(instance, format_args!("{}.{}", memory.name, port.name));
            let (held_state, held) = self.state(format!("{name}$held"), Sort::Bits(module.signals[signal].ty.width()));
            let (open_state, was_open) = self.state(format!("{name}$open"), Sort::Bits(1));
            self.unfinished.push(Unfinished::Read(place, held_state, open_state));
            let high = self.terms().number(1, 1);
            self.system.origins.registers.extend([((instance, signal), held), ((instance, port.enable), high)]);
            if holds_address { self.word(instance, id, held, was_open)? } else { (held, was_open) }
        } else {
            let (address, is_reading) = (self.signal(instance, port.address)?, self.is_enabled(instance, port, false)?);
            let is_idle = self.terms().not(is_reading);
            self.word(instance, id, address, is_idle)?
        };
        let what = format!("a read of `{}` that may give any value", self.path(instance, memory.name));
        Ok(self.unless_open(word, is_open, Some(place), (what, module.signals[data].locator.or(memory.locator))))
    }

    /// Whether the port is enabled to write, or else to read.
    fn is_enabled(&mut self, instance: InstanceIndex, port: &MemoryPort, to_write: bool) -> Result<Term> {
        let enable = self.signal(instance, port.enable)?;
        let Some(mode) = port.write.and_then(|write| write.mode) else { return Ok(enable) };
        let mode = self.signal(instance, mode)?;
        let is_chosen = self.terms().compare(BinaryOp::Eq, mode, to_write.into());
        Ok(self.terms().all([enable, is_chosen]))
    }

    fn port_ticks(&mut self, instance: InstanceIndex, memory: &Memory, port: &MemoryPort) -> Result<Term> {
        let locator = self.hierarchy.module(instance).signals[port.clock].locator.or(memory.locator);
        let clock = self.signal(instance, port.clock)?;
        self.ticks(clock, &format!("a port of `{}`", self.path(instance, memory.name)), locator)
    }

    /// The word at `address`, and whether it is open: if `is_open`, or if there is no such word.
    fn word(&mut self, instance: InstanceIndex, id: MemoryId, address: Term, is_open: Term) -> Result<(Term, Term)> {
        let (memory, width) = (self.hierarchy.memory(instance, id), self.terms().width(address));
        if !self.storage.contains_key(&memory) {
            let storage = self.allocate(instance, id, width)?;
            self.storage.insert(memory, storage);
        }
        let terms = &mut self.system.terms;
        let word = match self.storage[&memory] {
            Storage::Table(ref words) => select(terms, address, words),
            Storage::Array(array) => {
                self.system.origins.reads.push(Read { memory, array, address });
                terms.read(array, address)
            }
        };
        let last = Constant::from_u64(self.hierarchy.module(instance).memories[id].depth - 1);
        let has_gap = last != Constant::ones(width);
        let is_beyond = has_gap.then(|| terms.compare(BinaryOp::Gt(Sign::Unsigned), address, last));
        Ok((word, terms.any(is_beyond.into_iter().chain([is_open]))))
    }

    fn allocate(&mut self, instance: InstanceIndex, id: MemoryId, address_width: u32) -> Result<Storage> {
        let memory = &self.hierarchy.module(instance).memories[id];
        let (contents, is_written) = (contents(memory)?, memory.ports.iter().any(|port| port.write.is_some()));
        if !is_written && contents.len() as u64 == memory.depth {
            return Ok(Storage::Table(
                contents.values().map(|&it| self.terms().constant(it, memory.width())).collect(),
            ));
        }
        let sort = Sort::Array { address: address_width, word: memory.width() };
        let (state, array) = self.state(self.path(instance, memory.name), sort);
        self.unfinished.push(Unfinished::Memory(instance, id, state));
        let conditions = if is_written { &mut self.system.initial } else { &mut self.system.constraints };
        for (&address, &value) in &contents {
            let address = self.system.terms.number(address, address_width);
            let word = self.system.terms.read(array, address);
            conditions.push(self.system.terms.compare(BinaryOp::Eq, word, value));
        }
        self.system.states[state].contents = contents;
        Ok(Storage::Array(array))
    }

    fn writes(&mut self, instance: InstanceIndex, memory: &Memory) -> Result<Vec<Write>> {
        let ports = memory.ports.iter().filter_map(|port| Some((port, port.write?)));
        let writes = ports.map(|(port, write)| {
            let conditions = [self.port_ticks(instance, memory, port)?, self.is_enabled(instance, port, true)?];
            let [address, data, mask] = [port.address, write.data, write.mask].map(|it| self.signal(instance, it));
            Ok(Write { happens: self.terms().all(conditions), address: address?, data: data?, mask: mask? })
        });
        writes.collect()
    }

    pub(super) fn finish_memory(&mut self, instance: InstanceIndex, id: MemoryId, state: usize) -> Result<()> {
        let (memory, mut array) = (&self.hierarchy.module(instance).memories[id], self.system.states[state].term);
        // A write beyond the last word does no harm, since no read shows it.
        for Write { happens, address, data, mask } in self.writes(instance, memory)? {
            let terms = self.terms();
            let (before, mut lanes, mut low) = (terms.read(array, address), Vec::new(), 0);
            for (&width, lane) in memory.lanes.iter().zip(0..) {
                let is_chosen = terms.slice(mask, lane, 1);
                let (is_written, [new, old]) =
                    (terms.all([happens, is_chosen]), [data, before].map(|word| terms.slice(word, low, width)));
                lanes.push(terms.choice(is_written, new, old));
                low += width;
            }
            lanes.reverse();
            let word = terms.concat(&lanes);
            array = terms.write(array, address, word);
        }
        self.system.states[state].next = array;
        Ok(())
    }

    pub(super) fn finish_read(&mut self, (instance, data): Place, held_state: usize, open_state: usize) -> Result<()> {
        let (id, memory, port) = port_of(self.hierarchy.module(instance), data);
        let (address, is_reading) = (self.signal(instance, port.address)?, self.is_enabled(instance, port, false)?);
        let mut reasons = vec![self.terms().not(is_reading)];
        if memory.read_under_write == ReadUnderWrite::Undefined {
            for write in self.writes(instance, memory)? {
                let is_same = self.terms().binary(BinaryOp::Eq, write.address, address);
                let has_lanes = self.terms().compare(BinaryOp::Ne, write.mask, Constant::ZERO);
                reasons.push(self.terms().all([write.happens, is_same, has_lanes]));
            }
        }
        let is_open = self.terms().any(reasons);
        let (held, is_open) = match self.hierarchy.read_holds_address(instance, id, port) {
            true => (address, is_open),
            false => self.word(instance, id, address, is_open)?,
        };
        let ticks = self.port_ticks(instance, memory, port)?;
        for (state, next) in [(held_state, held), (open_state, is_open)] {
            let state = &mut self.system.states[state];
            state.next = self.system.terms.choice(ticks, next, state.term);
        }
        Ok(())
    }
}
