use super::annotation::Annotations;
use super::constant::Constant;
use super::ids::SignalId;
use super::locator::Locator;
use super::name::Name;

/// An array of words. Front ends pack aggregate data into the word, so every signal of a port is ground.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Memory {
    /// Its name.
    pub name: Name,
    /// The widths of the parts of a word that can be written alone, from bit 0 up. None is zero.
    pub lanes: Vec<u32>,
    /// The number of words, at least 1. A read beyond them may give any value, and a write does nothing.
    pub depth: u64,
    /// Whether a read takes a cycle. A write always does.
    pub synchronous: bool,
    /// What a synchronous read gives of a word written in the same cycle.
    pub read_under_write: ReadUnderWrite,
    /// Whether a read that is not enabled gives `x`, as firtool's does. Designs lean on that being 0 in a simulator
    /// with two states. A read that holds its word, not its address, keeps that.
    #[doc(hidden)]
    pub idle_reads_are_unknown: bool,
    /// Its ports. Of two writes to one word in one cycle, the later port's wins.
    pub ports: Vec<MemoryPort>,
    /// Its declaration.
    pub locator: Locator,
    /// Don't-touch: no pass removes it.
    pub keep: bool,
    /// What it holds at the start, if that is given.
    pub initial: Option<Contents>,
    /// Verilog attributes: what stands between `(*` and `*)`. The verifier sees that it cannot break out of them.
    pub attributes: Option<Name>,
    /// Its annotations.
    pub annotations: Annotations,
}

/// The first words of a [`Memory`] at the start, from address 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// Those in a file, as `$readmemh` or `$readmemb` reads it.
    File {
        /// Its path, for the tool that runs the design.
        path: Name,
        /// Whether its digits are binary, and not hexadecimal.
        binary: bool,
    },
    /// These. They are no more than the depth, and none is wider than a word.
    Words(Vec<Constant>),
}

/// What a synchronous read gives of a word written in the same cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ReadUnderWrite {
    /// Any value.
    Undefined,
    /// The word before the write.
    Old,
    /// The word after it.
    New,
}

/// A port that reads, writes, or does one of the two in each cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryPort {
    /// Its name.
    pub name: Name,
    /// One bit.
    pub clock: SignalId,
    /// Just wide enough for the depth, and at least one bit.
    pub address: SignalId,
    /// One bit. After a read that was not enabled, the data may be any value.
    pub enable: SignalId,
    /// The word read, if it reads.
    pub read: Option<SignalId>,
    /// What is written, if it writes.
    pub write: Option<MemoryWrite>,
}

/// The writing side of a [`MemoryPort`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryWrite {
    /// The word.
    pub data: SignalId,
    /// A bit per lane.
    pub mask: SignalId,
    /// On a port that also reads: one bit, high to write and low to read.
    pub mode: Option<SignalId>,
}

impl Memory {
    /// A memory with no ports or contents yet, whose reads take no cycle.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// let bytes = Memory::new("words".into(), vec![8; 4], 1024, Locator::UNKNOWN);
    /// assert!(bytes.ports.is_empty() && !bytes.synchronous);
    /// ```
    pub fn new(name: Name, lanes: Vec<u32>, depth: u64, locator: Locator) -> Self {
        Self {
            name,
            lanes,
            depth,
            synchronous: false,
            read_under_write: ReadUnderWrite::Undefined,
            idle_reads_are_unknown: false,
            ports: Vec::new(),
            locator,
            keep: false,
            initial: None,
            attributes: None,
            annotations: Annotations::default(),
        }
    }

    /// Whether passes must leave it alone: it is don't-touch, or an annotation on it waits for its pass.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// # let mut memory = Memory::new("words".into(), vec![8], 16, Locator::UNKNOWN);
    /// memory.keep = true;
    /// assert!(memory.is_pinned());
    /// ```
    pub fn is_pinned(&self) -> bool {
        self.keep || !self.annotations.is_empty()
    }

    /// Whether a synchronous read holds its address, and so shows new data, or holds the word.
    /// `driver` tells clocks apart.
    #[doc(hidden)]
    pub fn read_holds_address<K: PartialEq>(&self, port: &MemoryPort, driver: impl Fn(SignalId) -> K) -> bool {
        match self.read_under_write {
            ReadUnderWrite::Old => false,
            ReadUnderWrite::New => true,
            // As firtool does, since designs lean on it. Across clocks, no block RAM could.
            ReadUnderWrite::Undefined => {
                self.ports.iter().all(|other| other.write.is_none() || driver(other.clock) == driver(port.clock))
            }
        }
    }

    /// The width of a word.
    #[doc(hidden)]
    pub fn width(&self) -> u32 {
        self.lanes.iter().sum()
    }
}

impl MemoryPort {
    /// All its signals.
    #[doc(hidden)]
    pub fn signals(&self) -> impl Iterator<Item = SignalId> + use<> {
        let write = self.write.into_iter().flat_map(|write| [write.data, write.mask].into_iter().chain(write.mode));
        [self.clock, self.address, self.enable].into_iter().chain(self.read).chain(write)
    }

    /// All its signals.
    #[doc(hidden)]
    pub fn signals_mut(&mut self) -> impl Iterator<Item = &mut SignalId> {
        let write = self
            .write
            .iter_mut()
            .flat_map(|write| [&mut write.data, &mut write.mask].into_iter().chain(&mut write.mode));
        [&mut self.clock, &mut self.address, &mut self.enable].into_iter().chain(&mut self.read).chain(write)
    }
}
