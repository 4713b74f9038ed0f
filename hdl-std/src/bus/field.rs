use std::ops::Range;
use std::panic::Location;

use hdl::Mistake;
use hdl::prelude::*;
use hdl::reflect::Part;
use hdl::types::Initial;

use super::decoder::{Entry, Role};
use super::register_file::RegisterFile;
use crate::handshake::Valid;

/// A place in a [`RegisterFile`]: a word, and a bit of it. Its methods declare a field that starts there.
///
/// A field is any data, laid out as `pack` does. It must fit in its word, and may share bits with another only if one
/// is read-only and the other write-only. A hardware `if` around a declaration has no effect on it.
///
/// ```
/// use hdl::bus::{Apb, RegisterFile};
/// use hdl::prelude::*;
///
/// #[module]
/// struct Mailbox {
///     bus: Input<Apb<4, 32>>,
///     interrupt: Output<Bool>,
/// }
///
/// #[hardware]
/// impl Module for Mailbox {
///     fn build(&self) {
///         let registers = RegisterFile::new(self.bus);
///         let (data, status) = (registers.at(0x0), registers.at(0x4));
///         let letters = Queue::<UInt<8>, 4>::new();
///
///         let posted: Valid<UInt<8>> = data.write_only();
///         (letters.enq.valid, letters.enq.bits).set((posted.valid, posted.bits));
///         data.read_only(letters.deq.bits);
///         letters.deq.ready.set(data.read_strobe());
///
///         status.read_only(letters.count);
///         let overflowed = status.bit(8).write_one_to_clear(posted.valid && !letters.enq.ready);
///         let enabled: Bool = status.bit(16).read_write(true);
///         self.interrupt.set(overflowed && enabled);
///         hw_cover!(status.write_strobe());
///     }
/// }
///
/// let (mut sim, Mailbox { bus, interrupt }) = Simulator::new(Mailbox::new).unwrap();
/// sim.reset();
/// sim.poke((bus.psel, bus.pwrite, bus.pstrb, bus.pwdata), (true, true, 0b1111, 42));
/// for _ in 0..5 {
///     for enable in [false, true] {
///         sim.poke(bus.penable, enable);
///         sim.step(1);
///     }
/// }
/// sim.expect(interrupt, true);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "a place alone declares nothing"]
pub struct Field<'a> {
    file: &'a RegisterFile,
    /// There is none after a mistake.
    address: Option<u64>,
    low: usize,
}

impl<'a> Field<'a> {
    pub(super) fn new(file: &'a RegisterFile, address: Option<u64>) -> Self {
        Self { file, address, low: 0 }
    }

    /// The same word, from bit `low`.
    pub fn bit(self, low: usize) -> Self {
        Self { low, ..self }
    }

    /// A register that the bus reads and writes. Hardware may `set` it too, and loses in the bytes being written.
    #[track_caller]
    pub fn read_write<T: Data>(self, reset_value: impl Initial<T>) -> T {
        let register: T = reg(reset_value);
        if self.claim(register, Role::ReadWrite).is_none() {
            // Otherwise the mistake would be followed by one about a register that is never set.
            register.set(DontCare);
        }
        register
    }

    /// Lets the bus read `value`. Writes are ignored.
    #[track_caller]
    pub fn read_only(self, value: impl Data) {
        self.claim(value, Role::ReadOnly);
    }

    /// What the bus writes, valid in the cycle of a write to any of its bytes. The bytes without a strobe are 0.
    ///
    /// It follows the bus at once, and nothing is stored: a read gives 0.
    #[track_caller]
    pub fn write_only<T: Data>(self) -> Valid<T> {
        let (access, written) = (&self.file.access, wire::<Valid<T>>());
        match self.claim(written.bits, Role::WriteOnly) {
            Some((address, bits)) => {
                written.valid.set(access.writes_any(address, bits.clone()));
                packed(written.bits).set(access.strobed_data(bits));
            }
            None => written.set(DontCare),
        }
        written
    }

    /// A register of flags that reset to 0. A high bit of `events` sets its flag, and writing a 1 clears it. If both
    /// happen in one cycle, the flag is set.
    #[hardware]
    #[track_caller]
    pub fn write_one_to_clear<T: Data>(self, events: T) -> T {
        let access = &self.file.access;
        let next_flags = wire_with::<T>(events);
        // `T` may have a run-time size, which only `events` tells.
        let cleared = wire_with::<T>(events);
        packed(cleared).set(0);
        let flags = reg_next(next_flags, cleared);
        if let Some((address, bits)) = self.claim(flags, Role::WriteOneToClear) {
            packed(next_flags).set(packed(flags) & !access.written_ones(address, bits) | packed(events));
        }
        flags
    }

    /// High for one cycle at each read of the word: the cycle whose values the read gives. It follows the bus at once.
    pub fn read_strobe(self) -> Bool {
        self.mapped().map_or(false.into(), |address| self.file.access.reads(address))
    }

    /// High for one cycle at each write to the word, whatever its byte strobes. Registers change in the next cycle.
    pub fn write_strobe(self) -> Bool {
        self.mapped().map_or(false.into(), |address| self.file.access.writes(address))
    }

    fn mapped(self) -> Option<u64> {
        self.file.map.borrow_mut().entry(self.address?).or_default();
        self.address
    }

    /// Enters a field in the map and gives its address and bits, or reports why it cannot be there.
    #[track_caller]
    fn claim(self, value: impl Data, role: Role) -> Option<(u64, Range<usize>)> {
        let (address, word) = (self.address?, self.file.access.write.data.width());
        let entry = Entry { low: self.low, value: packed(value), role, declared_at: Location::caller() };
        let bits = entry.bits();
        if bits.end > word {
            Mistake::new(format!("a field at {} of {address:#x} does not fit in a word of {word} bits", spell(&bits)))
                .help("start it at a lower bit, or split it over several words")
                .report();
            return None;
        }
        let mut map = self.file.map.borrow_mut();
        let entries = map.entry(address).or_default();
        if let Some(other) = entries.iter().find(|other| other.collides_with(&entry)) {
            Mistake::new(format!("a field at {} of {address:#x} overlaps another", spell(&bits)))
                .note(format!("the other has {}, and is declared at {}", spell(&other.bits()), other.declared_at))
                .help("move one with `bit`, or to another word; only a read-only and a write-only field can share bits")
                .report();
            return None;
        }
        entries.push(entry);
        Some((address, bits))
    }
}

#[track_caller]
fn packed(value: impl Data) -> DynUInt {
    Part::of(value).pack()
}

fn spell(bits: &Range<usize>) -> String {
    if bits.len() > 1 { format!("bits {}:{}", bits.end - 1, bits.start) } else { format!("bit {}", bits.start) }
}
