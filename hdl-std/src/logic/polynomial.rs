//! Multiplication by a power of x modulo a polynomial over GF(2), which is what an LFSR and a CRC both do.

use hdl::prelude::*;
use hdl::types::{Drives, Unsigned};
use hdl::width::AnyWidth;
use num_bigint::BigUint;

/// Up to this many bits are listed in an XOR. More read better as a mask.
const MOST_LISTED: u64 = 2;

/// Which end of a signal holds the highest power of x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Order {
    Plain,
    /// Bit 0 does.
    Reflected,
}

impl Order {
    /// The bit that holds x to the power `exponent`.
    fn place(self, exponent: usize, width: usize) -> usize {
        if self == Self::Reflected { width - 1 - exponent } else { exponent }
    }
}

/// `value` times x to the power `shift`, modulo `polynomial`: a constant without its highest term, and never reflected.
///
/// The product is linear in `value`, so each of its bits is one XOR of some bits of `value`.
#[track_caller]
pub(super) fn shift_modulo(value: DynUInt, shift: usize, polynomial: DynUInt, order: Order) -> DynUInt {
    let (degree, width) = (polynomial.width(), value.width());
    let divisor = polynomial.to_bigint().magnitude() | BigUint::from(1u8) << degree;
    let mut masks = vec![BigUint::ZERO; degree];
    let mut power = BigUint::from(1u8);
    for exponent in 0..shift + width {
        if power.bit(degree as u64) {
            power ^= &divisor;
        }
        if exponent >= shift {
            for term in (0..degree).filter(|&term| power.bit(term as u64)) {
                masks[order.place(term, degree)].set_bit(order.place(exponent - shift, width) as u64, true);
            }
        }
        power <<= 1;
    }
    let mut product = Vec::new();
    for mask in masks {
        product.push(parity_under(value, mask));
    }
    Vector::from(product).pack()
}

#[track_caller]
fn parity_under(value: DynUInt, mask: BigUint) -> Bool {
    if mask.count_ones() > MOST_LISTED {
        return (value & mask).parity();
    }
    let mut parity = None;
    for index in (0..mask.bits()).filter(|&index| mask.bit(index)) {
        parity = Some(match parity {
            Some(parity) => parity ^ value[index],
            None => value[index],
        });
    }
    parity.unwrap_or(false.into())
}

/// `value` in the width of `model`. One that does not fit is an elaboration error.
#[track_caller]
pub(super) fn sized_like<W: AnyWidth>(model: DynUInt, value: impl Drives<Unsigned<W>>) -> DynUInt {
    (zeros(model.width()).fit::<Unsigned<W>>() | value).fit()
}

#[hardware]
pub(crate) fn zeros(width: usize) -> DynUInt {
    0 as UInt<{ width }>
}
