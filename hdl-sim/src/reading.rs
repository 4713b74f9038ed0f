use std::fmt;

use hdl_core::ir::{Constant, Type, TypeKind};
use num_bigint::{BigInt, BigUint};

/// The value of a signal that was found by its name. It prints as a number, or as the name of a variant.
#[derive(Clone, PartialEq, Eq)]
pub struct Reading {
    ty: Type,
    bits: BigUint,
}

impl Reading {
    /// The lowest word comes first.
    pub(crate) fn new(ty: Type, words: impl IntoIterator<Item = u64>) -> Self {
        Self { ty, bits: BigUint::new(words.into_iter().flat_map(|word| [word as u32, (word >> 32) as u32]).collect()) }
    }

    pub(crate) fn of_slots(ty: Type, value: &[u32], slots: &[u64]) -> Self {
        Self::new(ty, value.iter().map(|&slot| slots[slot as usize]))
    }

    pub(crate) fn bits(&self) -> &BigUint {
        &self.bits
    }

    /// The number of bits.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (sim, _) = Simulator::new(Counter::<10>::new)?;
    /// assert_eq!(sim.peek_path("count")?.width(), 4);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn width(&self) -> usize {
        self.ty.width() as usize
    }

    /// The value, negative only for a signed signal.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<SInt<8>, 1>::new)?;
    /// sim.poke(dut.enq.bits, -3);
    /// assert_eq!(sim.peek_path("enq.bits")?.to_bigint(), (-3).into());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn to_bigint(&self) -> BigInt {
        let (value, width) = (BigInt::from(self.bits.clone()), u64::from(self.ty.width()));
        if self.ty.is_signed() && width > 0 && value.bit(width - 1) {
            value - (BigInt::from(1) << width)
        } else {
            value
        }
    }

    /// The value. Panics if a `u64` cannot hold it.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Counter::<10>::new)?;
    /// sim.poke(dut.enable, true);
    /// sim.step(3);
    /// assert_eq!(sim.peek_path("count")?.to_u64(), 3);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn to_u64(&self) -> u64 {
        let Ok(value) = self.to_bigint().try_into() else { panic!("{} does not fit in a `u64`", self.to_bigint()) };
        value
    }

    /// The value. Panics if an `i64` cannot hold it.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (mut sim, dut) = Simulator::new(Queue::<SInt<8>, 1>::new)?;
    /// sim.poke(dut.enq.bits, -3);
    /// assert_eq!(sim.peek_path("enq.bits")?.to_i64(), -3);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[track_caller]
    pub fn to_i64(&self) -> i64 {
        let Ok(value) = self.to_bigint().try_into() else { panic!("{} does not fit in an `i64`", self.to_bigint()) };
        value
    }

    /// Whether any bit is high.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// let (sim, _) = Simulator::new(Queue::<UInt<8>, 4>::new)?;
    /// assert!(sim.peek_path("empty")?.to_bool());
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn to_bool(&self) -> bool {
        self.bits != BigUint::ZERO
    }

    /// The name of its variant, if it is an enum and has one.
    pub(crate) fn variant(&self) -> Option<&'static str> {
        let TypeKind::Enum(enumeration) = self.ty.kind() else { return None };
        enumeration.variants.iter().find(|(_, code)| code.to_biguint() == self.bits).map(|(name, _)| name.as_str())
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.variant() {
            Some(name) => f.pad(name),
            None => self.to_bigint().fmt(f),
        }
    }
}

impl fmt::Debug for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The words of `value` as a `ty`, or why it is not one.
pub(crate) fn encode(value: &BigInt, ty: Type) -> Result<Vec<u64>, String> {
    let mut words = (value & ((BigInt::from(1) << ty.width()) - 1u8)).to_u64_digits().1;
    words.resize(ty.width().div_ceil(64) as usize, 0);
    let fits = Reading::new(ty, words.iter().copied()).to_bigint() == *value;
    if fits { Ok(words) } else { Err(format!("{value} does not fit in a `{ty}`")) }
}

/// The words of a constant of this type.
pub(crate) fn words_of(value: Constant, ty: Type) -> Vec<u64> {
    let mut words = value.to_u64().map_or_else(|| value.to_biguint().to_u64_digits(), |word| vec![word]);
    words.resize(ty.width().div_ceil(64) as usize, 0);
    words
}
