//! How the core reaches memory, and where bytes sit in a word.

use hdl::prelude::*;

use crate::decode::{Size, Word};

#[bundle]
pub struct Bus {
    pub request: Decoupled<Request>,
    /// The word that the last cycle's request read.
    pub response: Flip<Word>,
}

#[bundle]
pub struct Request {
    pub address: Word,
    /// The bytes to write. A read has none.
    pub strobes: UInt<4>,
    pub data: Word,
}

#[hardware]
impl Request {
    pub fn read(address: Word) -> Self {
        Self { address, strobes: 0, data: 0 }
    }

    pub fn write(address: Word, size: Enum<Size>, value: Word) -> Self {
        let (strobes, data): (UInt<4>, Word) = match size {
            Size::Byte => (0b0001, [value.bits(7, 0); 4].pack()),
            Size::Half => (0b0011, [value.bits(15, 0); 2].pack()),
            Size::Word => (0b1111, value),
        };
        Self { address, strobes: strobes << address.bits(1, 0), data }
    }
}

/// The part of a word that a load wants.
#[bundle]
pub struct Part {
    pub signed: Bool,
    pub size: Enum<Size>,
    pub first_byte: UInt<2>,
}

#[hardware]
impl Part {
    pub fn of(self, word: Word) -> Word {
        let half = <[UInt<16>; 2]>::unpack(word)[self.first_byte.bits(1, 1)];
        let byte = <[UInt<8>; 2]>::unpack(half)[self.first_byte.bits(0, 0)];
        match self.size {
            Size::Byte => cat!(self.signed && byte[7], byte) as SInt<9> as Word,
            Size::Half => cat!(self.signed && half[15], half) as SInt<17> as Word,
            Size::Word => word,
        }
    }
}
