//! The `mport`s of a `cmem` or an `smem`. No specification has them, so this follows firtool.
//!
//! A port is idle from the memory's declaration on, and the `mport` statement gives it its address and enables it.
//! A synchronous read is enabled where its address is driven instead, if that is a wire, a register or a node.

use super::super::syntax::{Accessor, DeclarationKind, address_type};
use super::converter::{AccessorPort, Converter};
use super::memory::Storage;
use super::value::{Flow, Home, Value};

impl<'a> Converter<'a> {
    pub fn add_accessors(&mut self, storage: Storage<'_>, numbers: &[u32]) {
        let accessors = numbers.iter().map(|&number| (number as usize, &self.body.accessors[number as usize]));
        for (number, accessor) in accessors.filter(|(_, accessor)| accessor.access.reads || accessor.access.writes) {
            let pins = self.port(storage, accessor.name, accessor.access);
            let written = pins.data_and_mask.into_iter().flat_map(|(data, mask)| [data, mask]);
            [pins.address, pins.clock].into_iter().chain(written).for_each(|pin| self.invalidate_expr(pin));
            [pins.enable].into_iter().chain(pins.mode).for_each(|pin| self.fill(pin, false));

            let mut enable = Some(pins.enable);
            if let Some((address, is_alone)) = self.enabling_address(storage, accessor) {
                self.tables.enables.entry(address).or_default().push(pins.enable);
                enable = enable.filter(|_| !is_alone);
            }
            let sink = |ty, home| Value::new(ty, home, Flow::Sink, self.at);
            self.tables.accessors[number] = Some(AccessorPort {
                address: sink(address_type(storage.memory.depth), Home::Expr(pins.address)),
                clock: pins.clock,
                enable,
                read: pins.read.map(|data| Value::computed(data, storage.data, self.at)),
                written: pins
                    .data_and_mask
                    .map(|(data, mask)| sink(storage.data, Home::Written { data, mask, mode: pins.mode })),
            });
        }
    }

    /// The declaration whose drivers enable a read, and whether nothing else does. Where firtool finds no driver after
    /// the memory it never reads, which nobody means, so the `mport` enables such a port too.
    fn enabling_address(&self, storage: Storage<'_>, accessor: &Accessor) -> Option<(u32, bool)> {
        use DeclarationKind::*;
        let address = accessor.address.filter(|_| storage.memory.read_latency > 0 && !accessor.access.writes)?;
        let declaration = self.body.declarations[address as usize];
        let is_alone = declaration.driven_at.is_some_and(|at| at > self.at);
        matches!(declaration.kind, Node | Wire(_) | Register(_)).then_some((address, is_alone))
    }

    pub fn enable_reads_at(&mut self, address: u32) {
        for enable in self.tables.enables.get(&address).cloned().unwrap_or_default() {
            self.circuit.budget.spend(1);
            self.fill(enable, true);
        }
    }

    /// An `mport` statement.
    pub fn access(&mut self, number: u32, address: Value<'a>, clock: Value<'a>) -> Option<()> {
        self.unsigned(address, "an address")?;
        let (clock, port) = (self.clock(clock)?, self.tables.accessors[number as usize]?);
        self.connect(port.address, address, false)?;
        self.drive(port.clock, clock);
        port.enable.into_iter().for_each(|enable| self.fill(enable, true));
        if let Some(Value { home: Home::Written { mask, .. }, .. }) = port.written {
            self.fill(mask, false);
        }
        Some(())
    }
}
