//! Memories, and the bundles that their ports are.

use hdl_core::ir::{Name, ReadUnderWrite, Type};

use super::shape::Typed;

pub struct Memory {
    pub data: Typed,
    pub depth: u64,
    pub read_latency: u32,
    pub write_latency: u32,
    pub read_under_write: ReadUnderWrite,
    pub ports: MemoryPorts,
}

pub enum MemoryPorts {
    /// Those of a `mem`.
    Declared(Vec<(Name, Access)>),
    /// The accessors of a `cmem` or an `smem`.
    Accessors(Vec<u32>),
}

#[derive(Clone, Copy)]
pub struct Access {
    pub reads: bool,
    pub writes: bool,
}

/// An `mport`.
pub struct Accessor {
    pub name: Name,
    pub memory: u32,
    /// What it is declared to do, and what it is used for.
    pub access: Access,
    pub writes_parts: bool,
    /// The declaration that is its address, if the address is all of one.
    pub address: Option<u32>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum PortField {
    Address,
    Enable,
    Clock,
    ReadData,
    Mode,
    WriteData,
    Mask,
}

impl Access {
    /// The fields of such a port, in order.
    pub fn fields(self) -> impl Iterator<Item = (&'static str, PortField)> {
        use PortField::*;
        let own: &[_] = match (self.reads, self.writes) {
            (true, true) => &[("rdata", ReadData), ("wmode", Mode), ("wdata", WriteData), ("wmask", Mask)],
            (true, false) => &[("data", ReadData)],
            (false, _) => &[("data", WriteData), ("mask", Mask)],
        };
        [("addr", Address), ("en", Enable), ("clk", Clock)].into_iter().chain(own.iter().copied())
    }
}

impl PortField {
    pub fn is_output(self) -> bool {
        self == Self::ReadData
    }

    /// Its type, in whatever form `data` and `mask` are given.
    pub fn pick<T>(self, depth: u64, known: impl Fn(Type) -> T, data: T, mask: T) -> T {
        match self {
            Self::Address => known(address_type(depth)),
            Self::Enable | Self::Mode => known(Type::BOOL),
            Self::Clock => known(Type::CLOCK),
            Self::ReadData | Self::WriteData => data,
            Self::Mask => mask,
        }
    }
}

pub fn address_type(depth: u64) -> Type {
    Type::uint(depth.next_power_of_two().ilog2().max(1))
}
