//! Memories.

use std::marker::PhantomData;
use std::path::Path;

use super::boolean::Bool;
use super::data::Data;
use super::number::DynUInt;
use super::shape;
use super::value::{Drives, Value, ground, typed};
use crate::elaboration::memory::{Access, Storage};
use crate::elaboration::raw::Raw;
use crate::elaboration::site::Site;
use crate::elaboration::sizes::Sizes;
use crate::elaboration::tree::Tree;
use crate::ir::ReadUnderWrite;

/// An array of words that is read at once, and written at the clock edge. It has no reset.
///
/// An address has exactly `clog2(depth)` bits. Beyond the last word, a read gives any value and a write does nothing.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { address: Input<UInt<2>>, store: Input<Bool>, a: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let words = Memory::<UInt<8>>::new(4);
/// if self.store {
///     words.write(self.address, self.a);
/// }
/// self.y.set(words.read(self.address));
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke((dut.address, dut.a, dut.store), (2, 7, true));
/// sim.step(1);
/// sim.expect(dut.y, 7);
/// ```
pub struct Memory<T>(pub(super) Storage, PhantomData<T>);

/// As [`Memory`], but a read takes a cycle, as in block RAM and SRAM.
///
/// ```
/// # use hdl::prelude::*;
/// # #[module] struct Top { address: Input<UInt<2>>, store: Input<Bool>, a: Input<UInt<8>>, y: Output<UInt<8>> }
/// # #[hardware] impl Module for Top { fn build(&self) {
/// let words = SyncMemory::<UInt<8>>::new(4);
/// if self.store {
///     words.write(self.address, self.a);
/// }
/// self.y.set(words.read(self.address));
/// # } }
/// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
///
/// // In a test:
/// sim.poke((dut.address, dut.a, dut.store), (2, 7, true));
/// sim.step(1);
/// sim.poke(dut.store, false);
/// sim.step(1);
/// sim.expect(dut.y, 7);
/// ```
pub struct SyncMemory<T>(pub(super) Storage, PhantomData<T>);

/// A port of a [`SyncMemory`] that writes in the cycles where a `write` on it is in force, and reads in the others.
pub struct ReadWritePort<'a, T> {
    memory: &'a SyncMemory<T>,
    number: Option<usize>,
}

macro_rules! memory {
    ($name:ident, synchronous: $synchronous:literal) => {
        impl<T: Data> $name<T> {
            /// A memory of `depth` words, which start with any values.
            /// One that is never written and has no contents is an elaboration error.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// # #[module] struct Top { address: Input<UInt<4>>, a: Input<UInt<8>>, y: Output<UInt<8>> }
            /// # #[hardware] impl Module for Top { fn build(&self) {
            /// let words = Memory::<UInt<8>>::new(16);
            /// # words.write(self.address, self.a);
            /// # self.y.set(words.read(self.address));
            /// # } }
            /// # let verilog = hdl::verilog(Top::new).unwrap();
            ///
            /// assert!(verilog.contains("words [0:15]"));
            /// ```
            #[track_caller]
            pub fn new(depth: usize) -> Self {
                let site = Site::here();
                let ty = shape::require(T::shape(&Sizes::ambient(), &Tree::DontCare), "this memory's word", site);
                Self(Storage::new(ty, depth, $synchronous, site), PhantomData)
            }

            /// A memory of just these constants. Writing to it is an elaboration error.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// # #[module] struct Top { address: Input<UInt<2>>, y: Output<UInt<8>> }
            /// # #[hardware] impl Module for Top { fn build(&self) {
            /// self.y.set(Memory::<UInt<8>>::rom([2, 3, 5, 7]).read(self.address));
            /// # } }
            /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
            ///
            /// // In a test:
            /// sim.poke(dut.address, 2);
            /// sim.expect(dut.y, 5);
            /// ```
            #[track_caller]
            pub fn rom(values: impl IntoIterator<Item: Drives<T>>) -> Self {
                let values = Vec::from_iter(values);
                Self(Self::new(values.len()).with_contents(values).0.read_only(), PhantomData)
            }

            /// Gives the first words the constants that they start with. A reset does not bring those back.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// # #[module] struct Top { address: Input<UInt<2>>, y: Output<UInt<8>> }
            /// # #[hardware] impl Module for Top { fn build(&self) {
            /// let words = Memory::<UInt<8>>::new(4).with_contents([10, 20]);
            /// self.y.set(words.read(self.address));
            /// # } }
            /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
            ///
            /// // In a test:
            /// sim.poke(dut.address, 1);
            /// sim.expect(dut.y, 20);
            /// ```
            #[track_caller]
            pub fn with_contents(self, values: impl IntoIterator<Item: Drives<T>>) -> Self {
                self.0.fill(&Vec::from_iter(values.into_iter().map(|value| value.to_tree())), Site::here());
                self
            }

            /// As [`with_contents`](Self::with_contents), from a file in the format of `$readmemh`. Each number is
            /// a packed word. The file is read now, so the output does not depend on it.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// # #[module] struct Top { address: Input<UInt<2>>, y: Output<UInt<8>> }
            /// # #[hardware] impl Module for Top { fn build(&self) {
            /// # let path = std::env::temp_dir().join(format!("hdl-{}.hex", std::process::id()));
            /// std::fs::write(&path, "0a 14 1e 28").unwrap();
            /// let words = Memory::<UInt<8>>::new(4).with_hex_file(&path);
            /// self.y.set(words.read(self.address));
            /// # std::fs::remove_file(path).unwrap();
            /// # } }
            /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
            ///
            /// // In a test:
            /// sim.poke(dut.address, 1);
            /// sim.expect(dut.y, 0x14);
            /// ```
            #[track_caller]
            pub fn with_hex_file(self, path: impl AsRef<Path>) -> Self {
                self.0.fill_from_file(path.as_ref(), Site::here());
                self
            }

            /// Adds a port that writes at each clock edge where the hardware `if`s around it hold.
            /// Of two writes to one word, the later in the source wins.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// # #[module] struct Top { address: Input<UInt<2>>, store: Input<Bool>, a: Input<UInt<8>>, y: Output<UInt<8>> }
            /// # #[hardware] impl Module for Top { fn build(&self) {
            /// let words = Memory::<UInt<8>>::new(4);
            /// if self.store {
            ///     words.write(self.address, self.a);
            /// }
            /// # self.y.set(words.read(self.address));
            /// # } }
            /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
            ///
            /// // In a test:
            /// sim.poke((dut.address, dut.a, dut.store), (2, 7, true));
            /// sim.step(1);
            /// assert_eq!(sim.peek_memory("words", 2).unwrap().to_u64(), 7);
            /// ```
            #[track_caller]
            pub fn write(&self, address: impl Drives<DynUInt>, value: impl Drives<T>) {
                self.write_masked(address, value, true);
            }

            /// As [`write`](Self::write), of the parts whose bit of `mask` is high.
            ///
            /// A number or an array masks the elements of an array, or equal parts of a number, from the lowest up.
            /// A tuple or a struct masks the fields of one, in order. Masks nest as the data does.
            ///
            /// ```
            /// # use hdl::prelude::*;
            /// # #[module] struct Top { y: Output<UInt<8>> }
            /// # #[hardware] impl Module for Top { fn build(&self) {
            /// let words = Memory::<UInt<8>>::new(2).with_contents([0x12]);
            /// words.write_masked(0, 0xab, b!("10"));
            /// self.y.set(words.read(0));
            /// # } }
            /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
            ///
            /// // In a test:
            /// sim.step(1);
            /// sim.expect(dut.y, 0xa2);
            /// ```
            #[track_caller]
            pub fn write_masked(&self, address: impl Drives<DynUInt>, value: impl Drives<T>, mask: impl Value) {
                let site = Site::here();
                let port = self.0.port(&address.to_tree(), Raw::bool(false), Access::Write, site);
                self.0.write(port, &value.to_tree(), &mask.to_tree(), site);
            }
        }
    };
}

memory!(Memory, synchronous: false);
memory!(SyncMemory, synchronous: true);

fn read<T: Data>(storage: &Storage, address: &Tree, enable: Raw, site: Site) -> T {
    typed(&storage.data(storage.port(address, enable, Access::Read, site), site), site)
}

impl<T: Data> Memory<T> {
    /// Adds a port that gives the word at `address`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { address: Input<UInt<2>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// let primes = Memory::<UInt<8>>::rom([2, 3, 5, 7]);
    /// self.y.set(primes.read(self.address));
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke(dut.address, 3);
    /// sim.expect(dut.y, 7);
    /// ```
    #[track_caller]
    pub fn read(&self, address: impl Drives<DynUInt>) -> T {
        read(&self.0, &address.to_tree(), Raw::bool(true), Site::here())
    }
}

impl<T: Data> SyncMemory<T> {
    /// Says what a read gives of a word that is written in the same cycle. Without this, it may be any value.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// let words = SyncMemory::<UInt<8>>::new(2).read_under_write(ReadUnderWrite::New);
    /// words.write(0, self.a);
    /// self.y.set(words.read(0));
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke(dut.a, 7);
    /// sim.step(1);
    /// sim.expect(dut.y, 7);
    /// ```
    #[track_caller]
    pub fn read_under_write(self, choice: ReadUnderWrite) -> Self {
        self.0.set_read_under_write(choice, Site::here());
        self
    }

    /// Adds a port that gives the word at the last cycle's `address`.
    /// It reads in every cycle, also when it is made inside a hardware `if`.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { address: Input<UInt<2>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// let primes = SyncMemory::<UInt<8>>::rom([2, 3, 5, 7]);
    /// self.y.set(primes.read(self.address));
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke(dut.address, 3);
    /// sim.step(1);
    /// sim.expect(dut.y, 7);
    /// ```
    #[track_caller]
    pub fn read(&self, address: impl Drives<DynUInt>) -> T {
        self.read_enable(address, true)
    }

    /// As [`read`](Self::read), while `enable` is high. After a cycle where it is low, the result may be any value.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { select: Input<Bool>, address: Input<UInt<2>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// let primes = SyncMemory::<UInt<8>>::rom([2, 3, 5, 7]);
    /// self.y.set(primes.read_enable(self.address, self.select));
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke((dut.address, dut.select), (3, true));
    /// sim.step(1);
    /// sim.expect(dut.y, 7);
    /// ```
    #[track_caller]
    pub fn read_enable(&self, address: impl Drives<DynUInt>, enable: impl Drives<Bool>) -> T {
        read(&self.0, &address.to_tree(), ground(&enable), Site::here())
    }

    /// Adds a port with one address for reading and writing, as a single-port SRAM has.
    /// It does neither while `enable` is low.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { address: Input<UInt<2>>, store: Input<Bool>, a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// let words = SyncMemory::<UInt<8>>::new(4);
    /// let port = words.read_write(self.address, true);
    /// if self.store {
    ///     port.write(self.a);
    /// }
    /// self.y.set(port.read());
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke((dut.address, dut.a, dut.store), (2, 7, true));
    /// sim.step(1);
    /// sim.poke(dut.store, false);
    /// sim.step(1);
    /// sim.expect(dut.y, 7);
    /// ```
    #[track_caller]
    pub fn read_write(&self, address: impl Drives<DynUInt>, enable: impl Drives<Bool>) -> ReadWritePort<'_, T> {
        let number = self.0.port(&address.to_tree(), ground(&enable), Access::Both, Site::here());
        ReadWritePort { memory: self, number }
    }
}

impl<T: Data> ReadWritePort<'_, T> {
    /// The word that the last cycle read. After one that wrote or was not enabled, it may be any value.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { address: Input<UInt<2>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// let words = SyncMemory::<UInt<8>>::new(4).with_contents([2, 3, 5, 7]);
    /// self.y.set(words.read_write(self.address, true).read());
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke(dut.address, 3);
    /// sim.step(1);
    /// sim.expect(dut.y, 7);
    /// ```
    #[track_caller]
    pub fn read(&self) -> T {
        typed(&self.memory.0.data(self.number, Site::here()), Site::here())
    }

    /// Writes while the hardware `if`s around it hold. As with `set`, only the last one in force counts.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { address: Input<UInt<2>>, store: Input<Bool>, a: Input<UInt<8>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// # let words = SyncMemory::<UInt<8>>::new(4);
    /// let port = words.read_write(self.address, true);
    /// if self.store {
    ///     port.write(self.a);
    /// }
    /// # self.y.set(port.read());
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke((dut.address, dut.a, dut.store), (2, 7, true));
    /// sim.step(1);
    /// assert_eq!(sim.peek_memory("words", 2).unwrap().to_u64(), 7);
    /// ```
    #[track_caller]
    pub fn write(&self, value: impl Drives<T>) {
        self.write_masked(value, true);
    }

    /// As [`write`](Self::write), with a mask as in [`SyncMemory::write_masked`].
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// # #[module] struct Top { store: Input<Bool>, address: Input<UInt<2>>, y: Output<UInt<8>> }
    /// # #[hardware] impl Module for Top { fn build(&self) {
    /// let words = SyncMemory::<UInt<8>>::new(4).with_contents([0x12]);
    /// let port = words.read_write(self.address, true);
    /// if self.store {
    ///     port.write_masked(0xab, b!("01"));
    /// }
    /// # self.y.set(port.read());
    /// # } }
    /// # let (mut sim, dut) = Simulator::new(Top::new).unwrap();
    ///
    /// // In a test:
    /// sim.poke((dut.address, dut.store), (0, true));
    /// sim.step(1);
    /// assert_eq!(sim.peek_memory("words", 0).unwrap().to_u64(), 0x1b);
    /// ```
    #[track_caller]
    pub fn write_masked(&self, value: impl Drives<T>, mask: impl Value) {
        self.memory.0.write(self.number, &value.to_tree(), &mask.to_tree(), Site::here());
    }
}
