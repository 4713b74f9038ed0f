use hdl::__private::{Clog2, Plus};
use hdl::prelude::*;
use hdl::types::Unsigned;
use hdl::width::{Calc, Width};

use super::search::{End, distance};

/// A number from 0 to the width of a `T`.
type Count<T> = Unsigned<Calc<Clog2<Plus<<T as Data>::Packed, Width<1>>>>>;

/// The bit counts of Rust's integers, on the [packed](Data::pack) bits of any data. It is in the prelude.
///
/// A count of `n` bits is `clog2(n + 1)` bits wide. Each is combinational, and a tree of `clog2(n + 1)` levels at most.
///
/// ```
/// # use hdl::prelude::*;
/// #[hardware]
/// fn normalise(mantissa: UInt<24>) -> (UInt<24>, UInt<5>) {
///     let shift = mantissa.leading_zeros();
///     (mantissa << shift, shift)
/// }
/// let (mantissa, shift) = normalise(h!("24'000500"));
/// assert_eq!((mantissa.to_u64(), shift.to_u64()), (0xA0_0000, 13));
/// ```
pub trait CountBits: Data {
    /// The number of high bits.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!([true, false, true].map(Bool::from).count_ones().to_u64(), 2);
    /// ```
    #[track_caller]
    fn count_ones(self) -> Count<Self> {
        ones(self.pack().fit()).fit()
    }

    /// The number of low bits.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(b!("00101").count_zeros().to_u64(), 3);
    /// ```
    #[track_caller]
    fn count_zeros(self) -> Count<Self> {
        (!self.pack()).count_ones().fit()
    }

    /// The number of low bits above the highest high one. With none high, it is the width.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!([b!("00101"), b!("00000")].map(|x| x.leading_zeros().to_u64()), [2, 5]);
    /// ```
    #[track_caller]
    fn leading_zeros(self) -> Count<Self> {
        distance(End::High, self.pack().fit(), self.width()).fit()
    }

    /// The number of high bits above the highest low one.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(b!("11101").leading_ones().to_u64(), 3);
    /// ```
    #[track_caller]
    fn leading_ones(self) -> Count<Self> {
        (!self.pack()).leading_zeros().fit()
    }

    /// The number of low bits below the lowest high one. With none high, it is the width.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(b!("10100").trailing_zeros().to_u64(), 2);
    /// ```
    #[track_caller]
    fn trailing_zeros(self) -> Count<Self> {
        distance(End::Low, self.pack().fit(), self.width()).fit()
    }

    /// The number of high bits below the lowest low one.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(b!("10111").trailing_ones().to_u64(), 3);
    /// ```
    #[track_caller]
    fn trailing_ones(self) -> Count<Self> {
        (!self.pack()).trailing_zeros().fit()
    }
}

impl<T: Data> CountBits for T {}

/// The terms in one line of the Verilog.
const TERMS_PER_SUM: usize = 4;

#[hardware]
#[track_caller]
fn ones(bits: DynUInt) -> DynUInt {
    let mut terms: Vec<DynUInt> = Vec::new();
    for index in 0..bits.width() {
        terms.push(bits.bits(index, index));
    }
    let mut bits_per_term = 1;
    while terms.len() > TERMS_PER_SUM {
        bits_per_term *= TERMS_PER_SUM;
        for (index, group) in std::mem::take(&mut terms).chunks(TERMS_PER_SUM).enumerate() {
            let subtotal = sum(group, bits_per_term.min(bits.width() - index * bits_per_term));
            terms.push(subtotal);
        }
    }
    sum(&terms, bits.width())
}

/// The sum of `terms`, which is at most `greatest`.
#[hardware]
fn sum(terms: &[DynUInt], greatest: usize) -> DynUInt {
    let width = clog2(greatest + 1);
    terms.iter().map(|&term| term as UInt<{ width }>).reduce_tree(|a, b| a + b).unwrap_or(0 as UInt<{ width }>)
}
