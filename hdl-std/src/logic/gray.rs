use hdl::prelude::*;
use hdl::types::Unsigned;
use hdl::width::AnyWidth;

/// The Gray code of `binary`. The codes of neighbours differ in one bit, and so do those of the greatest value and 0.
///
/// It is combinational, and one XOR deep.
///
/// ```
/// # use hdl::prelude::*;
/// use hdl::logic::to_gray;
///
/// assert_eq!([0, 1, 2, 3].map(|n| to_gray(UInt::<2>::from(n)).to_u64()), [0b00, 0b01, 0b11, 0b10]);
/// ```
#[track_caller]
pub fn to_gray<W: AnyWidth>(binary: Unsigned<W>) -> Unsigned<W> {
    binary ^ binary >> 1
}

/// The number whose Gray code is `gray`: the reverse of [`to_gray`].
///
/// It is combinational, and `clog2(width)` XORs deep.
///
/// ```
/// # use hdl::prelude::*;
/// assert_eq!(hdl::logic::from_gray(b!("0111")).to_u64(), 5);
/// ```
#[track_caller]
pub fn from_gray<W: AnyWidth>(gray: Unsigned<W>) -> Unsigned<W> {
    fold_downward(gray.fit()).fit()
}

/// Makes each bit the parity of itself and all above it. Each level doubles the bits that have been taken in.
#[hardware]
#[track_caller]
fn fold_downward(mut bits: DynUInt) -> DynUInt {
    for level in 0..clog2(bits.width()) {
        let folded = bits ^ bits >> (1usize << level);
        bits = folded;
    }
    bits
}
