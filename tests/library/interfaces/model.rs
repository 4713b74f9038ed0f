//! A register file with a random map, and what it should do.

use fastrand::Rng;
use hdl::bus::{Bus, RegisterFile};
use hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    ReadWrite,
    /// Read-write, and hardware also sets it in every cycle.
    Contended,
    ReadOnly,
    WriteOnly,
    WriteOneToClear,
}

#[derive(Clone, Copy, Debug)]
pub struct Spec {
    address: u64,
    low: usize,
    width: usize,
    kind: Kind,
    reset: u64,
}

impl Spec {
    /// The field's bits of a word.
    fn of(&self, word: u64) -> u64 {
        (u128::from(word) >> self.low & ((1 << self.width) - 1)) as u64
    }
}

#[bundle]
pub struct Seen {
    value: UInt<64>,
    valid: Bool,
    read: Bool,
    written: Bool,
}

#[module]
pub struct Mapped<B: Bus> {
    specs: Param<Vec<Spec>>,
    pub bus: Input<B>,
    /// What hardware gives each field.
    pub stimulus: Input<UInt<64>>,
    pub seen: Output<[Seen; specs.len()]>,
}

#[hardware]
impl<B: Bus> Module for Mapped<B> {
    fn build(&self) {
        let registers = RegisterFile::new(self.bus);
        for (spec, seen) in self.specs.iter().zip(self.seen.iter()) {
            let (field, width) = (registers.at(spec.address).bit(spec.low), spec.width);
            let stimulus = (self.stimulus >> spec.low) as UInt<{ width }>;
            let (read, written) = (field.read_strobe(), field.write_strobe());
            seen.set(Seen { value: 0.into(), valid: false.into(), read, written });
            match spec.kind {
                Kind::ReadWrite | Kind::Contended => {
                    let register: UInt<{ width }> = field.read_write(spec.of(spec.reset));
                    if spec.kind == Kind::Contended {
                        register.set(stimulus);
                    }
                    seen.value.set(register as UInt<64>);
                }
                Kind::ReadOnly => field.read_only(stimulus),
                Kind::WriteOnly => {
                    let posted: Valid<UInt<{ width }>> = field.write_only();
                    (seen.valid, seen.value)
                        .set((posted.valid, if posted.valid { posted.bits as UInt<64> } else { 0 }));
                }
                Kind::WriteOneToClear => seen.value.set(field.write_one_to_clear(stimulus) as UInt<64>),
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Write {
    pub address: u64,
    pub data: u64,
    pub strobes: u64,
}

pub struct Model {
    pub specs: Vec<Spec>,
    values: Vec<u64>,
    address_bits: usize,
    word_bits: usize,
}

impl Model {
    pub fn random(address_bits: usize, word_bits: usize, random: &mut Rng) -> Self {
        let kinds = [Kind::ReadWrite, Kind::Contended, Kind::ReadOnly, Kind::WriteOnly, Kind::WriteOneToClear];
        let mut specs = Vec::new();
        for address in (0..1 << address_bits).step_by(word_bits / 8) {
            let mut low = if random.u8(..4) == 0 { word_bits } else { 0 };
            while low < word_bits {
                let room = word_bits - low;
                let width = [0, 1, room, random.usize(..=room), random.usize(..=room)][random.usize(..5)];
                let spec = Spec { address, low, width, kind: kinds[random.usize(..5)], reset: random.u64(..) };
                specs.push(spec);
                if spec.kind == Kind::WriteOnly && random.bool() {
                    specs.push(Spec { kind: Kind::ReadOnly, ..spec });
                }
                low += width + random.usize(..3);
            }
        }
        random.shuffle(&mut specs);
        let values = specs.iter().map(|spec| if spec.kind == Kind::WriteOneToClear { 0 } else { spec.of(spec.reset) });
        Self { values: values.collect(), specs, address_bits, word_bits }
    }

    /// At any address, aligned or not.
    pub fn random_write(&self, random: &mut Rng) -> Write {
        let [address, data, strobes] = [self.address_bits, self.word_bits, self.word_bits / 8]
            .map(|bits| random.u64(..).checked_shr(64 - bits as u32).unwrap_or(0));
        Write { address, data, strobes }
    }

    fn word(&self, address: u64) -> u64 {
        address - address % (self.word_bits as u64 / 8)
    }

    pub fn is_mapped(&self, address: u64) -> bool {
        self.specs.iter().any(|spec| spec.address == self.word(address))
    }

    /// Checks the hardware's side in a cycle with these accesses, and advances. Returns what the read gives.
    pub fn cycle<B: Bus>(
        &mut self,
        (sim, dut): (&mut Simulator, &Mapped<B>),
        write: Option<Write>,
        read: Option<u64>,
        random: &mut Rng,
    ) -> u64 {
        // Sparse, so that flags do not stay set.
        let stimulus = random.u64(..) & random.u64(..) & random.u64(..);
        sim.poke(dut.stimulus, stimulus);
        let mut data = 0;
        for (index, spec) in self.specs.iter().enumerate() {
            let is_read = read.is_some_and(|address| self.word(address) == spec.address);
            let write = write.filter(|write| self.word(write.address) == spec.address);
            let strobes = write.map_or(0, |write| write.strobes);
            let mask = spec.of((0..8).map(|lane| (strobes >> lane & 1) * (0xff << (8 * lane))).sum());
            let (new, given, old) =
                (spec.of(write.map_or(0, |it| it.data)) & mask, spec.of(stimulus), self.values[index]);
            let (shown, readable, next) = match spec.kind {
                Kind::ReadWrite => (old, old, old & !mask | new),
                Kind::Contended => (old, old, given & !mask | new),
                Kind::ReadOnly => (0, given, 0),
                Kind::WriteOnly => (new, 0, 0),
                Kind::WriteOneToClear => (old, old, old & !new | given),
            };
            let valid = spec.kind == Kind::WriteOnly && write.is_some() && (mask != 0 || spec.width == 0);
            let Seen { value, valid: is_valid, read, written } = dut.seen[index];
            sim.expect((value, is_valid, read, written), (shown, valid, is_read, write.is_some()));
            data |= if is_read { readable << spec.low } else { 0 };
            self.values[index] = next;
        }
        data
    }
}
