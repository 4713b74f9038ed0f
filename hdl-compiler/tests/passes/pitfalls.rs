//! Faults that other compilers have shipped. Each value is checked with signals and with constants, which fold.

use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::Sign::*;
use hdl_core::ir::*;

use crate::support::sketch::{Sketch, uint};
use crate::support::{optimised, outputs};

#[track_caller]
fn check<const N: usize>(
    operands: [(u32, i128); N],
    expected: u128,
    build: impl Fn(&mut Sketch, [ExprId; N]) -> ExprId,
) {
    for are_constant in [false, true] {
        let mut m = Sketch::new("Pitfall");
        let ids = operands.map(|(width, value)| match are_constant {
            true => m.constant(value, uint(width)),
            false => m.input(&format!("in{}", m.line), uint(width)),
        });
        let value = build(&mut m, ids);
        m.show("out", value);
        let inputs = operands.iter().filter(|operand| operand.0 > 0 && !are_constant).map(|operand| operand.1);
        assert_eq!(outputs(&m.finish(), &Vec::from_iter(inputs)), [expected]);
    }
}

#[test]
fn signed_division_stays_signed_inside_an_unsigned_sum() {
    for (op, expected) in [(Div(Signed), 0xffff), (Rem(Signed), 0xfffe)] {
        check([(16, 0xffff), (16, 0xffff), (16, 2)], expected, |m, [x, y, z]| {
            let part = m.binary(op, y, z);
            m.binary(Add, x, part)
        });
    }
}

#[test]
fn signed_division_rounds_toward_zero() {
    check([(8, -5), (8, 2)], 0xfe, |m, [a, b]| m.binary(Div(Signed), a, b));
    check([(8, -5), (8, 2)], 0xff, |m, [a, b]| m.binary(Rem(Signed), a, b));
}

#[test]
fn a_sum_wraps_inside_an_index() {
    check([(5, 31)], 100, |m, [x]| {
        let (table, index) = (Vec::from_iter((100..132).map(|entry| m.constant(entry, uint(8)))), m.with(Add, x, 1));
        m.select(index, &table)
    });
}

#[test]
fn a_bit_is_inverted_before_it_is_widened() {
    check([(1, 0), (1, 1)], 0, |m, [a, b]| {
        let inverse = m.unary(UnaryOp::Not, b);
        let [a, inverse] = [a, inverse].map(|bit| m.extend(Unsigned, bit, 2));
        m.binary(Add, a, inverse)
    });
}

#[test]
fn a_negative_value_survives_a_concatenation() {
    check([(8, -3)], 3, |m, [x]| {
        let joined = m.concat(&[x]);
        let wide = m.extend(Signed, joined, 9);
        m.unary(UnaryOp::Neg, wide)
    });
}

#[test]
fn a_shift_by_the_width_or_more_leaves_only_the_sign() {
    for amount in [32, 64, 1 << 32, 1 << 64] {
        check([(32, 1), (70, amount)], 0, |m, [x, amount]| m.binary(Shr(Unsigned), x, amount));
        for (op, expected) in [(Shl, 0), (Shr(Unsigned), 0), (Shr(Signed), 0xffff_ffff)] {
            check([(32, -7)], expected, |m, [x]| {
                let amount = m.constant(amount, uint(70));
                m.binary(op, x, amount)
            });
        }
    }
}

#[test]
fn reductions_of_no_bits_are_their_identities() {
    for (op, expected) in [(UnaryOp::All, 1), (UnaryOp::Any, 0), (UnaryOp::Parity, 0)] {
        check([(0, 0)], expected, |m, [nothing]| m.unary(op, nothing));
    }
}

#[test]
fn a_constant_index_out_of_range_reads_element_0() {
    check([(8, 11), (8, 22)], 11, |m, options| {
        let one = m.constant(1, uint(3));
        let index = m.with(Add, one, 4);
        m.select(index, &options)
    });
}

#[test]
fn a_one_hot_value_is_zero_above_what_its_input_addresses() {
    check([(2, 3)], 0b1000, |m, [index]| {
        let (hot, one) = (m.wire("hot", Type::vector(Type::BOOL, 8)), m.constant(1, Type::BOOL));
        let (bits, zero) =
            (Vec::from_iter((0..8).rev().map(|position| m.member(hot, position))), m.constant(0, Type::BOOL));
        bits.iter().for_each(|&bit| m.set(bit, zero));
        let chosen = m.element(hot, index);
        m.set(chosen, one);
        m.concat(&bits)
    });
}

#[test]
fn a_part_of_no_bits_leaves_a_concatenation_alone() {
    check([(4, 0xa), (0, 0), (4, 0x5)], 0xa5, |m, parts| m.concat(&parts));
}

#[test]
fn a_negative_constant_is_extended_by_its_sign() {
    check([(69, 12345)], 1, |m, [x]| {
        let minus_one = m.constant(-1, Type::sint(16));
        let wide = m.extend(Signed, minus_one, 69);
        let all = m.binary(Or, x, wide);
        let wider = m.extend(Signed, all, 70);
        m.unary(UnaryOp::Neg, wider)
    });
}

#[test]
fn a_stop_after_a_print_on_the_same_condition_stays() {
    let mut m = Sketch::new("Finish");
    let (clock, done, always) = (m.input("clock", Type::CLOCK), m.input("done", Type::BOOL), m.constant(1, Type::BOOL));
    m.when(done);
    m.effect(EffectKind::Print, clock, always, &[]);
    m.effect(EffectKind::Stop(0), clock, always, &[]);
    m.end();
    let text = optimised(&m.finish()).to_string();
    assert!(text.ends_with("  Print clock(clock) enable(done)\n  Stop(0) clock(clock) enable(done)\n"), "{text}");
}

#[test]
fn an_asynchronous_reset_that_is_tied_high_stays_and_one_tied_low_goes() {
    for (level, expected) in [(1, "clock(clock) async_reset(1'1, 4'9)\n"), (0, "clock(clock)\n")] {
        let mut m = Sketch::new("Tied");
        let (clock, condition, value) =
            (m.input("clock", Type::CLOCK), m.constant(level, Type::ASYNC_RESET), m.constant(9, uint(4)));
        let held = m.register("held", uint(4), clock);
        m.reset(held, Reset { condition, value, asynchronous: true });
        let next = m.input("next", uint(4));
        m.set(held, next);
        m.show("out", held);
        let text = optimised(&m.finish()).to_string();
        assert!(text.contains(expected), "{text}");
    }
}
