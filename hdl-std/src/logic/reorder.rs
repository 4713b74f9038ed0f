use hdl::prelude::*;
use hdl::reflect::{Kind, Part, leafwise};
use hdl::types::{Amount, Signed, Unsigned};
use hdl::width::AnyWidth;

/// The reversal and the rotations of Rust's integers, on `UInt` and `SInt` and no other type. It is in the prelude.
///
/// An amount is an integer or a `UInt` of any width, and counts modulo the width. A rotation by a constant is only
/// wiring. One by a signal is combinational, and at most one multiplexer deep for each bit of the amount.
pub trait ReorderBits: Data + Number {
    /// The same bits, with the lowest as the highest. It is only wiring.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(b!("11010").reverse_bits().to_u64(), 0b01011);
    /// ```
    #[track_caller]
    #[must_use]
    fn reverse_bits(self) -> Self {
        like(self, reversed(self.pack().fit()))
    }

    /// Shifts left, and brings the bits that leave back in on the right.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(b!("11000").rotate_left(1).to_u64(), 0b10001);
    /// assert_eq!(b!("11000").rotate_left(d!("3'7")).to_u64(), 0b00011);
    /// ```
    #[track_caller]
    #[must_use]
    fn rotate_left(self, amount: impl Amount) -> Self {
        like(self, rotate_bits(self.pack().fit(), amount.__to_unsigned(), Way::Up))
    }

    /// Shifts right, and brings the bits that leave back in on the left.
    ///
    /// ```
    /// # use hdl::prelude::*;
    /// assert_eq!(b!("00011").rotate_right(1).to_u64(), 0b10001);
    /// ```
    #[track_caller]
    #[must_use]
    fn rotate_right(self, amount: impl Amount) -> Self {
        like(self, rotate_bits(self.pack().fit(), amount.__to_unsigned(), Way::Down))
    }
}

impl<W: AnyWidth> ReorderBits for Unsigned<W> {}
impl<W: AnyWidth> ReorderBits for Signed<W> {}

/// Seals [`ReorderBits`].
pub trait Number {}

impl<W: AnyWidth> Number for Unsigned<W> {}
impl<W: AnyWidth> Number for Signed<W> {}

/// Moves item `i` to index `i + amount`, modulo the number of items. The amount and the logic are as for
/// [`ReorderBits`].
///
/// ```
/// # use hdl::prelude::*;
/// let lanes = hdl::logic::rotate_up([h!("4'a"), h!("4'b"), h!("4'c")], d!("2'1"));
/// assert!(lanes.iter().map(|lane| lane.to_u64()).eq([0xC, 0xA, 0xB]));
/// ```
#[track_caller]
pub fn rotate_up<T: Data>(items: impl IntoIterator<Item = T>, amount: impl Amount) -> Vector<T> {
    rotate_items(items.into_iter().collect(), amount.__to_unsigned(), Way::Up)
}

/// Moves item `i + amount` to index `i`: the reverse of [`rotate_up`].
///
/// ```
/// # use hdl::prelude::*;
/// let lanes = hdl::logic::rotate_down([h!("4'a"), h!("4'b"), h!("4'c")], d!("2'1"));
/// assert!(lanes.iter().map(|lane| lane.to_u64()).eq([0xB, 0xC, 0xA]));
/// ```
#[track_caller]
pub fn rotate_down<T: Data>(items: impl IntoIterator<Item = T>, amount: impl Amount) -> Vector<T> {
    rotate_items(items.into_iter().collect(), amount.__to_unsigned(), Way::Down)
}

/// `bits` as a number of the type of `model`, whose width `unpack` could not know if it is a run-time one.
#[track_caller]
fn like<T: Data>(model: T, bits: DynUInt) -> T {
    leafwise(&[model], |_| bits)
}

#[track_caller]
fn reversed(bits: DynUInt) -> DynUInt {
    let mut reversed = Vec::new();
    for index in (0..bits.width()).rev() {
        reversed.push(bits[index]);
    }
    Vector::from(reversed).pack()
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Up,
    Down,
}

/// The stages of a rotator of `length` places: when each acts, and which place it brings to place 0. That is never 0.
///
/// Each bit of the amount turns by its own weight modulo the length, so no length needs a divider.
#[track_caller]
fn stages(length: usize, amount: DynUInt, way: Way) -> Vec<(Bool, usize)> {
    if length == 0 {
        return Vec::new();
    }
    let (mut stages, mut weight) = (Vec::new(), if way == Way::Down { 1 } else { length - 1 } % length);
    for index in 0..amount.width() {
        stages.push((amount[index], weight));
        weight = weight * 2 % length;
    }
    if Part::of(amount).kind() == Kind::Constant {
        let total = stages.iter().filter(|(acts, _)| acts.to_bool()).fold(0, |total, it| (total + it.1) % length);
        stages = vec![(true.into(), total)];
    }
    stages.retain(|&(_, first)| first != 0);
    stages
}

/// Passes `value` through the stages. What lies between two gets a name, and the result is left for the caller to name.
#[hardware]
fn through<T: Data>(stages: &[(Bool, usize)], mut value: T, turn: fn(T, usize) -> T) -> T {
    let stage = |value: T, (acts, first): (Bool, usize)| if acts { turn(value, first) } else { value };
    let Some((&last, others)) = stages.split_last() else { return value };
    for &other in others {
        let rotated = stage(value, other);
        value = rotated;
    }
    stage(value, last)
}

#[track_caller]
fn rotate_bits(bits: DynUInt, amount: DynUInt, way: Way) -> DynUInt {
    let turn = |bits: DynUInt, first| cat!(bits.bits(first - 1, 0), bits.bits(bits.width() - 1, first)).fit();
    through(&stages(bits.width(), amount, way), bits, turn)
}

#[track_caller]
fn rotate_items<T: Data>(items: Vector<T>, amount: DynUInt, way: Way) -> Vector<T> {
    through(&stages(items.len(), amount, way), items, |items, first| [&items[first..], &items[..first]].concat().into())
}
