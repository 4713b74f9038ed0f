//! Results that other tools got wrong.

use crate::support::{refusal, simulate, top};

/// A type and a value.
type Operand = (&'static str, &'static str);

/// An expression, its `x` and `y`, and the bits of the result as an unsigned number.
const ROWS: &[(&str, [Operand; 2], &str)] = &[
    ("tail(add(x, asUInt(tail(div(asSInt(x), y), 1))), 1)", [("UInt<16>", "65535"), ("SInt<16>", "2")], "65535"),
    ("tail(add(x, asUInt(rem(asSInt(x), y))), 1)", [("UInt<16>", "65535"), ("SInt<16>", "2")], "65534"),
    ("add(x, not(y))", [("UInt<1>", "0"), ("UInt<1>", "1")], "0"),
    ("eq(div(x, y), SInt(-2))", [("SInt<4>", "-5"), ("SInt<3>", "2")], "1"),
    ("eq(rem(x, y), SInt(-1))", [("SInt<4>", "-5"), ("SInt<3>", "2")], "1"),
    ("div(x, y)", [("SInt<4>", "-8"), ("SInt<9>", "-1")], "8"),
    ("neg(asSInt(cat(x, y)))", [("UInt<4>", "15"), ("UInt<4>", "13")], "3"),
    ("dshr(x, y)", [("UInt<32>", "1"), ("UInt<7>", "32")], "0"),
    ("dshr(x, y)", [("SInt<4>", "-7"), ("UInt<7>", "64")], "15"),
    ("cat(shr(x, 9), shr(y, 4))", [("SInt<4>", "-7"), ("SInt<4>", "7")], "2"),
    ("cat(andr(tail(x, 1)), orr(tail(x, 1)), xorr(tail(x, 1)))", [("UInt<1>", "1"), ("UInt<1>", "1")], "4"),
    ("cat(x, head(x, 0), y)", [("UInt<2>", "2"), ("UInt<2>", "1")], "9"),
    ("neg(asSInt(or(x, y)))", [("SInt<69>", "5"), ("SInt<16>", "-1")], "1"),
];

#[test]
#[ignore = "needs iverilog"]
fn expressions_are_right_on_ports_and_on_literals() {
    for &(expression, [(x_type, x), (y_type, y)], result) in ROWS {
        let ports = format!("input x : {x_type}\ninput y : {y_type}\noutput o : UInt\n");
        let literals = format!("output o : UInt\nnode x = {x_type}({x})\nnode y = {y_type}({y})\n");
        for (head, script) in [(ports, format!("x = {x}; y = {y};")), (literals, String::new())] {
            let text = top("6.0.0", &format!("{head}connect o, asUInt({expression})"));
            assert_eq!(simulate(&text, &format!("{script} #1 $write(\"%0d\", o);")), result, "{text}");
        }
    }
}

#[test]
fn a_shift_by_a_wide_amount_is_too_wide() {
    for width in [31, 32, 33] {
        let text = top("4.0.0", &format!("input a : UInt<{width}>\nnode n = dshl(a, a)"));
        assert_eq!(refusal(&text), "the result of `dshl` is too wide: the limit is 16777216 bits");
    }
}

#[test]
#[ignore = "needs iverilog"]
fn an_index_wraps_even_if_it_is_constant() {
    let entries = String::from_iter((0..32).map(|n| format!("connect table[{n}], UInt({})\n", n + 100)));
    let body = format!(
        "input x : UInt<5>\noutput o : UInt<8>[2]\nwire table : UInt<8>[32]\n{entries}\
         connect o[0], table[tail(add(x, UInt(1)), 1)]\nconnect o[1], table[add(UInt(31), UInt(9))]"
    );
    assert_eq!(simulate(&top("4.0.0", &body), "x = 31; #1 $write(\"%0d %0d\", o_0, o_1);"), "100 108");
}

#[test]
#[ignore = "needs iverilog"]
fn a_stop_after_a_print_stops() {
    let body = r#"
        input clock : Clock
        input x : SInt<5>
        when lt(x, SInt(0)) :
          printf(clock, UInt<1>(1), "%0d %x 100%%", x, x)
          stop(clock, UInt<1>(1), 0)"#;
    assert_eq!(simulate(&top("4.0.0", body), "x = -2; tick; tick; $write(\"on\");").trim_end(), "-2 1e 100%");
}
