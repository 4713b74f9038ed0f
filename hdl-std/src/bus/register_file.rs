use std::cell::RefCell;
use std::fmt;

use hdl::Mistake;
use hdl::prelude::*;

use super::access::{Access, Bus};
use super::decoder::Map;
use super::field::Field;

/// Puts registers behind a bus, inside the caller's module. [`at`](Self::at) chooses a word, and the [`Field`] that it
/// gives declares what is there.
///
/// A word without any field is unmapped: an access gets an error, and a read gives 0. In a mapped word, the bits
/// that no field has read 0, and writes to them are ignored. Protection bits are ignored too.
///
/// The decoder is built when this is dropped. So a write from the bus wins over any `set` before that.
///
/// | bus | a write | a read | combinational paths |
/// | --- | --- | --- | --- |
/// | [`AxiLite`](super::AxiLite) | Taken one cycle after both its address and its data are valid, and answered in the next | Taken at once, and answered in the next cycle | None from the bus to the bus |
/// | [`Apb`](super::Apb) | No wait state | No wait state | `paddr` and the fields to `prdata`; `paddr`, `psel` and `penable` to `pslverr` |
///
/// ```
/// use hdl::bus::{Apb, AxiLite, Bus, RegisterFile};
/// use hdl::prelude::*;
///
/// #[module]
/// struct Gpio<B: Bus> {
///     bus: Input<B>,
///     buttons: Input<UInt<4>>,
///     lights: Output<UInt<4>>,
/// }
///
/// #[hardware]
/// impl<B: Bus> Module for Gpio<B> {
///     fn build(&self) {
///         let registers = RegisterFile::new(self.bus);
///         registers.at(0x0).read_only(self.buttons);
///         let lit: UInt<4> = registers.at(0x4).read_write(0);
///         self.lights.set(lit);
///     }
/// }
///
/// assert!(hdl::verilog(Gpio::<AxiLite<8, 32>>::new).unwrap().contains("bus_awvalid"));
/// assert!(hdl::verilog(Gpio::<Apb<8, 32>>::new).unwrap().contains("bus_paddr"));
/// ```
pub struct RegisterFile {
    access: Access,
    map: RefCell<Map>,
}

impl RegisterFile {
    /// Answers `bus`, which is usually an `Input` of the module. It is an elaboration error unless its words have 8,
    /// 16, 32, … bits.
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// registers.at(0x0).read_only(h!("16'0102"));
    #[doc = in_its_test!()]
    /// assert_eq!(bus.read(0x0), 0x0102);
    /// ```
    #[track_caller]
    pub fn new<B: Bus>(bus: B) -> Self {
        let width = B::__WORD_BITS;
        if width < 8 || !width.is_power_of_two() {
            Mistake::new(format!("a register file on a bus with {width} bits of data"))
                .help("a word must have 8, 16, 32, … bits")
                .abort();
        }
        Self { access: bus.__serve(), map: RefCell::default() }
    }

    /// The word at a byte address, from bit 0. An address that is no multiple of a word's bytes, or does not fit the
    /// bus, is an elaboration error.
    ///
    /// ```
    #[doc = in_peripheral!()]
    /// let registers = RegisterFile::new(self.apb);
    /// registers.at(0x8).read_only(h!("8'2a"));
    #[doc = in_its_test!()]
    /// assert!(bus.is_mapped(0x8) && !bus.is_mapped(0x4));
    /// ```
    #[track_caller]
    pub fn at(&self, address: u64) -> Field<'_> {
        let (bytes, width) = (self.access.word_bytes(), self.access.write.address.width());
        let offset = address % bytes;
        let mistake = if (u64::BITS - address.leading_zeros()) as usize > width {
            Mistake::new(format!("the address {address:#x} does not fit the bus's {width} address bits"))
                .help("addresses count from the start of this register file; use a lower one, or widen the bus")
        } else if offset != 0 {
            Mistake::new(format!("the address {address:#x} is not aligned to a word of {bytes} bytes")).help(format!(
                "for a field that starts at this byte, write `at({:#x}).bit({})`",
                address - offset,
                8 * offset
            ))
        } else {
            return Field::new(&self.access, &self.map, Some(address));
        };
        mistake.report();
        Field::new(&self.access, &self.map, None)
    }
}

impl Drop for RegisterFile {
    fn drop(&mut self) {
        // An elaboration that is being abandoned needs no decoder.
        if !std::thread::panicking() {
            self.access.decode(self.map.get_mut());
        }
    }
}

impl fmt::Debug for RegisterFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RegisterFile").finish_non_exhaustive()
    }
}
