//! The parts without state.

use hdl::logic::*;
use hdl::prelude::*;
use num_bigint::BigUint;

use super::rig::{Trial, bits, lanes, number};

const WIDTHS: [usize; 9] = [0, 1, 2, 3, 5, 8, 17, 32, 130];

#[track_caller]
fn at_each_width(result: fn(usize) -> usize, logic: fn(DynUInt) -> DynUInt, model: impl Fn(Vec<bool>) -> BigUint) {
    for width in WIDTHS {
        Trial::new([width, 0, result(width)], move |a, _| logic(a)).computes(|a, _| model(a));
    }
}

fn highs(bits: &[bool]) -> impl Iterator<Item = usize> {
    (0..bits.len()).filter(|&index| bits[index])
}

#[test]
fn bits_are_counted() {
    let count = |width| clog2(width + 1);
    let run = |bits: Vec<bool>, level| BigUint::from(bits.iter().take_while(|&&bit| bit == level).count());
    let reversed = |bits: Vec<bool>| Vec::from_iter(bits.into_iter().rev());
    at_each_width(count, |a| a.count_ones().fit(), |a| highs(&a).count().into());
    at_each_width(count, |a| a.count_zeros().fit(), |a| (a.len() - highs(&a).count()).into());
    at_each_width(count, |a| a.trailing_zeros().fit(), |a| run(a, false));
    at_each_width(count, |a| a.trailing_ones().fit(), |a| run(a, true));
    at_each_width(count, |a| a.leading_zeros().fit(), |a| run(reversed(a), false));
    at_each_width(count, |a| a.leading_ones().fit(), |a| run(reversed(a), true));
}

#[test]
fn the_lowest_request_wins() {
    let last = |a: &[bool]| a.len().saturating_sub(1);
    at_each_width(clog2, |a| priority_encode(a).fit(), |a| highs(&a).next().unwrap_or(last(&a)).into());
    at_each_width(|n| n, priority_one_hot, |a| number((0..a.len()).map(|bit| highs(&a).next() == Some(bit))));
}

#[test]
fn one_hot_converts_both_ways() {
    at_each_width(clog2, |a| from_one_hot(a).fit(), |a| highs(&a).fold(0, |all, index| all | index).into());
    for (width, index_width) in WIDTHS.into_iter().flat_map(|width| [0, 4, 70].map(|index| (width, index))) {
        Trial::new([index_width, 0, width], move |index, _| to_one_hot(index, width))
            .computes(|index, _| number((0..width).map(|bit| number(index.clone()) == bit.into())));
    }
}

#[test]
fn gray_code_converts_both_ways() {
    at_each_width(|n| n, to_gray, |a| number((0..a.len()).map(|bit| a[bit] != (a.get(bit + 1) == Some(&true)))));
    at_each_width(|n| n, from_gray, |a| number((0..a.len()).map(|bit| highs(&a[bit..]).count() % 2 == 1)));
}

#[test]
fn bits_reverse() {
    at_each_width(|n| n, |a| a.reverse_bits(), |a| number(a.into_iter().rev()));
}

/// `items` with item `i` at `i + amount`, or at `i - amount`.
fn rotated<T>(mut items: Vec<T>, amount: BigUint, up: bool) -> Vec<T> {
    let amount = usize::try_from(amount % items.len().max(1)).unwrap();
    if up {
        items.rotate_right(amount)
    } else {
        items.rotate_left(amount)
    }
    items
}

#[test]
fn bits_rotate_by_any_amount() {
    for (width, up) in WIDTHS.into_iter().flat_map(|width| [(width, false), (width, true)]) {
        for amount_width in [0, 4, if width < 17 { 70 } else { 9 }] {
            Trial::new([width, amount_width, width], move |a, b| if up { a.rotate_left(b) } else { a.rotate_right(b) })
                .computes(|a, b| number(rotated(a, b, up)));
        }
        for by in [width as u128, u128::MAX - 1] {
            Trial::new([width, 0, width], move |a, _| if up { a.rotate_left(by) } else { a.rotate_right(by) })
                .computes(|a, _| number(rotated(a, by.into(), up)));
        }
    }
}

#[test]
fn items_rotate_by_any_amount() {
    for (length, up) in [0, 1, 2, 3, 4, 6, 13].into_iter().flat_map(|length| [(length, false), (length, true)]) {
        let rotate = if up { rotate_up } else { rotate_down };
        Trial::new([3 * length, 5, 3 * length], move |a, b| rotate(lanes(a, 3), b).pack())
            .computes(|a, b| number(rotated(a.chunks(3).collect(), b, up).concat()));
    }
}

/// A lane as fields whose widths are of one type, and differ.
#[hardware]
fn fields(lane: DynUInt) -> (DynUInt, SInt<2>, DynUInt) {
    (lane.bits(4, 3).fit(), lane.bits(2, 1) as SInt<2>, lane.bits(0, 0).fit())
}

#[test]
fn multiplexers_choose_among_aggregates() {
    for count in [1, 2, 3, 4, 5, 8, 9, 33] {
        let value = |values: &BigUint, index: usize| number(bits(&(values >> (5 * index)), 5));
        Trial::new([count, 5 * count, 5], |a, b| priority_mux(a, lanes(b, 5).into_iter().map(fields)).pack().fit())
            .computes(|a, b| value(&b, highs(&a).next().unwrap_or(count - 1)));
        Trial::new([count, 5 * count, 5], |a, b| one_hot_mux(a, lanes(b, 5).into_iter().map(fields)).pack().fit())
            .computes(|a, b| highs(&a).fold(BigUint::ZERO, |all, index| all | value(&b, index)));
    }
}

#[bundle]
enum Command {
    Halt,
    Jump(UInt<4>),
}

#[test]
fn multiplexers_take_enums_and_no_values_at_all() {
    type Mux = fn(DynUInt, Vec<Enum<Command>>) -> Enum<Command>;
    for mux in [priority_mux as Mux, one_hot_mux as Mux] {
        Trial::new([0, 0, 5], move |a, _| mux(a, Vec::new()).pack().fit()).computes(|_, _| BigUint::ZERO);
        let commands = |target: DynUInt| vec![Command::Halt.into(), Command::Jump(target.fit()).into()];
        Trial::new([1, 4, 5], move |a, b| mux(to_one_hot(a, 2), commands(b)).pack().fit())
            .computes(|a, b| if a[0] { b + 16u8 } else { BigUint::ZERO });
    }
}

#[test]
fn results_have_the_width_that_a_user_would_write() {
    fn plain<const N: usize>(value: UInt<N>) -> (usize, u64) {
        (N, value.to_u64())
    }

    #[hardware]
    fn literal(x: UInt<8>, flags: [Bool; 3]) -> [(usize, u64); 4] {
        [plain(x.count_ones()), plain(flags.leading_zeros()), plain(priority_encode(x)), plain(from_one_hot(flags))]
    }

    #[hardware]
    fn generic<const N: usize>(x: UInt<N>) -> UInt<{ clog2(N + 2) }> {
        let wider: UInt<{ N + 1 }> = cat!(true, x.rotate_left(1));
        wider.count_ones() + cat!(x, false).trailing_zeros()
    }

    #[hardware]
    fn signed(x: SInt<4>, native: u8) -> (SInt<4>, u32) {
        const { assert!(u8::MAX.count_ones() == 8) };
        (x.rotate_right(1).reverse_bits(), native.rotate_left(1).count_ones() + native.leading_zeros())
    }

    assert_eq!(literal(0x74.into(), [false, true, false].map(Bool::from)), [(4, 4), (2, 1), (3, 2), (2, 1)]);
    assert_eq!(generic(b!("0010100")).to_u64(), 6);
    let (hardware, native) = signed(2.into(), 3);
    assert_eq!((hardware.to_i64(), native), (-8, 8));
}
