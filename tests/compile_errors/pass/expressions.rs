//! Every form of expression compiles without a warning. On constants, each gives its value at once.

#![deny(warnings)]

use hdl::prelude::*;

#[bundle]
enum Op {
    Add,
    Sub,
    Nop,
}

#[bundle]
struct Pair<T> {
    low: T,
    high: T,
}

const TOP: u8 = 255;

#[hardware]
fn integers(x: UInt<40>, s: SInt<8>) -> [UInt<40>; 8] {
    let (byte, size, long) = (3u8, 4usize, 5i64);
    [
        x + byte,
        size * x,
        x & 0xFF_0000_0000,
        0xFF_FFFF_FFFF - x,
        (1 << 36) | x,
        x >> byte << long,
        (s * -2) as UInt<40>,
        (byte < x && x != 0xFF_0000_0000 && -1 <= s && s < long) as UInt<40>,
    ]
}

#[hardware]
fn choices(op: Enum<Op>, x: UInt<8>, flag: Bool, wide: bool) -> [UInt<8>; 9] {
    let by_variant = match op {
        Op::Add => x + 1,
        Op::Sub | Op::Nop if flag => x - 1,
        _ => 0,
    };
    let by_number: UInt<8> = match x {
        0 => 1,
        n @ 1..=9 if wide => n,
        10..=TOP => 2,
        _ => 3,
    };
    let by_tuple = match (op, flag, wide) {
        (Op::Add, true, _) => x,
        (_, false, true) => !x,
        _ => 7,
    };
    let chain = if flag && wide {
        1
    } else if x > 3 || !flag {
        x
    } else {
        2
    };
    let (low, high) = if flag { (x, 0) } else { (1, x) };
    let pair = if x[0] { Pair { low, high } } else { Pair { low: high, high: low } };
    let by_let = if let Op::Sub = op { x } else { 4 };
    let tested = matches!(op, Op::Add | Op::Sub) as UInt<8>;
    [by_variant, by_number, by_tuple, chain, pair.low, pair.high, by_let, tested, if wide { x } else { 0.into() }]
}

#[hardware]
fn closures(items: [UInt<8>; 3]) -> (UInt<8>, Bool, UInt<8>, UInt<8>, Bool) {
    let larger = |a: UInt<8>, b: UInt<8>| if a > b { a } else { b };
    let largest = items.into_iter().reduce(larger).unwrap();
    let any_zero = items.iter().map(|item| *item == 0).fold(Bool::from(false), |any, zero| any || zero);
    let smallest = items.into_iter().reduce(|a, b| if a < b { a } else { b }).unwrap();
    let mut total = items[0];
    for (index, item) in items.iter().enumerate().skip(1) {
        total = if item > &smallest { total + item * index } else { total };
    }
    let sorted = items.windows(2).map(|pair| pair[0] <= pair[1]).reduce(|a, b| a && b).unwrap();
    (largest, any_zero, smallest, total, sorted)
}

#[hardware]
fn swapped<T: Data>(pair: Pair<T>, swap: Bool) -> Pair<T> {
    let Pair { low, high } = pair;
    if swap && low != high { Pair { low: high, high: low } } else { pair }
}

#[hardware]
fn fields(word: UInt<16>) -> UInt<17> {
    let (high, low) = (word.bits(15, 8), word.bits(7, 0));
    cat!(high.widening_add(low), high ^ low)
}

#[hardware]
fn nested(x: UInt<8>) -> UInt<8> {
    fn saturated(x: UInt<8>) -> UInt<8> {
        if x > 9 { 9 } else { x }
    }
    saturated(x)
}

fn main() {
    assert_eq!(nested(12.into()).to_u64(), 9);
    let results = integers(6.into(), 2.into()).map(|it| it.to_u64());
    assert_eq!(results, [9, 24, 0, 0xFF_FFFF_FFF9, (1 << 36) + 6, 0, 0xFF_FFFF_FFFC, 1]);
    let results = choices(Op::Sub.into(), 5.into(), true.into(), true).map(|it| it.to_u64());
    assert_eq!(results, [4, 5, 7, 1, 5, 0, 5, 1, 5]);
    let (largest, any_zero, smallest, total, sorted) = closures([3.into(), 0.into(), 7.into()]);
    assert_eq!([largest, smallest, total].map(|it| it.to_u64()), [7, 0, 17]);
    assert_eq!([any_zero, sorted].map(Bool::to_bool), [true, false]);
    assert_eq!(swapped(Pair { low: d!("4'1"), high: d!("4'2") }, true.into()).low.to_u64(), 2);
    assert_eq!(fields(h!("ff01")).to_u64(), 0x100FE);
}
