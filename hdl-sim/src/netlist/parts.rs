use hdl_core::ir::EffectId;

use super::graph::{Graph, NodeId};
use super::place::InstanceIndex;

/// A value, in words of 64 bits from the lowest up. No bit above its width is set.
pub type Words = Vec<NodeId>;

#[derive(Default)]
pub struct Netlist {
    pub graph: Graph,
    /// The number of words that keep their value until something writes them. They come first in the state.
    pub state_words: u32,
    pub domains: Vec<Domain>,
    pub registers: Vec<Register>,
    /// Words that break cycles which exist only word by word. Each follows its node until nothing changes.
    pub feedback: Vec<(u32, NodeId)>,
    pub writes: Vec<Write>,
    pub effects: Vec<Effect>,
    pub externals: Vec<External>,
    /// The values of the places that were asked for, in that order.
    pub observed: Vec<Words>,
    /// For each place that can be forced, its first word of state: a switch, and then the value.
    pub forced: Vec<u32>,
}

impl Netlist {
    pub(super) fn new(state_words: u32) -> Self {
        Self { state_words, ..Self::default() }
    }
}

/// What makes registers change: a rising clock, or a rising asynchronous reset.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Domain {
    pub clock: NodeId,
    pub reset: Option<NodeId>,
}

/// One word of a register.
#[derive(Clone, Copy)]
pub struct Register {
    pub domain: u32,
    pub slot: u32,
    /// While this bit is low, it holds its value. The bit is never a word of state.
    pub enable: Option<NodeId>,
    pub next: NodeId,
}

pub struct Write {
    pub domain: u32,
    pub enable: NodeId,
    pub memory: u32,
    pub address: NodeId,
    pub data: Words,
    /// A bit for each bit of the data.
    pub mask: Words,
}

pub struct Effect {
    pub domain: u32,
    /// High if it prints, stops, fails or is covered.
    pub fires: NodeId,
    pub instance: InstanceIndex,
    pub source: EffectId,
    /// Those of its text.
    pub values: Vec<Words>,
}

/// An instance of an external module.
pub struct External {
    pub instance: InstanceIndex,
    /// For each port, its value. An output's words are state.
    pub ports: Vec<Words>,
}
