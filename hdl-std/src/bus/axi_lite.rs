use hdl::prelude::*;

use super::access::{Access, Bus, Direction, Protocol};

/// AXI4-Lite, with byte addresses of `ADDRESS` bits and words of `DATA` bits. The specification allows 32 or 64.
///
/// ```
/// use hdl::bus::{AxiLite, RegisterFile};
/// use hdl::prelude::*;
///
/// #[module]
/// struct Version {
///     s_axi: Input<AxiLite<12, 32>>,
/// }
///
/// impl Module for Version {
///     fn build(&self) {
///         RegisterFile::new(self.s_axi).at(0).read_only(h!("16'0102"));
///     }
/// }
///
/// let (mut sim, Version { s_axi }) = Simulator::new(Version::new).unwrap();
/// sim.reset();
/// sim.poke((s_axi.arvalid, s_axi.araddr), (true, 0));
/// sim.step(1);
/// sim.expect((s_axi.rvalid, s_axi.rdata), (true, 0x0102));
/// ```
#[bundle]
#[derive(Debug)]
#[expect(missing_docs, reason = "a field's doc would be repeated at every such port of every design")]
pub struct AxiLite<const ADDRESS: usize, const DATA: usize> {
    pub awvalid: Bool,
    pub awready: Flip<Bool>,
    pub awaddr: UInt<ADDRESS>,
    pub awprot: UInt<3>,

    pub wvalid: Bool,
    pub wready: Flip<Bool>,
    pub wdata: UInt<DATA>,
    pub wstrb: UInt<{ DATA / 8 }>,

    pub bvalid: Flip<Bool>,
    pub bready: Bool,
    pub bresp: Flip<Enum<AxiResponse>>,

    pub arvalid: Bool,
    pub arready: Flip<Bool>,
    pub araddr: UInt<ADDRESS>,
    pub arprot: UInt<3>,

    pub rvalid: Flip<Bool>,
    pub rready: Bool,
    pub rdata: Flip<UInt<DATA>>,
    pub rresp: Flip<Enum<AxiResponse>>,
}

/// The values of `bresp` and `rresp` in [`AxiLite`].
#[bundle]
#[derive(Debug)]
pub enum AxiResponse {
    /// `OKAY`.
    Okay = 0,
    /// `SLVERR`: the subordinate refuses the access.
    SubordinateError = 2,
    /// `DECERR`: the interconnect has no subordinate at the address.
    DecodeError = 3,
}

impl<const ADDRESS: usize, const DATA: usize> Bus for AxiLite<ADDRESS, DATA> {}

#[hardware]
impl<const ADDRESS: usize, const DATA: usize> Protocol for AxiLite<ADDRESS, DATA> {
    const __WORD_BITS: usize = DATA;

    fn __serve(self) -> Access {
        // A manager holds the address and the data until they are taken, so taking both at once needs no buffer.
        let writing = reg(false);
        let write_done = reg(false);
        let write_mapped: Bool = wire();
        let write_okay = reg_enable(write_mapped, writing, true);
        writing.set(self.awvalid && self.wvalid && !writing && (!write_done || self.bready));
        write_done.set(writing || write_done && !self.bready);
        (self.awready, self.wready).set((writing, writing));
        (self.bvalid, self.bresp).set((write_done, response(write_okay)));

        let read_done = reg(false);
        let reading = self.arvalid && !read_done;
        let read_mapped: Bool = wire();
        let read_word: UInt<DATA> = wire();
        let read_okay = reg_enable(read_mapped, reading, true);
        let read_data = reg_enable(read_word, reading, DontCare);
        read_done.set(reading || read_done && !self.rready);
        self.arready.set(!read_done);
        (self.rvalid, self.rdata, self.rresp).set((read_done, read_data, response(read_okay)));

        Access {
            write: Direction {
                active: writing,
                address: self.awaddr.fit(),
                data: self.wdata.fit(),
                mapped: write_mapped,
            },
            read: Direction { active: reading, address: self.araddr.fit(), data: read_word.fit(), mapped: read_mapped },
            strobes: self.wstrb.fit(),
        }
    }
}

#[hardware]
fn response(okay: Bool) -> Enum<AxiResponse> {
    if okay { AxiResponse::Okay } else { AxiResponse::SubordinateError }
}
