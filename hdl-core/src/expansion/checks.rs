//! The second moment: checks that run when generics are instantiated.
//!
//! Expansions call these in a `const` block of the user's function, so that a failure points at the user's line.
//! `live` is false where a condition on generic constants rules that line out.

use std::marker::PhantomData;

use super::probe::Probe;
use crate::lang::value::Facts;
use crate::lang::width::Formula;

/// The result of a check. Passing it on tells rustc which types were meant.
pub struct Checked<A: ?Sized, B: ?Sized = ()>(PhantomData<A>, PhantomData<B>);

/// Where there is nothing to check.
pub const fn unchecked<A: ?Sized, B: ?Sized>() -> Checked<A, B> {
    Checked(PhantomData, PhantomData)
}

/// Two types of one family have one width.
#[track_caller]
pub const fn same_width<A, B, J: Copy, K: Copy>(live: bool, _: J, _: K) -> Checked<A, B>
where
    A: Probe<J> + ?Sized,
    B: Probe<K> + ?Sized,
{
    if let (Some(expected), Some(found)) = (A::PROBED.width, B::PROBED.width)
        && live
        && expected != found
        && A::PROBED.family == B::PROBED.family
        && A::PROBED.family != 0
    {
        let message = Message::new("width mismatch: expected ").bits(expected).text(", found ").bits(found);
        message.text("; only `as` changes a width").fail();
    }
    unchecked()
}

/// An integer literal fits in a number.
#[track_caller]
pub const fn integer_fits<A, K: Copy>(live: bool, negative: bool, magnitude: u128, _: K) -> Checked<A>
where
    A: Probe<K> + ?Sized,
{
    if let Facts { width: Some(width), family: family @ (Facts::UNSIGNED | Facts::SIGNED), .. } = A::PROBED {
        let signed = family == Facts::SIGNED;
        let needed = 128 - (magnitude - negative as u128).leading_zeros() as usize + signed as usize;
        if live && (needed > width || (negative && !signed)) {
            let message = Message::new(if negative { "-" } else { "" }).number(magnitude).text(" does not fit in a `");
            message.text(if signed { "SInt<" } else { "UInt<" }).number(width as u128).text(">`").fail();
        }
    }
    unchecked()
}

/// `x[bit]` lies within a number.
#[track_caller]
pub const fn bit_in_range<A: Probe<K> + ?Sized, K: Copy>(live: bool, bit: u128, _: K) -> Checked<A> {
    if let Facts { width: Some(width), family: Facts::UNSIGNED | Facts::SIGNED, .. } = A::PROBED {
        expect_bit(live, bit, width);
    }
    unchecked()
}

/// `x.bits(High, Low)` lies within a `W`. `Simplify::slice` makes `W` a run-time width if `x` is no signal.
#[track_caller]
pub const fn slice_in_range<W: Formula, High: Formula, Low: Formula>(
    live: bool,
    _: PhantomData<(High, Low)>,
) -> Checked<W> {
    if let (Some(width), Some(high), Some(low)) = (W::VALUE, High::VALUE, Low::VALUE) {
        expect_bit(live, high as u128, width);
        if live && high < low {
            let message = Message::new("`bits(").number(high as u128).text(", ").number(low as u128);
            message.text(")` runs upward; the high bit comes first").fail();
        }
    }
    unchecked()
}

#[track_caller]
const fn expect_bit(live: bool, bit: u128, width: usize) {
    if live && bit >= width as u128 {
        Message::new("bit ").number(bit).text(" is out of range: this value has ").bits(width).fail();
    }
}

/// `format!` for constants.
#[derive(Clone, Copy)]
struct Message {
    bytes: [u8; 160],
    length: usize,
}

impl Message {
    const fn new(text: &str) -> Self {
        Self { bytes: [0; 160], length: 0 }.text(text)
    }

    const fn text(mut self, text: &str) -> Self {
        self.bytes.split_at_mut(self.length).1.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        self.length += text.len();
        self
    }

    const fn number(mut self, number: u128) -> Self {
        if number >= 10 {
            self = self.number(number / 10);
        }
        self.bytes[self.length] = b'0' + (number % 10) as u8;
        self.length += 1;
        self
    }

    const fn bits(self, count: usize) -> Self {
        self.number(count as u128).text(if count == 1 { " bit" } else { " bits" })
    }

    #[track_caller]
    const fn fail(self) {
        if let Ok(text) = str::from_utf8(self.bytes.split_at(self.length).0) {
            panic!("{}", text);
        }
    }
}
