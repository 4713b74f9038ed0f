//! `match` and `if` on signals.

use hdl::prelude::*;

use crate::bench::computes;

#[bundle]
enum Step {
    Idle,
    Load = 2,
    Run = 5,
}

const TWELVE: u8 = 12;

#[test]
fn numbers_take_the_first_arm_that_holds() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(match a {
            0 | 15 => 1,
            1..4 if b > 7 => 2,
            2..=6 => 3,
            TWELVE => 4,
            n @ 10.. => n as UInt<8>,
            n if n == b => 6,
            _ => 7,
        });
    }
    computes(circuit, |a, b| match a {
        0 | 15 => 1,
        1..4 if b > 7 => 2,
        2..=6 => 3,
        12 => 4,
        10.. => a,
        _ if a == b => 6,
        _ => 7,
    });
}

#[test]
fn signed_ranges_cross_zero() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        match a as SInt<4> {
            -8 => y.set(1),
            ..-2 => y.set(2),
            -2..=1 => y.set(3),
            2.. => y.set(4),
        }
    }
    computes(circuit, |a, _| match a {
        8 => 1,
        9..14 => 2,
        14.. | 0..=1 => 3,
        _ => 4,
    });
}

#[test]
fn the_last_arm_takes_unused_encodings() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(match Enum::<Step>::unpack(a.bits(2, 0)) {
            Step::Run => 1,
            Step::Idle if b[0] => 2,
            Step::Load => 3,
            Step::Idle => 4,
        });
    }
    computes(circuit, |a, b| match a & 7 {
        5 => 1,
        0 if b & 1 == 1 => 2,
        2 => 3,
        _ => 4,
    });
}

#[test]
fn a_wildcard_takes_unused_encodings() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        y.set(9);
        match Enum::<Step>::unpack(a.bits(2, 0)) {
            Step::Idle | Step::Run => y.set(1),
            _ => {}
        }
    }
    computes(circuit, |a, _| if matches!(a & 7, 0 | 5) { 1 } else { 9 });
}

#[test]
fn tuples_mix_numbers_bits_and_rust_values() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let wide = y.width() > 4;
        y.set(match (a, b[0], wide) {
            (_, _, false) => 1,
            (0..=3, true, _) | (9, false, _) => 2,
            (n, false, true) if n > b => n as UInt<8>,
            (2..=5, _, _) => 4,
            (_, true, _) => 5,
            (_, false, _) => 6,
        });
    }
    computes(circuit, |a, b| match (a, b & 1) {
        (0..=3, 1) | (9, 0) => 2,
        (_, 0) if a > b => a,
        (2..=5, _) => 4,
        (_, 1) => 5,
        _ => 6,
    });
}

#[test]
fn one_signal_may_stand_twice_in_a_tuple() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(match (a, a, b[1]) {
            (1, 2, _) => 1,
            (0..=5, 4.., true) => 2,
            (_, 5, _) => 3,
            _ => 4,
        });
    }
    computes(circuit, |a, b| match a {
        4 | 5 if b & 2 != 0 => 2,
        5 => 3,
        _ => 4,
    });
}

#[test]
fn arms_may_be_aggregates_and_variants() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (step, count): (Enum<Step>, UInt<5>) = match a[0] {
            true if b[0] => (Step::Run, 31),
            true => (Step::Load, b as UInt<5>),
            false => (Step::Idle, 7),
        };
        y.set(cat!(step, count));
    }
    computes(circuit, |a, b| match (a & 1, b & 1) {
        (1, 1) => 5 << 5 | 31,
        (1, _) => 2 << 5 | b,
        _ => 7,
    });
}

#[test]
fn bare_integers_take_the_width_they_meet() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let offset = if a[0] { -3 } else { 100 };
        let larger = offset > [5, -4, 200][b];
        y.set(offset as UInt<8> + (1 << b) + larger as UInt<8>);
    }
    computes(circuit, |a, b| {
        let offset = if a & 1 == 1 { -3 } else { 100 };
        offset + (1 << b) + i64::from(offset > *[5, -4, 200].get(b as usize).unwrap_or(&5))
    });
}

#[test]
fn the_right_side_of_a_lazy_operator_is_guarded() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0);
        let mark = |bit: usize| {
            y[bit].set(true);
            b[bit]
        };
        y[7].set(a[0] && mark(0) || mark(1));
    }
    computes(circuit, |a, b| {
        let first = a & b & 1 == 1;
        a & 1 | i64::from(!first) << 1 | i64::from(first || b & 2 != 0) << 7
    });
}

#[test]
#[allow(unreachable_patterns, reason = "rustc knows only the variants")]
fn a_wildcard_after_every_variant_takes_unused_encodings() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let step = Enum::<Step>::unpack(a.bits(2, 0));
        match step {
            Step::Idle => y.bits(3, 0).set(1),
            Step::Load | Step::Run => y.bits(3, 0).set(2),
            _ => y.bits(3, 0).set(3),
        }
        y.bits(7, 4).set(match (step, b[0]) {
            (Step::Idle | Step::Load, _) => 1,
            (Step::Run, true) => 2,
            (Step::Run, false) => 3,
            _ => 4,
        });
    }
    computes(circuit, |a, b| match a & 7 {
        0 => 0x11,
        2 => 0x12,
        5 => 0x32 - 0x10 * (b & 1),
        _ => 0x43,
    });
}

#[test]
fn a_branch_that_a_rust_value_rules_out_closes_no_loop() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (never, always) = (y.width() == 0, y.width() > 0);
        y.set(if always || a[0] { cat!(a, b) } else { y });
        if never && a[0] {
            y.set(!y);
        }
    }
    computes(circuit, |a, b| a << 4 | b);
}
