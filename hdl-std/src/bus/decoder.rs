//! The logic between a bus's accesses and the fields of a register file.

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::Location;

use hdl::prelude::*;

use super::access::{Access, Direction};
use crate::logic::zeros;

/// The fields of each mapped word, by its byte address.
pub(super) type Map = BTreeMap<u64, Vec<Entry>>;

pub(super) struct Entry {
    pub low: usize,
    /// The field, packed.
    pub value: DynUInt,
    pub role: Role,
    pub declared_at: &'static Location<'static>,
}

impl Entry {
    pub fn bits(&self) -> Range<usize> {
        self.low..self.low.saturating_add(self.value.width())
    }

    pub fn collides_with(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.role, other.role);
        let compete = ours.is_read() && theirs.is_read() || ours.is_written() && theirs.is_written();
        compete && self.low.max(other.low) < self.bits().end.min(other.bits().end)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    ReadWrite,
    ReadOnly,
    WriteOnly,
    WriteOneToClear,
}

impl Role {
    fn is_read(self) -> bool {
        self != Self::WriteOnly
    }

    fn is_written(self) -> bool {
        self != Self::ReadOnly
    }
}

#[hardware]
impl Access {
    pub(super) fn word_bytes(&self) -> u64 {
        self.strobes.width() as u64
    }

    /// Whether `direction` is at the word that starts at `address`. The bits that choose a byte in it do not count.
    fn selects(&self, direction: Direction, address: u64) -> Bool {
        let (width, byte_bits) = (direction.address.width(), clog2(self.strobes.width()));
        if width <= byte_bits {
            return true.into();
        }
        direction.address.bits(width - 1, byte_bits) == address >> byte_bits
    }

    pub(super) fn reads(&self, address: u64) -> Bool {
        self.read.active && self.selects(self.read, address)
    }

    pub(super) fn writes(&self, address: u64) -> Bool {
        self.write.active && self.selects(self.write, address)
    }

    /// Whether a write reaches any of `bits`. Without bits, every write to the word counts.
    pub(super) fn writes_any(&self, address: u64, bits: Range<usize>) -> Bool {
        let strobed = lanes(bits).map(|(lane, _)| self.strobes[lane]).reduce(|any, strobe| any | strobe);
        self.writes(address) && strobed.unwrap_or(true.into())
    }

    /// These bits of the write data, low in the bytes that have no strobe.
    pub(super) fn strobed_data(&self, bits: Range<usize>) -> DynUInt {
        join(lanes(bits).map(
            |(lane, bits)| {
                if self.strobes[lane] { slice(self.write.data, bits.clone()) } else { zeros(bits.len()) }
            },
        ))
    }

    /// Those of `bits` that a write to `address` gives a 1 in this cycle.
    pub(super) fn written_ones(&self, address: u64, bits: Range<usize>) -> DynUInt {
        if self.writes(address) { self.strobed_data(bits.clone()) } else { zeros(bits.len()) }
    }

    /// Builds what needs the whole map, and the writes, which must come after the user's own `set`s.
    pub(super) fn decode(&self, map: &Map) {
        for direction in [self.write, self.read] {
            let hits = map.keys().map(|&address| self.selects(direction, address));
            // A tree, since a map may have thousands of words.
            direction.mapped.set(hits.reduce_tree(|any, hit| any | hit).unwrap_or(false.into()));
        }
        self.read.data.set(0);
        // The last `set` is the first arm of the Verilog's `case`.
        for (&address, entries) in map.iter().rev() {
            if self.selects(self.read, address) {
                self.read.data.set(self.word(entries));
            }
        }
        for (&address, entries) in map {
            let word_written = self.writes(address);
            for entry in entries.iter().filter(|entry| entry.role == Role::ReadWrite) {
                for (lane, bits) in lanes(entry.bits()) {
                    let own = bits.start - entry.low..bits.end - entry.low;
                    if word_written && self.strobes[lane] {
                        slice(entry.value, own).set(slice(self.write.data, bits));
                    }
                }
            }
        }
    }

    /// What a read gives.
    fn word(&self, entries: &[Entry]) -> DynUInt {
        let mut fields =
            Vec::from_iter(entries.iter().filter(|entry| entry.role.is_read() && !entry.bits().is_empty()));
        fields.sort_by_key(|entry| entry.low);
        let (mut parts, mut end) = (Vec::new(), 0);
        for field in fields {
            parts.extend([zeros(field.low - end), field.value]);
            end = field.bits().end;
        }
        parts.push(zeros(self.read.data.width() - end));
        join(parts)
    }
}

/// Each byte of a word that `bits` reach into, with those of them that lie in it.
fn lanes(bits: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    (bits.start / 8..bits.end.div_ceil(8))
        .map(move |lane| (lane, bits.start.max(8 * lane)..bits.end.min(8 * lane + 8)))
        .filter(|(_, bits)| !bits.is_empty())
}

fn slice(value: DynUInt, bits: Range<usize>) -> DynUInt {
    value.bits(bits.end - 1, bits.start).fit()
}

/// The first part is the least significant.
fn join(parts: impl IntoIterator<Item = DynUInt>) -> DynUInt {
    let parts = parts.into_iter().filter(|part| part.width() > 0);
    parts.reduce(|low, high| cat!(high, low).fit()).unwrap_or_else(|| zeros(0))
}
