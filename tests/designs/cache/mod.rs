//! A set-associative write-back cache of 32-bit words.

mod tests;

use hdl::logic::one_hot_mux;
use hdl::prelude::*;

/// Writes the bytes whose strobes are high. The response is the word as it was before.
#[bundle]
pub struct Request<const ADDRESS: usize> {
    pub address: UInt<ADDRESS>,
    pub data: UInt<32>,
    pub strobes: UInt<4>,
}

#[bundle]
pub struct Line<const ADDRESS: usize, const WORDS: usize> {
    pub address: UInt<{ ADDRESS - clog2(WORDS) }>,
    pub words: [UInt<32>; WORDS],
}

/// Moves whole lines. Each `read` of a line's address is answered on `line`.
#[bundle]
pub struct MemoryPort<const ADDRESS: usize, const WORDS: usize> {
    pub write: Decoupled<Line<ADDRESS, WORDS>>,
    pub read: Decoupled<UInt<{ ADDRESS - clog2(WORDS) }>>,
    pub line: Flip<Decoupled<[UInt<32>; WORDS]>>,
}

#[bundle]
struct Address<const ADDRESS: usize, const SETS: usize, const WORDS: usize> {
    tag: UInt<{ ADDRESS - clog2(SETS) - clog2(WORDS) }>,
    set: UInt<{ clog2(SETS) }>,
    word: UInt<{ clog2(WORDS) }>,
}

#[bundle]
enum State {
    Idle,
    Lookup,
    WriteBack,
    Fetch,
    Fill,
    /// Reads the line that was just filled.
    Replay,
}

/// Serves one request at a time, and replaces the ways in turn. Addresses count words.
#[module]
pub struct Cache<const ADDRESS: usize, const SETS: usize, const WORDS: usize> {
    #[default(1)]
    ways: Param<usize>,
    pub request: Input<Decoupled<Request<ADDRESS>>>,
    pub response: Output<Decoupled<UInt<32>>>,
    pub memory: Output<MemoryPort<ADDRESS, WORDS>>,
}

#[hardware]
impl<const ADDRESS: usize, const SETS: usize, const WORDS: usize> Module for Cache<ADDRESS, SETS, WORDS> {
    fn build(&self) {
        assert!(SETS.is_power_of_two() && WORDS.is_power_of_two());
        let state = reg(State::Idle);
        let request = reg_enable(self.request.bits, self.request.fire(), DontCare);
        let address = Address::<ADDRESS, SETS, WORDS>::unpack(request.address);
        let incoming = Address::<ADDRESS, SETS, WORDS>::unpack(self.request.bits.address);
        let set = if state == State::Idle { incoming.set } else { address.set };
        let filling = self.memory.line.fire();
        let (victim, _) = counter(filling, self.ways);

        let (mut hits, mut dirties, mut tags, mut lines) = (vec![], vec![], vec![], vec![]);
        for way in 0..self.ways {
            let valid: UInt<SETS> = reg(0);
            let dirty: UInt<SETS> = reg(0);
            let tag_ram = SyncMemory::<UInt<{ ADDRESS - clog2(SETS) - clog2(WORDS) }>>::new(SETS);
            let line_ram = SyncMemory::<[UInt<32>; WORDS]>::new(SETS);
            let tag = tag_ram.read(set);
            let line = line_ram.read(set);
            let hit = valid[address.set] && tag == address.tag;
            if filling && victim == way {
                tag_ram.write(address.set, address.tag);
                line_ram.write(address.set, self.memory.line.bits);
                valid[address.set].set(true);
                dirty[address.set].set(false);
            } else if self.response.fire() && hit && request.strobes != 0 {
                let mask: [UInt<4>; WORDS] =
                    std::array::from_fn(|word| if address.word == word { request.strobes } else { 0 });
                line_ram.write_masked(address.set, [request.data; WORDS], mask);
                dirty[address.set].set(true);
            }
            hits.push(hit);
            tags.push(tag);
            lines.push(line);
            dirties.push(dirty[address.set]);
        }
        let hits = Vector::from(hits);
        let found = hits.pack().any();

        self.request.ready.set(state == State::Idle);
        self.response.valid.set(state == State::Lookup && found);
        self.response.bits.set(one_hot_mux(hits, lines.clone())[address.word]);
        self.memory.write.valid.set(state == State::WriteBack);
        self.memory.write.bits.set(Line { address: cat!(tags[victim], address.set).fit(), words: lines[victim] });
        self.memory.read.valid.set(state == State::Fetch);
        self.memory.read.bits.set(cat!(address.tag, address.set));
        self.memory.line.ready.set(state == State::Fill);

        match state {
            State::Idle if self.request.valid => state.set(State::Lookup),
            State::Lookup if !found => state.set(if dirties[victim] { State::WriteBack } else { State::Fetch }),
            State::Lookup if self.response.ready => state.set(State::Idle),
            State::WriteBack if self.memory.write.ready => state.set(State::Fetch),
            State::Fetch if self.memory.read.ready => state.set(State::Fill),
            State::Fill if self.memory.line.valid => state.set(State::Replay),
            State::Replay => state.set(State::Lookup),
            _ => {}
        }
    }
}
