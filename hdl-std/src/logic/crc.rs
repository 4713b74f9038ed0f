use std::marker::PhantomData;

use hdl::prelude::*;
use hdl::types::{Drives, Unsigned};
use hdl::width::AnyWidth;

use super::polynomial::{Order, shift_modulo, sized_like, zeros};
use super::reorder::ReorderBits;

/// A cyclic redundancy check, described by the parameters that catalogues of CRCs list. Its methods build the logic.
///
/// | method | state | latency | combinational paths |
/// | --- | --- | --- | --- |
/// | [`checksum`](Self::checksum) | none | 0 | `message` to the result |
/// | [`accumulate`](Self::accumulate) | one register | 1 | none |
/// | [`start`](Self::start), [`update`](Self::update), [`finish`](Self::finish) | the caller's | 0 | all |
///
/// Data has any width. Its highest bit goes first, or with [`reflect_in`](Self::reflect_in) its lowest. So a word of
/// several bytes is big-endian, or with `reflect_in` little-endian. Each bit of the next state is one flat XOR.
///
/// ```
/// # use hdl::prelude::*;
/// use hdl::logic::Crc;
///
/// /// Ethernet's frame check sequence.
/// #[module]
/// struct Fcs {
///     first: Input<Bool>,
///     byte: Input<Valid<UInt<8>>>,
///     fcs: Output<UInt<32>>,
/// }
///
/// #[hardware]
/// impl Module for Fcs {
///     fn build(&self) {
///         let ones = h!("32'ffff_ffff");
///         let crc = Crc::new(h!("32'04c1_1db7")).init(ones).reflect_in(true).reflect_out(true).xor_out(ones);
///         self.fcs.set(crc.accumulate(self.byte.bits, self.byte.valid, self.first));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(Fcs::new).unwrap();
/// sim.reset();
/// for byte in *b"123456789" {
///     sim.poke((dut.byte.valid, dut.byte.bits), (true, byte));
///     sim.step(1);
/// }
/// sim.expect(dut.fcs, h!("32'cbf4_3926"));
/// ```
#[derive(Debug)]
#[must_use]
pub struct Crc<W>(Parameters, PhantomData<W>);

#[derive(Clone, Copy, Debug)]
struct Parameters {
    polynomial: DynUInt,
    init: DynUInt,
    reflect_in: bool,
    reflect_out: bool,
    xor_out: DynUInt,
}

impl<W> Copy for Crc<W> {}

impl<W> Clone for Crc<W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W: AnyWidth> Crc<W> {
    /// A CRC as wide as `polynomial`, a constant that leaves out the highest term: x⁸ + x² + x + 1 is `h!("8'07")`.
    ///
    /// It starts from 0, and reflects and inverts nothing.
    ///
    /// A polynomial that is a signal is an elaboration error.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// assert_eq!(Crc::new(h!("8'07")).checksum(h!("72'31_32_33_34_35_36_37_38_39")).to_u64(), 0xF4);
    /// ```
    #[track_caller]
    pub fn new(polynomial: Unsigned<W>) -> Self {
        let (polynomial, zero) = (polynomial.fit(), zeros(polynomial.width()));
        Self(Parameters { polynomial, init: zero, reflect_in: false, reflect_out: false, xor_out: zero }, PhantomData)
    }

    /// The value that it starts from, not reflected. One that does not fit is an error.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// let crc = Crc::new(h!("16'1021")).init(0xFFFF);
    /// assert_eq!(crc.checksum(h!("72'31_32_33_34_35_36_37_38_39")).to_u64(), 0x29B1);
    /// ```
    #[track_caller]
    pub fn init(mut self, value: impl Drives<Unsigned<W>>) -> Self {
        self.0.init = sized_like(self.0.polynomial, value);
        self
    }

    /// Whether the lowest bit of the data goes first.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// let crc = Crc::new(h!("8'07"));
    /// assert_eq!(crc.reflect_in(true).checksum(b!("1000_0000")).to_u64(), crc.checksum(b!("0000_0001")).to_u64());
    /// ```
    pub fn reflect_in(mut self, reflect: bool) -> Self {
        self.0.reflect_in = reflect;
        self
    }

    /// Whether the result has its bits reversed, before `xor_out`.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// assert_eq!(Crc::new(h!("8'07")).reflect_out(true).checksum(h!("8'01")).to_u64(), 0xE0);
    /// ```
    pub fn reflect_out(mut self, reflect: bool) -> Self {
        self.0.reflect_out = reflect;
        self
    }

    /// The bits of the result that are inverted. A value that does not fit is an error.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// let crc = Crc::new(h!("8'07")).xor_out(0x55);
    /// assert_eq!(crc.checksum(h!("72'31_32_33_34_35_36_37_38_39")).to_u64(), 0xA1);
    /// ```
    #[track_caller]
    pub fn xor_out(mut self, value: impl Drives<Unsigned<W>>) -> Self {
        self.0.xor_out = sized_like(self.0.polynomial, value);
        self
    }

    /// The CRC of a whole message.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// assert_eq!(Crc::new(h!("16'1021")).checksum(h!("72'31_32_33_34_35_36_37_38_39")).to_u64(), 0x31C3);
    /// ```
    #[track_caller]
    pub fn checksum(self, message: Unsigned<impl AnyWidth>) -> Unsigned<W> {
        self.finish(self.update(self.start(), message))
    }

    /// The CRC of the words that came in earlier cycles where `enable` was high.
    ///
    /// A reset starts a new message, and so does `restart`. A word that is enabled in the cycle of a `restart` is the
    /// first of the new message, so messages can come back to back.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// # #[module]
    /// # struct Top { byte: Input<UInt<8>>, check: Output<UInt<8>> }
    /// # #[hardware]
    /// # impl Module for Top {
    /// #     fn build(&self) {
    /// self.check.set(Crc::new(h!("8'07")).accumulate(self.byte, true, false));
    /// #     }
    /// # }
    ///
    /// // In its test:
    /// # let (mut sim, dut) = Simulator::new(Top::new)?;
    /// for byte in *b"123456789" {
    ///     sim.poke(dut.byte, byte);
    ///     sim.step(1);
    /// }
    /// sim.expect(dut.check, 0xF4);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn accumulate(
        self,
        word: Unsigned<impl AnyWidth>,
        enable: impl Drives<Bool>,
        restart: impl Drives<Bool>,
    ) -> Unsigned<W> {
        let low = Bool::from(false);
        self.0.accumulate(word.fit(), low | enable, low | restart).fit()
    }

    /// The state before any data. With `update` and `finish`, it serves where words differ in width.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// let crc = Crc::new(h!("16'1021"));
    /// let state = crc.update(crc.start(), h!("64'31_32_33_34_35_36_37_38"));
    /// assert_eq!(crc.finish(crc.update(state, h!("8'39"))).to_u64(), 0x31C3);
    /// ```
    #[track_caller]
    pub fn start(self) -> Unsigned<W> {
        self.0.start().fit()
    }

    /// The state after one more word.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// let crc = Crc::new(h!("8'07"));
    /// assert_eq!(crc.update(crc.start(), h!("8'01")).to_u64(), 0x07);
    /// ```
    #[track_caller]
    pub fn update(self, state: impl Drives<Unsigned<W>>, word: Unsigned<impl AnyWidth>) -> Unsigned<W> {
        self.0.update(sized_like(self.0.polynomial, state), word.fit()).fit()
    }

    /// The CRC of the words that led to `state`.
    ///
    /// ```
    /// # use hdl::{logic::Crc, prelude::*};
    /// let crc = Crc::new(h!("8'07")).xor_out(0xFF);
    /// assert_eq!(crc.finish(crc.update(crc.start(), h!("8'01"))).to_u64(), 0xF8);
    /// ```
    #[track_caller]
    pub fn finish(self, state: impl Drives<Unsigned<W>>) -> Unsigned<W> {
        self.0.finish(sized_like(self.0.polynomial, state)).fit()
    }
}

/// The state is reflected if the data is, so that the usual CRCs reverse no signal.
#[hardware]
impl Parameters {
    #[track_caller]
    fn start(self) -> DynUInt {
        if self.reflect_in { self.init.reverse_bits() } else { self.init }
    }

    /// The state and the word meet at their highest terms. Adding them first halves the inputs of each XOR.
    #[track_caller]
    fn update(self, state: DynUInt, word: DynUInt) -> DynUInt {
        let order = if self.reflect_in { Order::Reflected } else { Order::Plain };
        let width = state.width().max(word.width());
        let crc_dividend = aligned(state, width, order) ^ aligned(word, width, order);
        shift_modulo(crc_dividend, state.width().min(word.width()), self.polynomial, order)
    }

    #[track_caller]
    fn finish(self, state: DynUInt) -> DynUInt {
        (if self.reflect_in == self.reflect_out { state } else { state.reverse_bits() }) ^ self.xor_out
    }

    #[track_caller]
    fn accumulate(self, word: DynUInt, enable: Bool, restart: Bool) -> DynUInt {
        let width = self.polynomial.width();
        let crc_next: UInt<{ width }> = wire();
        let crc_state = reg_enable(crc_next, enable || restart, self.start());
        let crc_before = if restart { self.start() } else { crc_state };
        let crc_after = self.update(crc_before, word);
        crc_next.set(if enable { crc_after } else { self.start() });
        self.finish(crc_state)
    }
}

/// `value` with zeros after its lowest term.
#[hardware]
#[track_caller]
fn aligned(value: DynUInt, width: usize, order: Order) -> DynUInt {
    let added = width - value.width();
    if order == Order::Reflected { value as UInt<{ width }> } else { cat!(value, 0 as UInt<{ added }>) }
}
