use hdl::__private::Clog2;
use hdl::prelude::*;
use hdl::types::{Amount, Unsigned};
use hdl::width::Calc;
use num_bigint::BigUint;

use super::search::{End, distance};

/// The index of a bit of a `T`.
type Index<T> = Unsigned<Calc<Clog2<<T as Data>::Packed>>>;

/// The index of the lowest high bit of any data. With none high, it is that of the highest bit.
///
/// For `n` bits it is `clog2(n)` bits wide. It is combinational, and `clog2(n)` multiplexers deep.
///
/// ```
/// # use hdl::prelude::*;
/// #[hardware]
/// fn cause(pending: [Bool; 5]) -> UInt<3> {
///     hdl::logic::priority_encode(pending)
/// }
/// assert_eq!(cause([false, false, true, false, true].map(Bool::from)).to_u64(), 2);
/// ```
#[track_caller]
pub fn priority_encode<T: Data>(requests: T) -> Index<T> {
    distance(End::Low, requests.pack().fit(), requests.width().saturating_sub(1)).fit()
}

/// The bits of any data, with all but the lowest high one cleared.
///
/// It is combinational: a negation, which synthesis maps to its fastest carry logic, and an AND.
///
/// ```
/// # use hdl::prelude::*;
/// assert_eq!(hdl::logic::priority_one_hot(b!("10110")).to_u64(), 0b00010);
/// ```
#[track_caller]
pub fn priority_one_hot<T: Data>(requests: T) -> Unsigned<T::Packed> {
    let bits = requests.pack();
    bits & -bits
}

/// A number of `width` bits, of which only bit `index` is high. An index beyond the width gives 0.
///
/// It is combinational: a decoder.
///
/// ```
/// # use hdl::prelude::*;
/// #[hardware]
/// fn chip_selects(bank: UInt<3>) -> UInt<5> {
///     hdl::logic::to_one_hot(bank, 5)
/// }
/// assert_eq!([3, 6].map(|bank| chip_selects(bank.into()).to_u64()), [0b01000, 0]);
/// ```
#[track_caller]
pub fn to_one_hot(index: impl Amount, width: usize) -> DynUInt {
    decode(index.__to_unsigned(), width)
}

#[hardware]
#[track_caller]
fn decode(index: DynUInt, width: usize) -> DynUInt {
    (1 as UInt<{ width }>) << index
}

/// The index of the one high bit of any data: the reverse of [`to_one_hot`].
///
/// It is the OR of the indices of all high bits, so with none it is 0. For `n` bits it is `clog2(n)` bits wide. It is
/// combinational: one OR of at most `n / 2` bits for each bit.
///
/// ```
/// # use hdl::prelude::*;
/// assert_eq!(hdl::logic::from_one_hot(b!("01000")).to_u64(), 3);
/// ```
#[track_caller]
pub fn from_one_hot<T: Data>(one_hot: T) -> Index<T> {
    or_of_indices(one_hot.pack().fit()).fit()
}

#[track_caller]
fn or_of_indices(bits: DynUInt) -> DynUInt {
    let mut index = Vec::new();
    for place in 0..clog2(bits.width()) {
        let mut mask = BigUint::ZERO;
        (0..bits.width() as u64).for_each(|bit| mask.set_bit(bit, bit >> place & 1 == 1));
        index.push((bits & mask).any());
    }
    Vector::from(index).pack()
}
