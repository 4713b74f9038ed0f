//! What a `match` does in its guards, and with an enum's unused encodings.

use hdl::prelude::*;

use crate::bench::computes;

#[bundle]
enum Three {
    A,
    B,
    C,
}

#[bundle]
enum Packet {
    Empty,
    Short(UInt<2>),
    Long(UInt<2>),
}

/// A guard with an effect.
fn noting(sink: UInt<8>, value: UInt<2>, holds: Bool) -> Bool {
    sink.set(cat!(d!("6'1"), value));
    holds
}

#[test]
#[hardware]
fn a_guard_acts_only_where_its_pattern_matches_and_no_earlier_arm_is_taken() {
    computes(
        |a, b, y| {
            y.set(0);
            match a {
                2 if b[0] => {}
                1..4 if noting(y, b.bits(1, 0), b[3]) => {}
                _ => {}
            }
        },
        |a, b| if (1..4).contains(&a) && (a, b & 1) != (2, 1) { 4 + b % 4 } else { 0 },
    );
    computes(
        |a, b, y| {
            y.set(0);
            _ = matches!((a[0], b), (true, whole) if noting(y, whole.bits(1, 0), a[1]));
        },
        |a, b| if a & 1 == 1 { 4 + b % 4 } else { 0 },
    );
    computes(
        |a, b, y| {
            y.set(0);
            match Enum::<Three>::unpack(a.bits(1, 0)) {
                Three::A | Three::B | Three::C if noting(y, b.bits(1, 0), b[3]) => {}
                _ => {}
            }
        },
        |a, b| if a % 4 == 3 { 0 } else { 4 + b % 4 },
    );
}

#[test]
#[hardware]
fn a_guard_acts_for_each_alternative_until_one_passes() {
    computes(
        |a, b, y| {
            y.set(0);
            match (Enum::<Packet>::unpack(a), Enum::<Packet>::unpack(b)) {
                (Packet::Short(value), _) | (_, Packet::Long(value)) if noting(y, value, value[0]) => {}
                _ => {}
            }
        },
        |a, b| match (a / 4 == 1, b / 4 == 2) {
            (true, is_long) if a & 1 == 1 || !is_long => 4 + a % 4,
            (_, true) => 4 + b % 4,
            _ => 0,
        },
    );
}

#[test]
#[hardware]
fn unused_encodings_go_to_the_first_arm_that_would_take_them() {
    computes(
        |a, b, y| {
            y.set(match Enum::<Three>::unpack(a.bits(1, 0)) {
                Three::A => 1,
                Three::B => 2,
                Three::C => 3,
                _ if b[0] => 4,
                illegal => illegal.pack() as UInt<8> + 2,
            })
        },
        |a, b| if a % 4 == 3 { 5 - b % 2 } else { a % 4 + 1 },
    );
    computes(
        |a, _, y| {
            y.set(match Enum::<Option<Enum<Three>>>::unpack(a.bits(2, 0)) {
                Some(Three::A) => 1,
                Some(Three::B) => 2,
                Some(Three::C) => 3,
                Some(_) => 4,
                None => 5,
            })
        },
        |a, _| if a & 4 == 0 { 5 } else { a % 4 + 1 },
    );
    computes(
        |a, b, y| match (Enum::<Three>::unpack(a.bits(1, 0)), b[0]) {
            (_, false) => y.set(1),
            (Three::A | Three::B | Three::C, true) => y.set(2),
            (Three::A, _) => unreachable!("no bits are left for this arm"),
            (_, true) => y.set(3),
        },
        |a, b| if b % 2 == 0 { 1 } else { 2 + i64::from(a % 4 == 3) },
    );
}

#[test]
#[hardware]
fn an_arm_that_rust_rules_out_is_not_the_last() {
    computes(
        |a, _, y| match Enum::<Three>::unpack(a.bits(1, 0)) {
            Three::A => y.set(1),
            Three::B | Three::C => y.set(2),
            _ if std::hint::black_box(false) => y.set(3),
        },
        |a, _| if a % 4 == 0 { 1 } else { 2 },
    );
}
