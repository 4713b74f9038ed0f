use std::cell::RefCell;
use std::fmt;
use std::ops::Range;
use std::panic::Location;

use hdl::Mistake;
use hdl::prelude::*;
use hdl::reflect::Part;
use hdl::types::Initial;

use super::access::Access;
use super::decoder::{Entry, Map, Role};
use crate::handshake::Valid;

/// A place in a [`RegisterFile`](super::RegisterFile): a word, and a bit of it. Its methods declare a field that starts there.
///
/// A field is any data, laid out as `pack` does. It is an elaboration error if it does not fit in its word, or if it
/// shares bits with another, unless one is read-only and the other write-only. A hardware `if` around a declaration has
/// no effect on it.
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
#[derive(Clone, Copy)]
#[must_use = "a place alone declares nothing"]
pub struct Field<'a> {
    access: &'a Access,
    map: &'a RefCell<Map>,
    /// There is none after a mistake.
    address: Option<u64>,
    low: usize,
}

impl<'a> Field<'a> {
    pub(super) fn new(access: &'a Access, map: &'a RefCell<Map>, address: Option<u64>) -> Self {
        Self { access, map, address, low: 0 }
    }

    /// The same word, from bit `low`.
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// registers.at(0x0).bit(8).read_only(h!("4'a"));
    #[doc = in_its_test!()]
    /// assert_eq!(bus.read(0x0), 0xa00);
    /// ```
    pub fn bit(self, low: usize) -> Self {
        Self { low, ..self }
    }

    /// A register that the bus reads and writes. Hardware may `set` it too, and loses in the bytes being written.
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// let speed: UInt<8> = registers.at(0x0).read_write(9);
    #[doc = in_its_test!()]
    /// assert_eq!(bus.read(0x0), 9);
    /// bus.write(0x0, 42);
    /// assert_eq!(bus.read(0x0), 42);
    /// ```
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
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// registers.at(0x0).read_only(h!("8'2a"));
    #[doc = in_its_test!()]
    /// bus.write(0x0, 0);
    /// assert_eq!(bus.read(0x0), 0x2a);
    /// ```
    #[track_caller]
    pub fn read_only(self, value: impl Data) {
        self.claim(value, Role::ReadOnly);
    }

    /// What the bus writes, valid in the cycle of a write to any of its bytes. The bytes without a strobe are 0.
    ///
    /// It follows the bus at once, and nothing is stored: a read gives 0.
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// let added: Valid<UInt<8>> = registers.at(0x0).write_only();
    /// let sum: UInt<8> = registers.at(0x4).read_write(10);
    /// if added.valid {
    ///     sum.set(sum + added.bits);
    /// }
    #[doc = in_its_test!()]
    /// bus.write(0x0, 5);
    /// assert_eq!([bus.read(0x0), bus.read(0x4)], [0, 15]);
    /// ```
    #[track_caller]
    pub fn write_only<T: Data>(self) -> Valid<T> {
        let written = wire::<Valid<T>>();
        match self.claim(written.bits, Role::WriteOnly) {
            Some((address, bits)) => {
                written.valid.set(self.access.writes_any(address, bits.clone()));
                packed(written.bits).set(self.access.strobed_data(bits));
            }
            None => written.set(DontCare),
        }
        written
    }

    /// A register of flags that reset to 0. A high bit of `events` sets its flag, and writing a 1 clears it. If both
    /// happen in one cycle, the flag is set.
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// let has_just_started = reg_next(Bool::from(false), true);
    /// registers.at(0x0).write_one_to_clear(has_just_started);
    #[doc = in_its_test!()]
    /// assert_eq!(bus.read(0x0), 1);
    /// bus.write(0x0, 1);
    /// assert_eq!(bus.read(0x0), 0);
    /// ```
    #[hardware]
    #[track_caller]
    pub fn write_one_to_clear<T: Data>(self, events: T) -> T {
        let next_flags = wire_with::<T>(events);
        // `T` may have a run-time size, which only `events` tells.
        let cleared = wire_with::<T>(events);
        packed(cleared).set(0);
        let flags = reg_next(next_flags, cleared);
        if let Some((address, bits)) = self.claim(flags, Role::WriteOneToClear) {
            packed(next_flags).set(packed(flags) & !self.access.written_ones(address, bits) | packed(events));
        }
        flags
    }

    /// High for one cycle at each read of the word: the cycle whose values the read gives. It follows the bus at once.
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// let (reads, _) = counter(registers.at(0x0).read_strobe(), 256);
    /// registers.at(0x0).read_only(reads);
    #[doc = in_its_test!()]
    /// assert_eq!([bus.read(0x0), bus.read(0x0), bus.read(0x0)], [0, 1, 2]);
    /// ```
    pub fn read_strobe(self) -> Bool {
        self.mapped().map_or(false.into(), |address| self.access.reads(address))
    }

    /// High for one cycle at each write to the word, whatever its byte strobes. Registers change in the next cycle.
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// let (writes, _) = counter(registers.at(0x0).write_strobe(), 256);
    /// registers.at(0x4).read_only(writes);
    #[doc = in_its_test!()]
    /// bus.write(0x0, 0);
    /// assert_eq!(bus.read(0x4), 1);
    /// ```
    pub fn write_strobe(self) -> Bool {
        self.mapped().map_or(false.into(), |address| self.access.writes(address))
    }

    fn mapped(self) -> Option<u64> {
        self.map.borrow_mut().entry(self.address?).or_default();
        self.address
    }

    /// Enters a field in the map and gives its address and bits, or reports why it cannot be there.
    #[track_caller]
    fn claim(self, value: impl Data, role: Role) -> Option<(u64, Range<usize>)> {
        let (address, word) = (self.address?, self.access.write.data.width());
        let entry = Entry { low: self.low, value: packed(value), role, declared_at: Location::caller() };
        let bits = entry.bits();
        if bits.end > word {
            Mistake::new(format!("a field at {} of {address:#x} does not fit in a word of {word} bits", spell(&bits)))
                .help("start it at a lower bit, or split it over several words")
                .report();
            return None;
        }
        let mut map = self.map.borrow_mut();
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

impl fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").field("address", &self.address).field("low", &self.low).finish_non_exhaustive()
    }
}

#[track_caller]
fn packed(value: impl Data) -> DynUInt {
    Part::of(value).pack()
}

fn spell(bits: &Range<usize>) -> String {
    if bits.len() > 1 { format!("bits {}:{}", bits.end - 1, bits.start) } else { format!("bit {}", bits.start) }
}
