//! What makes a number a fixed-point one. Passes and back ends see only the integer that holds it.

use std::fmt;

use num_bigint::{BigInt, Sign};

/// The values `n / 2^point`, for each integer `n` from `least` to `greatest`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Scale {
    pub least: BigInt,
    pub greatest: BigInt,
    pub point: u32,
}

impl Scale {
    pub fn only(value: BigInt, point: u32) -> Self {
        Self { least: value.clone(), greatest: value, point }
    }

    /// All that `width` bits hold.
    pub fn full(is_signed: bool, width: u32, point: u32) -> Self {
        let count = BigInt::from(1) << width;
        let least = if is_signed { -(&count >> 1u8) } else { BigInt::ZERO };
        Self { greatest: &least + count - 1, least, point }
    }

    pub fn is_signed(&self) -> bool {
        self.least.sign() == Sign::Minus
    }

    /// The fewest bits that hold every value.
    pub fn width(&self) -> u64 {
        let bits = |value: &BigInt| if value.sign() == Sign::Minus { (!value).bits() } else { value.bits() };
        bits(&self.least).max(bits(&self.greatest)) + u64::from(self.is_signed())
    }

    /// Whether every pattern of its bits is a value.
    pub fn is_full(&self) -> bool {
        &self.greatest - &self.least + 1 == BigInt::from(1) << self.width()
    }

    /// The same range at another point. At a coarser one, both ends round down.
    pub fn at(&self, point: u32) -> Self {
        let [least, greatest] = [&self.least, &self.greatest].map(|end| moved(end, self.point, point));
        Self { least, greatest, point }
    }

    pub fn union(&self, other: &Self) -> Self {
        let point = self.point.max(other.point);
        let (own, other) = (self.at(point), other.at(point));
        Self { least: own.least.min(other.least), greatest: own.greatest.max(other.greatest), point }
    }

    /// Whether its range covers that of `other`, whatever their points.
    pub fn covers(&self, other: &Self) -> bool {
        self.union(other) == self.at(self.point.max(other.point))
    }

    /// `-1..=0.75`.
    pub fn range(&self) -> String {
        format!("{}..={}", decimal(&self.least, self.point), decimal(&self.greatest, self.point))
    }
}

/// `value / 2^from` in steps of `2^-to`, rounded down.
pub(crate) fn moved(value: &BigInt, from: u32, to: u32) -> BigInt {
    if to >= from { value << (to - from) } else { value >> (from - to) }
}

/// All the digits of `value / 2^point`.
pub(crate) fn decimal(value: &BigInt, point: u32) -> String {
    let places = point as usize;
    let digits = (value * BigInt::from(5).pow(point)).magnitude().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let (sign, fraction) = (if value.sign() == Sign::Minus { "-" } else { "" }, fraction.trim_end_matches('0'));
    format!("{sign}{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." })
}

/// The nearest `f64` to `value / 2^point`.
pub(crate) fn float(value: &BigInt, point: u32) -> f64 {
    decimal(value, point).parse().expect("any run of digits is an `f64`")
}

/// As a type is written.
impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [least, greatest] = [&self.least, &self.greatest].map(|end| decimal(end, self.point));
        match self.point {
            point if self.is_signed() && self.is_full() => write!(f, "Fixed<{}, {point}>", self.width()),
            0 => write!(f, "Interval<{least}, {greatest}>"),
            point => write!(f, "Interval<{least}, {greatest}, {point}>"),
        }
    }
}
