//! Restates the memories that firtool would build into another circuit than ours.

use std::borrow::Cow;

use hdl_core::ir::{
    BinaryOp, Circuit, ExprId, ExprKind, Locator, Memory, MemoryId, MemoryPort, MemoryWrite, Module, Name,
    ReadUnderWrite, Register, Signal, SignalId, SignalKind, Statement, Type, UnaryOp,
};

use super::drivers::Drivers;

pub fn restate_memories(circuit: &Circuit) -> Cow<'_, Circuit> {
    let mut restated = Cow::Borrowed(circuit);
    for (owner, module) in circuit.modules.iter().filter(|(_, module)| !module.memories.is_empty()) {
        let drivers = Drivers::new(module);
        for (id, memory) in module.memories.iter().filter(|(_, memory)| memory.width() > 0) {
            let holds_word = |port: &MemoryPort| {
                port.read.is_some() && !memory.read_holds_address(port, |clock| drivers.origin(clock))
            };
            let spells_out_reads = memory.synchronous && memory.ports.iter().any(holds_word);
            let masks = memory.ports.iter().filter_map(|port| Some(port.write?.mask));
            let exposed = Vec::from_iter(masks.filter(|&mask| memory.lanes.len() > 1 && !drivers.is_hidden(mask)));
            if !spells_out_reads && exposed.is_empty() {
                continue;
            }
            let mut editor = Editor { module: &mut restated.to_mut().modules[owner], id, memory };
            let mut ports = Vec::new();
            for original in &memory.ports {
                let mut port = Some(*original);
                if spells_out_reads && let Some(data) = original.read {
                    let (reader, writer) = editor.spell_out_read(*original, data, holds_word(original));
                    ports.push(reader);
                    port = writer;
                }
                if let Some(port) = &mut port
                    && let Some(write) = port.write.as_mut().filter(|write| exposed.contains(&write.mask))
                {
                    write.mask = editor.hide_mask(*original, write.mask);
                }
                ports.extend(port);
            }
            let memory = &mut editor.module.memories[id];
            memory.ports = ports;
            if spells_out_reads {
                (memory.synchronous, memory.read_under_write) = (false, ReadUnderWrite::Undefined);
            }
        }
    }
    restated
}

struct Editor<'a> {
    module: &'a mut Module,
    id: MemoryId,
    memory: &'a Memory,
}

impl Editor<'_> {
    /// firtool holds the address of every synchronous read, and so shows a later write. This read takes no cycle, and
    /// has a register of its own. Returns it, and what is left of the port.
    fn spell_out_read(
        &mut self,
        port: MemoryPort,
        data: SignalId,
        holds_word: bool,
    ) -> (MemoryPort, Option<MemoryPort>) {
        let clock = self.detach(port, port.clock, "clk");
        let address = self.detach(port, port.address, "addr");
        let enable = self.detach(port, port.enable, "en");
        let mode = port.write.and_then(|write| write.mode).map(|mode| self.detach(port, mode, "wmode"));
        let reads = mode.map_or(enable, |mode| {
            let reading = self.bit(ExprKind::Unary(UnaryOp::Not, mode));
            self.bit(ExprKind::Binary(BinaryOp::And, enable, reading))
        });

        let register = SignalKind::Register(self.module.registers.push(Register::new(clock, None)));
        let (mut word, mut read_address) = (data, address);
        let (sink, value) = if holds_word {
            word = self.module.signals.push(self.module.signals[data]);
            self.module.signals[data] = self.signal(port, "data", self.module.signals[data].ty, register);
            (self.read(data), self.read(word))
        } else {
            let held = self.signal(port, "addr_held", self.module.exprs[address].ty, register);
            let held = self.module.signals.push(held);
            read_address = self.read(held);
            (read_address, address)
        };
        let locator = self.memory.locator;
        let load = Statement::Connect { sink, value, locator };
        self.module.body.extend([Statement::When { condition: reads, locator }, load, Statement::End]);

        let always = self.bit(ExprKind::Constant(true.into()));
        let [clock_pin, address_pin, enable_pin] = [clock, read_address, always].map(|value| self.pin(value));
        let name = if port.write.is_some() { Name::new(&format!("{}_read", port.name)) } else { port.name };
        let reader = MemoryPort {
            name,
            clock: clock_pin,
            address: address_pin,
            enable: enable_pin,
            read: Some(word),
            write: None,
        };
        let writer = port.write.map(|write| {
            let enable = mode.map_or(enable, |mode| self.bit(ExprKind::Binary(BinaryOp::And, enable, mode)));
            let [clock, address, enable] = [clock, address, enable].map(|value| self.pin(value));
            MemoryPort { clock, address, enable, read: None, write: Some(MemoryWrite { mode: None, ..write }), ..port }
        });
        (reader, writer)
    }

    /// firtool drops the masks of all ports if it finds one to be all ones or all zeros. It cannot see through a wire
    /// that is don't-touch. Returns the new input of the memory.
    fn hide_mask(&mut self, port: MemoryPort, mask: SignalId) -> SignalId {
        let value = self.detach(port, mask, "mask");
        self.module.signals[mask].keep = true;
        self.pin(value)
    }

    fn signal(&self, port: MemoryPort, role: &str, ty: Type, kind: SignalKind) -> Signal {
        let name = Name::new(&format!("{}_{}_{role}", self.memory.name, port.name));
        Signal::new(Some(name), ty, kind, self.memory.locator)
    }

    /// Turns an input of the memory into a wire with the same drivers.
    fn detach(&mut self, port: MemoryPort, pin: SignalId, role: &str) -> ExprId {
        self.module.signals[pin] = self.signal(port, role, self.module.signals[pin].ty, SignalKind::Wire);
        self.read(pin)
    }

    /// A new input of the memory.
    fn pin(&mut self, value: ExprId) -> SignalId {
        let ty = self.module.exprs[value].ty;
        let signal =
            self.module.signals.push(Signal::new(None, ty, SignalKind::MemoryInput(self.id), Locator::UNKNOWN));
        let sink = self.read(signal);
        self.module.body.push(Statement::Connect { sink, value, locator: self.memory.locator });
        signal
    }

    fn read(&mut self, signal: SignalId) -> ExprId {
        self.module.exprs.push(ExprKind::Signal(signal), self.module.signals[signal].ty)
    }

    fn bit(&mut self, kind: ExprKind) -> ExprId {
        self.module.exprs.push(kind, Type::BOOL)
    }
}
