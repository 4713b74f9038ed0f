use std::fmt;
use std::num::NonZeroU32;

use num_bigint::{BigInt, BigUint};

use super::pool::Pool;

static WIDE: Pool<BigUint> = Pool::new();

/// A pattern of bits, read as an unsigned number. Its width is that of the expression that holds it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Constant(Storage);

/// A value has one representation, so equality is that of the storage. Two halves keep the alignment at 4.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Storage {
    Inline { low: u32, high: u32 },
    Interned(NonZeroU32),
}

impl Constant {
    /// All bits low.
    pub const ZERO: Self = Self::from_u64(0);
    /// Only bit 0 high.
    pub const ONE: Self = Self::from_u64(1);

    /// The bits of `value`.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Constant::from_u64(1), Constant::ONE);
    /// ```
    pub const fn from_u64(value: u64) -> Self {
        Self(Storage::Inline { low: value as u32, high: (value >> 32) as u32 })
    }

    /// The bits of `value`.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Constant::from_biguint(&u128::MAX.into()).significant_bits(), 128);
    /// ```
    pub fn from_biguint(value: &BigUint) -> Self {
        match u64::try_from(value) {
            Ok(value) => Self::from_u64(value),
            Err(_) => Self(Storage::Interned(WIDE.intern(value, |value| Box::new(value.clone())))),
        }
    }

    /// The lowest `width` bits of `value` in two's complement.
    #[doc(hidden)]
    pub fn wrapping(value: &BigInt, width: u32) -> Self {
        match i64::try_from(value) {
            Ok(value) if width <= 64 => Self::from_u64(value as u64 & word_mask(width)),
            _ => Self::from_biguint((value & ((BigInt::from(1) << width) - 1u8)).magnitude()),
        }
    }

    /// `width` high bits.
    #[doc(hidden)]
    pub fn ones(width: u32) -> Self {
        Self::wrapping(&BigInt::from(-1), width)
    }

    /// The value, if it is below 2^64.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Constant::ONE.to_u64(), Some(1));
    /// assert_eq!(Constant::from_biguint(&u128::MAX.into()).to_u64(), None);
    /// ```
    pub const fn to_u64(self) -> Option<u64> {
        match self.0 {
            Storage::Inline { low, high } => Some((high as u64) << 32 | low as u64),
            Storage::Interned(_) => None,
        }
    }

    /// The value.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(format!("{:x}", Constant::from_u64(255).to_biguint()), "ff");
    /// ```
    pub fn to_biguint(self) -> BigUint {
        match self.0 {
            Storage::Inline { low, high } => BigUint::new(vec![low, high]),
            Storage::Interned(id) => WIDE.get(id).clone(),
        }
    }

    /// The value of `width` bits in two's complement.
    #[doc(hidden)]
    pub fn to_signed(self, width: u32) -> BigInt {
        let value = BigInt::from(self.to_biguint());
        if width > 0 && self.bit(width - 1) { value - (BigInt::from(1) << width) } else { value }
    }

    /// Whether the bit at `index` is high.
    #[doc(hidden)]
    pub fn bit(self, index: u32) -> bool {
        match self.0 {
            Storage::Inline { low, high } => {
                index < 64 && (if index < 32 { low } else { high }) >> (index % 32) & 1 == 1
            }
            Storage::Interned(id) => WIDE.get(id).bit(index.into()),
        }
    }

    /// The least width that holds it.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Constant::from_u64(9).significant_bits(), 4);
    /// assert_eq!(Constant::ZERO.significant_bits(), 0);
    /// ```
    pub fn significant_bits(self) -> u32 {
        match self.0 {
            Storage::Inline { low, high: 0 } => 32 - low.leading_zeros(),
            Storage::Inline { high, .. } => 64 - high.leading_zeros(),
            Storage::Interned(id) => WIDE.get(id).bits() as u32,
        }
    }
}

/// The lowest `width` bits of a word, for widths up to 64.
#[inline]
pub const fn word_mask(width: u32) -> u64 {
    if width >= 64 { u64::MAX } else { (1 << width) - 1 }
}

impl From<bool> for Constant {
    fn from(value: bool) -> Self {
        Self::from_u64(value.into())
    }
}

impl fmt::Debug for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#x}", self.to_biguint())
    }
}
