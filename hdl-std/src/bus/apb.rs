use hdl::prelude::*;

use super::access::{Access, Bus, Direction, Protocol};

/// APB4, with byte addresses of `ADDRESS` bits and words of `DATA` bits. The specification allows 8, 16 or 32.
///
/// For a manager without `pstrb`, tie it high.
///
/// ```
/// use hdl::bus::{Apb, RegisterFile};
/// use hdl::prelude::*;
///
/// #[module]
/// struct Version {
///     s_apb: Input<Apb<12, 32>>,
/// }
///
/// impl Module for Version {
///     fn build(&self) {
///         RegisterFile::new(self.s_apb).at(0).read_only(h!("16'0102"));
///     }
/// }
///
/// let (mut sim, Version { s_apb }) = Simulator::new(Version::new).unwrap();
/// sim.poke((s_apb.psel, s_apb.penable, s_apb.paddr), (true, true, 0));
/// sim.expect((s_apb.pready, s_apb.prdata, s_apb.pslverr), (true, 0x0102, false));
/// ```
#[bundle]
#[derive(Debug)]
#[expect(missing_docs, reason = "a field's doc would be repeated at every such port of every design")]
pub struct Apb<const ADDRESS: usize, const DATA: usize> {
    pub psel: Bool,
    pub penable: Bool,
    pub pwrite: Bool,
    pub paddr: UInt<ADDRESS>,
    pub pprot: UInt<3>,
    pub pwdata: UInt<DATA>,
    pub pstrb: UInt<{ DATA / 8 }>,
    pub pready: Flip<Bool>,
    pub prdata: Flip<UInt<DATA>>,
    pub pslverr: Flip<Bool>,
}

impl<const ADDRESS: usize, const DATA: usize> Bus for Apb<ADDRESS, DATA> {}

#[hardware]
impl<const ADDRESS: usize, const DATA: usize> Protocol for Apb<ADDRESS, DATA> {
    const __WORD_BITS: usize = DATA;

    fn __serve(self) -> Access {
        let accessing = self.psel && self.penable;
        let writing = accessing && self.pwrite;
        let reading = accessing && !self.pwrite;
        // Reads and writes share an address, so the register file gives this the same value twice.
        let mapped: Bool = wire();
        self.pready.set(true);
        self.pslverr.set(accessing && !mapped);

        let address = self.paddr.fit();
        Access {
            write: Direction { active: writing, address, data: self.pwdata.fit(), mapped },
            read: Direction { active: reading, address, data: self.prdata.fit(), mapped },
            strobes: self.pstrb.fit(),
        }
    }
}
