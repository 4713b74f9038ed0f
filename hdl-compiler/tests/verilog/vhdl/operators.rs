//! Each operator at the widths where VHDL changes its rules.

use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::*;
use num_bigint::BigInt;

use super::{run, vhdl};
use crate::design::Design;
use crate::replay;

/// Divisors may be 0, and constants stand on either side.
fn operators(ty: Type) -> Design {
    let (mut d, width) = (Design::new("Operators"), ty.width());
    let [a, b] = ["a", "b"].map(|name| d.typed_input(name, ty));
    let constants = [BigInt::from(3), BigInt::from(-3), BigInt::from(1) << (width - 1)].map(|it| d.constant(it, ty));
    let pairs = Vec::from_iter(constants.iter().flat_map(|&it| [(a, it), (it, b)]).chain([(a, b)]));
    let amounts = [1, 3, 31, 32, 33].map(|width| d.input(&format!("amount_{width}"), width));
    let mut results = Vec::new();
    let mut binary = vec![Add, Sub, Mul, And, Or, Xor, Eq, Ne];
    for sign in [Sign::Unsigned, Sign::Signed] {
        binary.extend([Div(sign), Rem(sign), Lt(sign), Le(sign), Gt(sign), Ge(sign)]);
        let shift = if sign == Sign::Signed { &[Shr(sign)][..] } else { &[Shl, Shr(sign)] };
        results
            .extend(shift.iter().flat_map(|&op| amounts.map(|amount| (op, amount))).map(|it| d.binary(it.0, a, it.1)));
        let [left, right] = [a, b].map(|value| d.extend(sign, value, 2 * width));
        results.push(d.binary(Mul, left, right));
    }
    for op in binary {
        results.extend(pairs.iter().map(|&(left, right)| d.binary(op, left, right)));
    }
    let unary = [UnaryOp::Not, UnaryOp::Neg, UnaryOp::All, UnaryOp::Any, UnaryOp::Parity];
    results.extend(unary.map(|op| d.unary(op, a)));
    let (chosen, negated) = (d.mux(amounts[0], a, constants[1]), d.unary(UnaryOp::Neg, b));
    results.extend([d.binary(Sub, chosen, negated), d.concat(&[a, a, a])]);
    for (index, result) in results.into_iter().enumerate() {
        d.output(&format!("y{index}"), result);
    }
    d
}

#[test]
#[ignore = "needs ghdl and iverilog"]
fn they_agree_with_the_verilog() {
    for ty in [1, 2, 8, 31, 32, 33, 65].into_iter().flat_map(|width| [Type::uint(width), Type::sint(width)]) {
        let design = operators(ty);
        replay::agree(&design.verilog(), &vhdl(&design), if ty.width() > 8 { 30 } else { 60 });
    }
}

#[test]
#[ignore = "needs ghdl"]
fn very_wide_values_stay_within_the_limits_of_ghdl() {
    let script = "value <= (0 => '1', others => '0'); wait for 1 ns;
        write(output, to_string(reversed(19999 downto 19998) & masked(29999) & masked(1 downto 0)));";
    assert_eq!(run(&vhdl(&crate::scale::wide()), script), (true, "10110".into()));
}

#[test]
#[ignore = "needs ghdl and iverilog"]
fn the_comparison_finds_a_planted_fault() {
    let design = operators(Type::sint(8));
    let faults = [
        ("a + b", "a - b"),
        ("shift_right(a,", "shift_left(a,"),
        ("a ?<= b", "a ?< b"),
        ("dividend rem divisor", "dividend mod divisor"),
        ("(amount(31) or amount(30))", "'0'"),
    ];
    for (right, wrong) in faults {
        let difference = replay::difference(&design.verilog(), &vhdl(&design).replace(right, wrong), 200);
        assert!(difference.as_ref().is_some_and(|it| it.starts_with("in line")), "{wrong}: {difference:?}");
    }
}
