//! Builds what happens at clock edges: registers, memory ports and effects. The logic follows from their needs.

use hdl_core::ir::{Check, EffectId, EffectKind, MemoryId, MemoryPort, Piece, Sign, SignalId, SignalKind, Statement};

use super::enables::find_enables;
use super::flatten::{Flattener, Request, reading_port};
use super::graph::NodeId;
use super::hierarchy::Hierarchy;
use super::op::Op;
use super::parts::{Domain, Effect, External, Netlist, Register, Words, Write};
use super::place::InstanceIndex;

pub fn flatten(hierarchy: &Hierarchy, request: &Request) -> Netlist {
    let mut flattener = Flattener::new(hierarchy, &request.forced);
    for instance in 0..hierarchy.instances.len() as InstanceIndex {
        let module = hierarchy.module(instance);
        for statement in &module.body {
            if let Statement::Effect(effect) = *statement {
                flattener.effect(instance, effect);
            }
        }
        for (id, memory) in &module.memories {
            memory.ports.iter().for_each(|port| flattener.write(instance, id, port));
        }
        if module.external.is_some() {
            let ports = module.ports.iter().map(|&port| flattener.external_port(instance, port)).collect();
            flattener.netlist.externals.push(External { instance, ports });
        }
        flattener.finish_state();
    }
    for &(instance, signal) in &request.observed {
        let words = flattener.signal(instance, signal);
        flattener.netlist.observed.push(words);
    }
    flattener.finish_state();
    find_enables(&mut flattener.netlist);
    flattener.netlist.graph.seal();
    flattener.netlist
}

impl Flattener<'_> {
    fn finish_state(&mut self) {
        while let Some((instance, signal)) = self.unfinished.pop() {
            let module = self.hierarchy.module(instance);
            match module.signals[signal].kind {
                SignalKind::Register(id) => self.register(instance, signal, module.registers[id]),
                SignalKind::MemoryOutput(id) => {
                    self.synchronous_read(instance, id, reading_port(&module.memories[id], signal), signal);
                }
                _ => {}
            }
        }
    }

    /// A model writes the state of an output, which lies behind any switch that forces it.
    fn external_port(&mut self, instance: InstanceIndex, port: SignalId) -> Words {
        let signal = self.hierarchy.module(instance).signals[port];
        let is_driven = signal.kind == SignalKind::Output && !signal.ty.is_analog();
        if is_driven { self.state(instance, port) } else { self.signal(instance, port) }
    }

    fn update(&mut self, domain: Domain, instance: InstanceIndex, signal: SignalId, next: Words) {
        let domain = self.domain(domain);
        for (next, slot) in next.into_iter().zip(self.hierarchy.slot(instance, signal)..) {
            self.netlist.registers.push(Register { domain, slot, enable: None, next });
        }
    }

    fn register(&mut self, instance: InstanceIndex, signal: SignalId, register: hdl_core::ir::Register) {
        let mut domain = Domain { clock: self.expr(instance, register.clock)[0], reset: None };
        let mut next = match self.hierarchy.outline(instance).drivers[signal] {
            Some(driver) => self.expr(instance, driver),
            None => self.state(instance, signal),
        };
        if let Some(reset) = register.reset {
            let (condition, value) = (self.expr(instance, reset.condition)[0], self.expr(instance, reset.value));
            next = self.graph().mux_words(condition, &value, &next);
            domain.reset = reset.asynchronous.then_some(condition);
        }
        self.update(domain, instance, signal, next);
    }

    /// The port's domain, and whether it is enabled to write, or else to read.
    fn access(&mut self, instance: InstanceIndex, port: &MemoryPort, writing: bool) -> (Domain, NodeId) {
        let [clock, mut enable] = [port.clock, port.enable].map(|signal| self.signal(instance, signal)[0]);
        if let Some(mode) = port.write.and_then(|write| write.mode) {
            let mode = self.signal(instance, mode)[0];
            let chosen = if writing { mode } else { self.graph().not(mode, 1) };
            enable = self.graph().bitwise(Op::And, enable, chosen);
        }
        (Domain { clock, reset: None }, enable)
    }

    fn synchronous_read(&mut self, instance: InstanceIndex, id: MemoryId, port: &MemoryPort, data: SignalId) {
        let ((domain, enable), address) = (self.access(instance, port, false), self.signal(instance, port.address));
        let (held, new) = match self.hierarchy.read_holds_address(instance, id, port) {
            true => (port.address, address),
            false => (data, self.entry(instance, id, &address)),
        };
        let old = self.state(instance, held);
        let next = self.graph().mux_words(enable, &new, &old);
        self.update(domain, instance, held, next);
        if self.hierarchy.module(instance).memories[id].idle_reads_are_unknown {
            self.update(domain, instance, port.enable, vec![enable]);
        }
    }

    fn write(&mut self, instance: InstanceIndex, id: MemoryId, port: &MemoryPort) {
        let Some(write) = port.write else { return };
        let (domain, enable) = self.access(instance, port, true);
        let [address, data, lanes] = [port.address, write.data, write.mask].map(|signal| self.signal(instance, signal));
        let (mut mask, mut filled) = (Words::new(), 0);
        for (&width, lane) in self.hierarchy.module(instance).memories[id].lanes.iter().zip(0..) {
            let chosen = self.graph().slice_words(&lanes, lane, 1);
            let bits = self.graph().extend(Sign::Signed, &chosen, 1, width);
            self.graph().append(&mut mask, filled, &bits, width);
            filled += width;
        }
        let (domain, memory) = (self.domain(domain), self.hierarchy.memory(instance, id));
        self.netlist.writes.push(Write { domain, enable, memory, address: address[0], data, mask });
    }

    fn effect(&mut self, instance: InstanceIndex, source: EffectId) {
        let effect = &self.hierarchy.module(instance).effects[source];
        let [clock, mut fires] = [effect.clock, effect.enable].map(|expr| self.expr(instance, expr)[0]);
        let clock = self.hierarchy.borrowed_clock(instance).map_or(clock, |clock| self.signal(0, clock)[0]);
        if let EffectKind::Check(check, bit) = effect.kind {
            let bit = self.expr(instance, bit)[0];
            let reported = if check == Check::Cover { bit } else { self.graph().not(bit, 1) };
            fires = self.graph().bitwise(Op::And, fires, reported);
        }
        let values = effect.text.iter().filter_map(|piece| match *piece {
            Piece::Value { value, .. } => Some(self.expr(instance, value)),
            _ => None,
        });
        let (values, domain) = (values.collect(), self.domain(Domain { clock, reset: None }));
        self.netlist.effects.push(Effect { domain, fires, instance, source, values });
    }
}
