//! The interpreter's memories. Where the IR allows any value, a read gives the old word, or zero beyond the depth.

use cranelift_entity::SecondaryMap;
use hdl_core::ir::*;
use num_bigint::BigInt;

type Signals = SecondaryMap<SignalId, Vec<BigInt>>;

#[derive(Clone, Default)]
pub struct Words(Vec<BigInt>);

fn number(signals: &Signals, signal: SignalId) -> usize {
    usize::try_from(&signals[signal][0]).unwrap()
}

impl Words {
    pub fn of(memory: &Memory) -> Self {
        let mut words = match &memory.initial {
            Some(Contents::Words(words)) => words.iter().map(|word| word.to_biguint().into()).collect(),
            _ => Vec::new(),
        };
        words.resize(memory.depth as usize, BigInt::ZERO);
        Self(words)
    }

    pub fn read(&self, memory: &Memory, signals: &mut Signals) {
        for (port, data) in memory.ports.iter().filter_map(|port| Some((port, port.read?))) {
            signals[data][0] = self.0.get(number(signals, port.address)).cloned().unwrap_or_default();
        }
    }

    pub fn tick(&mut self, memory: &Memory, signals: &mut Signals) {
        let before = self.clone();
        for (port, write) in memory.ports.iter().filter_map(|port| Some((port, port.write?))) {
            let is_writing = write.mode.into_iter().chain([port.enable]).all(|bit| number(signals, bit) == 1);
            let Some(word) = self.0.get_mut(number(signals, port.address)).filter(|_| is_writing) else { continue };
            let lane_of_bit = (0..).zip(&memory.lanes).flat_map(|(lane, &width)| (0..width).map(move |_| lane));
            for (bit, _) in (0..).zip(lane_of_bit).filter(|&(_, lane)| signals[write.mask][0].bit(lane)) {
                word.set_bit(bit, signals[write.data][0].bit(bit));
            }
        }
        if memory.synchronous {
            if memory.read_under_write == ReadUnderWrite::New { &*self } else { &before }.read(memory, signals);
        }
    }
}
