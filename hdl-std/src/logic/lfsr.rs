use std::marker::PhantomData;

use hdl::Mistake;
use hdl::prelude::*;
use hdl::types::{Drives, Unsigned};
use hdl::width::{AnyWidth, Dyn};

use super::polynomial::{Order, shift_modulo, sized_like};
use super::primitive;

/// A linear-feedback shift register, in Galois's form: a step shifts left, and adds the polynomial if a 1 fell out.
///
/// | method | state | latency | combinational paths |
/// | --- | --- | --- | --- |
/// | [`generate`](Self::generate) | one register | 1 | none |
/// | [`next`](Self::next) | the caller's | 0 | `state` to the result |
///
/// It cannot lock up: a seed of 0 is an elaboration error, and so is a polynomial that could lead to 0.
///
/// ```
/// # use hdl::prelude::*;
/// use hdl::logic::Lfsr;
///
/// #[module]
/// struct Noise {
///     enable: Input<Bool>,
///     value: Output<UInt<5>>,
/// }
///
/// #[hardware]
/// impl Module for Noise {
///     fn build(&self) {
///         self.value.set(Lfsr::maximal(5).seed(9).generate(self.enable));
///     }
/// }
///
/// let (mut sim, dut) = Simulator::new(Noise::new).unwrap();
/// sim.reset();
/// sim.poke(dut.enable, true);
/// sim.step(1);
/// sim.expect(dut.value, 18);
/// assert_eq!(sim.step_until(100, |sim| sim.peek(dut.value).to_u64() == 9), 30);
/// ```
#[derive(Debug)]
#[must_use]
pub struct Lfsr<W>(Parameters, PhantomData<W>);

#[derive(Clone, Copy, Debug)]
struct Parameters {
    polynomial: DynUInt,
    seed: DynUInt,
    steps: usize,
}

impl<W> Copy for Lfsr<W> {}

impl<W> Clone for Lfsr<W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl Lfsr<Dyn> {
    /// One that passes through all values of `width` bits but 0. A width above 128 is an elaboration error.
    ///
    /// ```
    /// # use hdl::{logic::Lfsr, prelude::*};
    /// let lfsr = Lfsr::maximal(3);
    /// assert_eq!([1, 2, 4, 3, 6, 7, 5].map(|state| lfsr.next(state).to_u64()), [2, 4, 3, 6, 7, 5, 1]);
    /// ```
    #[hardware]
    #[track_caller]
    pub fn maximal(width: usize) -> Self {
        let polynomial = primitive::polynomial(width);
        if polynomial.is_none() {
            Mistake::new(format!("no polynomial is built in for an LFSR of {width} bits"))
                .help(format!("the limit is {} bits; give your own to `Lfsr::new`", primitive::WIDEST))
                .report();
        }
        Self::new(polynomial.unwrap_or(1) as UInt<{ width }>)
    }
}

impl<W: AnyWidth> Lfsr<W> {
    /// One as wide as `polynomial`, a constant that leaves out the highest term: x⁷ + x + 1 is `b!("000_0011")`.
    ///
    /// Its period is maximal only if the polynomial is primitive. Its seed is 1. One that is even, or no constant, is an
    /// elaboration error.
    ///
    /// ```
    /// # use hdl::{logic::Lfsr, prelude::*};
    /// assert_eq!(Lfsr::new(b!("000_0011")).next(b!("100_0100")).to_u64(), 0b000_1011);
    /// ```
    #[track_caller]
    pub fn new(polynomial: Unsigned<W>) -> Self {
        Self(Parameters::new(polynomial.fit()), PhantomData)
    }

    /// The constant that it holds after a reset. 0, or one that does not fit, is an elaboration error.
    ///
    /// ```
    /// # use hdl::{logic::Lfsr, prelude::*};
    /// # #[module]
    /// # struct Top { value: Output<UInt<5>> }
    /// # #[hardware]
    /// # impl Module for Top {
    /// #     fn build(&self) {
    /// self.value.set(Lfsr::maximal(5).seed(9).generate(true));
    /// #     }
    /// # }
    ///
    /// // In its test:
    /// # let (mut sim, dut) = Simulator::new(Top::new)?;
    /// sim.reset();
    /// sim.expect(dut.value, 9);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn seed(mut self, seed: impl Drives<Unsigned<W>>) -> Self {
        self.0.set_seed(sized_like(self.0.polynomial, seed));
        self
    }

    /// How many steps it takes at once. After one, the bits are mostly those from before, shifted: for `n` fresh bits,
    /// take `n`. The period stays the same if it has no factor in common with `steps`.
    ///
    /// ```
    /// # use hdl::{logic::Lfsr, prelude::*};
    /// assert_eq!(Lfsr::maximal(3).steps(3).next(1).to_u64(), 3);
    /// ```
    pub fn steps(mut self, steps: usize) -> Self {
        self.0.steps = steps;
        self
    }

    /// A register that starts at the seed, and moves on in each cycle where `enable` is high.
    ///
    /// ```
    /// # use hdl::{logic::Lfsr, prelude::*};
    /// # #[module]
    /// # struct Top { value: Output<UInt<3>> }
    /// # #[hardware]
    /// # impl Module for Top {
    /// #     fn build(&self) {
    /// self.value.set(Lfsr::maximal(3).generate(true));
    /// #     }
    /// # }
    ///
    /// // In its test:
    /// # let (mut sim, dut) = Simulator::new(Top::new)?;
    /// sim.reset();
    /// sim.step(3);
    /// sim.expect(dut.value, 3);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn generate(self, enable: impl Drives<Bool>) -> Unsigned<W> {
        self.0.generate(Bool::from(false) | enable).fit()
    }

    /// The state after `state`, for a register of your own, such as one that is seeded while it runs. After 0 comes 0.
    ///
    /// ```
    /// # use hdl::{logic::Lfsr, prelude::*};
    /// assert_eq!([4, 0].map(|state| Lfsr::maximal(3).next(state).to_u64()), [3, 0]);
    /// ```
    #[track_caller]
    pub fn next(self, state: impl Drives<Unsigned<W>>) -> Unsigned<W> {
        self.0.next(sized_like(self.0.polynomial, state)).fit()
    }
}

#[hardware]
impl Parameters {
    #[track_caller]
    fn new(polynomial: DynUInt) -> Self {
        let (width, terms) = (polynomial.width(), polynomial.to_bigint());
        if width > 0 && !terms.bit(0) {
            Mistake::new(format!("the polynomial {terms:#x} is even, so this LFSR can lock up"))
                .help("bit 0 is the term 1, and the highest term is left out: x⁷ + x + 1 is `b!(\"000_0011\")`")
                .report();
        }
        Self { polynomial, seed: 1 as UInt<{ width }>, steps: 1 }
    }

    #[track_caller]
    fn set_seed(&mut self, seed: DynUInt) {
        if seed.width() > 0 && seed.to_bigint().bits() == 0 {
            Mistake::new("an LFSR with a seed of 0 stays at 0").help("any other seed will do").report();
        }
        self.seed = seed;
    }

    #[track_caller]
    fn next(self, state: DynUInt) -> DynUInt {
        shift_modulo(state, self.steps, self.polynomial, Order::Plain)
    }

    #[track_caller]
    fn generate(self, enable: Bool) -> DynUInt {
        let width = self.polynomial.width();
        let lfsr_next: UInt<{ width }> = wire();
        let lfsr = reg_enable(lfsr_next, enable, self.seed);
        lfsr_next.set(self.next(lfsr));
        lfsr
    }
}
