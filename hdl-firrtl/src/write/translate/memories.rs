//! A memory's lanes become the leaves of its data type, so that each has a bit of the mask.

use hdl_compiler::annotations::{Entity, in_firrtl};
use hdl_core::ir::{Locator, Memory, MemoryId, MemoryPort, Name, SignalId, Type};

use super::Translator;
use crate::packing::leaves_from_bit_0;
use crate::write::body::Kind;
use crate::write::spelling::is_spellable;
use crate::write::terms::{Op, TermId};
use crate::write::types;

impl Translator<'_> {
    pub(super) fn dissolve_lane_wires(&mut self) {
        let mut wires = Vec::from_iter(self.lane_wires.clone());
        wires.sort_unstable();
        for (pin, (wire, memory)) in wires {
            self.memory(memory);
            let (word, mut lanes) = (self.signal(pin), Vec::new());
            let mut pending = vec![word];
            while let Some(part) = pending.pop() {
                let term = &self.body.terms[part];
                if term.op == Op::Cat { pending.extend(&term.operands) } else { lanes.push(part) }
            }
            let ty = self.types.plain(self.module.signals[wire].ty);
            let mut leaves = lanes.clone();
            leaves_from_bit_0(ty).into_iter().zip(lanes).for_each(|((leaf, _), lane)| leaves[leaf as usize] = lane);
            self.signals[wire] = Some(self.body.terms.group(&leaves, ty));
        }
    }

    pub(super) fn memory(&mut self, id: MemoryId) -> TermId {
        if let Some(term) = self.memories[id] {
            return term;
        }
        let memory = &self.module.memories[id];
        let ports = in_order_of_name(split_ports(memory));
        let pins = Vec::from_iter(ports.iter().map(|port| self.pins(memory, port)));
        let port_type = |pins: &[Pin]| types::bundle(pins.iter().map(|pin| (pin.name.into(), pin.ty, pin.is_read)));
        let fields = ports.iter().zip(&pins).map(|(port, pins)| (port.name, port_type(pins), true));
        let term = self.body.declare(Kind::Memory(id), Some(memory.name), memory.locator, &[], types::bundle(fields));
        self.memories[id] = Some(term);
        self.annotate(term, in_firrtl(self.module, Entity::Memory(id)));
        let is_shared = ports.len() > memory.ports.len();
        for (port, pins) in (0..).zip(&pins) {
            let port = self.body.terms.member(term, port);
            for (position, pin) in (0..).zip(pins) {
                let field = self.body.terms.member(port, position);
                self.bind(pin.signal, field, memory.locator, is_shared);
            }
        }
        term
    }

    /// FIRRTL cannot read what a memory is given, so a signal that is read, or that two ports share, is a wire.
    fn bind(&mut self, id: SignalId, field: TermId, locator: Locator, is_shared: bool) {
        let mut leaves = Vec::new();
        self.body.terms.leaves(field, &mut leaves);
        let order = leaves_from_bit_0(self.body.terms[field].ty);
        let mut lanes = Vec::from_iter(order.into_iter().map(|(leaf, _)| leaves[leaf as usize]));
        let signal = &self.module.signals[id];
        if !signal.kind.is_sink() || !(is_shared || self.read.contains(id)) {
            lanes.reverse();
            self.signals[id] = Some(self.body.terms.cat(&lanes));
            return;
        }
        let ty = if lanes.len() == 1 { self.body.terms[lanes[0]].ty } else { Type::uint(signal.ty.width()) };
        let wire = self.signals[id].unwrap_or_else(|| self.wire(None, ty, signal.locator));
        self.signals[id] = Some(wire);
        let mut low = 0;
        for lane in lanes {
            let width = self.body.terms.width(lane);
            let bits = self.body.terms.bits(wire, low, width);
            self.fill(lane, bits, locator);
            low += width;
        }
    }

    fn pins(&self, memory: &Memory, port: &MemoryPort) -> Vec<Pin> {
        let (word, mask) = (types::of_lanes(&memory.lanes, Type::uint), types::of_lanes(&memory.lanes, |_| Type::BOOL));
        let pin = |name, signal, ty| Pin { name, signal, ty, is_read: Some(signal) == port.read };
        let address = Type::uint(self.module.signals[port.address].ty.width());
        let names = if port.read.is_some() && port.write.is_some() {
            ["rdata", "wdata", "wmask"]
        } else {
            ["data", "data", "mask"]
        };
        let mut pins = vec![
            pin("addr", port.address, address),
            pin("en", port.enable, Type::BOOL),
            pin("clk", port.clock, Type::CLOCK),
        ];
        pins.extend(port.read.map(|data| pin(names[0], data, word)));
        if let Some(write) = port.write {
            pins.extend(write.mode.map(|mode| pin("wmode", mode, Type::BOOL)));
            pins.extend([pin(names[1], write.data, word), pin(names[2], write.mask, mask)]);
        }
        pins
    }
}

/// A field of a memory's port.
struct Pin {
    name: &'static str,
    signal: SignalId,
    ty: Type,
    is_read: bool,
}

/// Of two writes to one word, the later port wins here, and in FIRRTL compilers the one whose name sorts first.
/// Where those differ, the names get numbers.
fn in_order_of_name(mut ports: Vec<MemoryPort>) -> Vec<MemoryPort> {
    let digits = ports.len().to_string().len();
    let writers = Vec::from_iter(ports.iter_mut().rev().filter(|port| port.write.is_some()));
    if !writers.is_sorted_by(|winner, loser| winner.name < loser.name)
        || writers.iter().any(|it| !is_spellable(it.name.as_str()))
    {
        for (rank, port) in writers.into_iter().enumerate() {
            port.name = Name::new(&format!("w{rank:0digits$}_{}", port.name));
        }
    }
    ports.sort_by_key(|port| port.name);
    ports
}

/// FIRRTL has no port that reads and writes in one cycle, so that is two.
fn split_ports(memory: &Memory) -> Vec<MemoryPort> {
    let split = |&port: &MemoryPort| match port.write {
        Some(write) if port.read.is_some() && write.mode.is_none() => {
            let name = Name::new(&format!("{}_write", port.name));
            vec![MemoryPort { write: None, ..port }, MemoryPort { name, read: None, ..port }]
        }
        _ => vec![port],
    };
    memory.ports.iter().flat_map(split).collect()
}
