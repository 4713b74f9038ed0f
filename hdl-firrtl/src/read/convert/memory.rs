//! Memories. The IR's hold flat words and take at most a cycle, so aggregates are packed and longer latencies become
//! registers.

use std::cmp::Reverse;

use hdl_core::ir::{
    self, BundleType, ExprId, ExprKind, Field, MAX_WIDTH, MemoryId, MemoryPort, MemoryWrite, Name, ReadUnderWrite,
    SignalId, SignalKind, Type, TypeKind,
};

use super::super::syntax::{Access, Memory, MemoryPorts, PortField, address_type};
use super::converter::Converter;
use super::value::{Flow, Home, Value};
use crate::packing::{leaves_from_bit_0, members_from_bit_0};

/// A memory whose ports are being added.
#[derive(Clone, Copy)]
pub struct Storage<'a> {
    pub id: MemoryId,
    pub memory: &'a Memory,
    pub data: Type,
    /// Whether each leaf of the data can be written alone.
    pub has_lanes: bool,
}

/// The signals of a port, with the types that FIRRTL gives them.
#[derive(Clone, Copy)]
pub struct Pins {
    pub address: ExprId,
    pub enable: ExprId,
    pub clock: ExprId,
    pub read: Option<ExprId>,
    pub data_and_mask: Option<(ExprId, ExprId)>,
    pub mode: Option<ExprId>,
}

impl<'a> Converter<'a> {
    pub fn memory(&mut self, name: Name, memory: &'a Memory) -> Option<Value<'a>> {
        let data = self.storable(&memory.data, "a memory")?;
        if data.width() > MAX_WIDTH {
            return self.fail(self.at, format!("the words of `{name}` are too wide: the limit is {MAX_WIDTH} bits"));
        }
        let (port_count, has_lanes) = match &memory.ports {
            MemoryPorts::Declared(ports) => (ports.len(), true),
            MemoryPorts::Accessors(all) => {
                (all.len(), all.iter().any(|&one| self.body.accessors[one as usize].writes_parts))
            }
        };
        let stages = u64::from(memory.read_latency + memory.write_latency);
        self.circuit.budget.spend(port_count as u64 * (u64::from(data.leaf_count()) + 4 * stages)).then_some(())?;
        let mut lanes = vec![data.width()];
        if has_lanes {
            lanes = leaves_from_bit_0(data).into_iter().map(|(_, width)| width).collect();
        }
        lanes.retain(|&width| width > 0);
        let mut words = ir::Memory::new(name, lanes, memory.depth, self.locator);
        (words.synchronous, words.read_under_write) = (memory.read_latency > 0, memory.read_under_write);
        words.idle_reads_are_unknown = true;
        let id = self.module.memories.push(words);
        let storage = Storage { id, memory, data, has_lanes };
        let value = match &memory.ports {
            MemoryPorts::Declared(ports) => {
                let ports = ports.iter().map(|&(name, access)| (name, true, self.port_bundle(storage, name, access)));
                let ports = ports.collect();
                self.bundle_of_parts(Flow::Source, ports)
            }
            MemoryPorts::Accessors(accessors) => {
                self.add_accessors(storage, accessors);
                Value::nothing(self.at)
            }
        };
        // Of two writes to one word, firtool keeps that of the port whose name comes first, and the IR the last.
        let ports = &mut self.module.memories[id].ports;
        if ports.iter().filter(|port| port.write.is_some()).count() > 1 {
            ports.sort_by_key(|port| port.write.map(|_| Reverse(port.name)));
        }
        Some(value)
    }

    fn port_bundle(&mut self, storage: Storage<'_>, name: Name, access: Access) -> Value<'a> {
        let (pins, mask) = (self.pipelined_port(storage, name, access), mask_type(storage.data));
        let fields = access.fields().filter_map(|(name, field)| {
            let expr = match field {
                PortField::Address => pins.address,
                PortField::Enable => pins.enable,
                PortField::Clock => pins.clock,
                PortField::ReadData => pins.read?,
                PortField::Mode => pins.mode?,
                PortField::WriteData => pins.data_and_mask?.0,
                PortField::Mask => pins.data_and_mask?.1,
            };
            let ty = field.pick(storage.memory.depth, |ty| ty, storage.data, mask);
            let flow = Flow::Sink.flipped_if(field.is_output());
            Some((Name::new(name), field.is_output(), Value::new(ty, Home::Expr(expr), flow, self.at)))
        });
        self.bundle_of_parts(Flow::Sink, fields.collect())
    }

    /// Each field has its name, whether it is flipped, and its value.
    fn bundle_of_parts(&mut self, flow: Flow, parts: Vec<(Name, bool, Value<'a>)>) -> Value<'a> {
        let field = |(name, flipped, value): (_, _, Value<'a>)| (Field::new(name, value.ty, flipped), value);
        let (fields, values) = parts.into_iter().map(field).unzip();
        self.parts(Type::bundle(BundleType::new(fields)), flow, values)
    }

    /// A port with any latencies. One that both reads and writes becomes two, since their delays differ.
    fn pipelined_port(&mut self, storage: Storage<'_>, name: Name, access: Access) -> Pins {
        let Memory { read_latency, write_latency, read_under_write, depth, .. } = *storage.memory;
        let (read_delay, write_delay) = (read_latency.saturating_sub(1), write_latency - 1);
        if (read_delay == 0 || !access.reads) && (write_delay == 0 || !access.writes) {
            return self.port(storage, name, access);
        }
        let prefix = format!("{}_{name}", self.module.memories[storage.id].name);
        let wire = |this: &mut Self, field: &str, ty| {
            this.signal(Some(Name::new(&format!("{prefix}_{field}_in"))), ty, SignalKind::Wire).1
        };
        let (address, enable) = (wire(self, "addr", address_type(depth)), wire(self, "en", Type::BOOL));
        let clock = wire(self, "clk", Type::CLOCK);
        let mode = (access.reads && access.writes).then(|| wire(self, "wmode", Type::BOOL));
        let pipe = |this: &mut Self, field: &str, value, delay| {
            (0..delay).fold(value, |value, stage| this.delayed(&format!("{prefix}_{field}_pipe_{stage}"), value, clock))
        };
        let half = |this: &mut Self, writes: bool, delay| {
            let side = if writes { "w" } else { "r" };
            let name = if mode.is_some() { Name::new(&format!("{name}_{side}")) } else { name };
            let pins = this.port(storage, name, Access { reads: !writes, writes });
            let wanted = mode.map(|mode| if writes { mode } else { this.not(mode) });
            let enable = wanted.map_or(enable, |wanted| this.and(enable, wanted));
            for (field, sink, value) in [("addr", pins.address, address), ("en", pins.enable, enable)] {
                let value = pipe(this, &format!("{side}{field}"), value, delay);
                this.drive(sink, value);
            }
            this.drive(pins.clock, clock);
            pins
        };
        // An old word is read at once and then delayed. Any other is read as late as can be.
        let data_delay = if read_under_write == ReadUnderWrite::Old { read_delay } else { 0 };
        let read = access.reads.then(|| half(self, false, read_delay - data_delay).read).flatten();
        let read = read.map(|data| pipe(self, "rdata", data, data_delay));
        let data_and_mask = access.writes.then(|| half(self, true, write_delay).data_and_mask).flatten();
        let data_and_mask = data_and_mask.map(|(data, mask)| {
            [("wdata", data), ("wmask", mask)].map(|(field, sink)| {
                let input = wire(self, field, self.module.exprs[sink].ty);
                let value = pipe(self, field, input, write_delay);
                self.drive(sink, value);
                input
            })
        });
        Pins { address, enable, clock, read, data_and_mask: data_and_mask.map(Into::into), mode }
    }

    /// A port of the IR.
    pub fn port(&mut self, storage: Storage<'_>, name: Name, access: Access) -> Pins {
        let Storage { id, memory, data, has_lanes } = storage;
        let word = if data.is_ground() { data } else { Type::uint(data.width()) };
        let lanes = Type::uint(self.module.memories[id].lanes.len() as u32);
        let mut pin = |wanted: PortField| -> Option<(SignalId, ExprId)> {
            let (field, _) = access.fields().find(|&(_, field)| field == wanted)?;
            let kind = if wanted.is_output() { SignalKind::MemoryOutput(id) } else { SignalKind::MemoryInput(id) };
            let ty = wanted.pick(memory.depth, |ty| ty, word, lanes);
            Some(self.signal(Some(Name::new(&format!("{name}_{field}"))), ty, kind))
        };
        let [address, enable, clock] = [PortField::Address, PortField::Enable, PortField::Clock]
            .map(|field| pin(field).expect("every port has these"));
        let (read, mode) = (pin(PortField::ReadData), pin(PortField::Mode));
        let written = pin(PortField::WriteData).zip(pin(PortField::Mask));
        self.module.memories[id].ports.push(MemoryPort {
            name,
            clock: clock.0,
            address: address.0,
            enable: enable.0,
            read: read.map(|read| read.0),
            write: written.map(|(data, mask)| MemoryWrite {
                data: data.0,
                mask: mask.0,
                mode: mode.map(|mode| mode.0),
            }),
        });
        let data_and_mask = written.map(|((_, word), (_, lanes))| {
            let (mask, layout) =
                if has_lanes { (mask_type(data), data) } else { (Type::BOOL, Type::uint(data.width())) };
            (self.packed_into(word, data, data), self.packed_into(lanes, mask, layout))
        });
        let read = read.map(|(_, word)| self.unpacked(word, data, &mut 0));
        Pins {
            address: address.1,
            enable: enable.1,
            clock: clock.1,
            read,
            data_and_mask,
            mode: mode.map(|mode| mode.1),
        }
    }

    /// A sink of type `ty` that drives `word` with its leaves, but for those that have no bits in `layout`.
    fn packed_into(&mut self, word: ExprId, ty: Type, layout: Type) -> ExprId {
        let word_type = self.module.exprs[word].ty;
        if ty == word_type {
            return word;
        }
        let (wire, mut leaves) = (self.signal(None, ty, SignalKind::Wire).1, Vec::new());
        self.collect_leaves(wire, layout, &mut leaves);
        let parts = self.module.exprs.list(leaves.into_iter().rev());
        let packed = self.push(ExprKind::Concat(parts), word_type);
        self.drive(word, packed);
        wire
    }

    fn collect_leaves(&mut self, value: ExprId, layout: Type, leaves: &mut Vec<ExprId>) {
        leaves.extend((layout.is_ground() && layout.width() > 0).then_some(value));
        for ((position, layout), (_, ty)) in
            members_from_bit_0(layout).into_iter().zip(members_from_bit_0(self.module.exprs[value].ty))
        {
            let member = self.member_expr(value, position, ty);
            self.collect_leaves(member, layout, leaves);
        }
    }

    fn unpacked(&mut self, word: ExprId, ty: Type, low: &mut u32) -> ExprId {
        if ty.is_ground() {
            return self.slice(word, std::mem::replace(low, *low + ty.width()), ty);
        }
        let members = members_from_bit_0(ty).into_iter().map(|(position, ty)| (position, self.unpacked(word, ty, low)));
        let mut members = Vec::from_iter(members);
        members.sort_unstable();
        self.aggregate(members.into_iter().map(|(_, member)| member).collect(), ty)
    }
}

/// The same aggregate with a bit for each leaf.
fn mask_type(data: Type) -> Type {
    match data.kind() {
        TypeKind::Vector(element, length) => Type::vector(mask_type(element), length),
        TypeKind::Bundle(bundle) => {
            let fields = bundle.fields.iter().map(|field| Field::new(field.name, mask_type(field.ty), field.flipped));
            Type::bundle(BundleType::new(fields.collect()))
        }
        _ => Type::BOOL,
    }
}
