//! Faults that other HDL tools have shipped, each with its right value under Icarus.

use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::Sign::*;
use hdl_core::ir::*;
use num_bigint::BigInt;

use crate::design::{Design, Way, asynchronous, synchronous};
use crate::tools::{Folder, bench};

/// Checks an expression of operands, each a value and a width. They are inputs once, and constants once.
#[track_caller]
fn gives<const N: usize>(
    expected: impl Into<BigInt>,
    operands: [(i128, u32); N],
    build: impl Fn(&mut Design, [ExprId; N]) -> ExprId,
) {
    let (mut d, mut script) = (Design::new("Pitfall"), String::new());
    let inputs = std::array::from_fn(|index| {
        let (value, width) = operands[index];
        if width > 0 {
            script += &format!("in_{index} = {}200'sd{};\n", if value < 0 { "-" } else { "" }, value.abs());
        }
        d.input(&format!("in_{index}"), width)
    });
    let constants = operands.map(|(value, width)| d.number(value, width));
    let results = [build(&mut d, inputs), build(&mut d, constants)];
    d.output("live", results[0]);
    d.output("folded", results[1]);
    let expected = expected.into() & ((BigInt::from(1) << d.width(results[0])) - 1);
    let bench = bench(&d.module, &(script + "#1 $display(\"%0h %0h\", live, folded);"));
    for way in Way::all_for(&d) {
        let folder = Folder::new(&d.verilog_by(way));
        folder.all_accept();
        assert_eq!(folder.icarus(&bench), format!("{expected:x} {expected:x}\n"), "{way:?}");
    }
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn signed_division_stays_signed_inside_an_unsigned_sum() {
    for (op, expected) in [(Div(Signed), 0xffff), (Rem(Signed), 0xfffe)] {
        gives(expected, [(0xffff, 16), (0xffff, 16), (2, 16)], |d, [x, y, z]| {
            let divided = d.binary(op, y, z);
            d.binary(Add, x, divided)
        });
    }
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn signed_division_rounds_toward_zero() {
    gives(-2, [(-5, 8), (2, 8)], |d, [a, b]| d.binary(Div(Signed), a, b));
    gives(-1, [(-5, 8), (2, 8)], |d, [a, b]| d.binary(Rem(Signed), a, b));
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn division_beyond_a_machine_word_is_right_and_ends() {
    gives(-1, [(-1, 96), (1, 96)], |d, [a, b]| d.binary(Div(Unsigned), a, b));
    let divisor = 0x1_c8d7_355c_553b_d86b;
    gives(((1i128 << 96) - 1) / divisor, [(-1, 96), (divisor, 96), (1, 1), (1, 1)], |d, [a, b, p, q]| {
        let quotient = d.binary(Div(Unsigned), a, b);
        d.chain(&[(p, quotient), (q, a)], b)
    });
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn an_order_that_the_range_settles_raises_no_warning() {
    gives(0b0110, [(5, 4)], |d, [x]| {
        let orders = [(Lt(Unsigned), 0), (Ge(Unsigned), 0), (Le(Unsigned), 15), (Gt(Unsigned), 15)];
        let results = orders.map(|(op, limit)| d.with(op, x, limit));
        d.concat(&results)
    });
}

#[test]
#[ignore = "needs verilator"]
fn the_least_number_divided_by_minus_one_wraps_under_verilator() {
    let (mut d, mut script, mut expected) = (Design::new("Wraps"), String::new(), String::new());
    for width in [8, 32, 64, 96] {
        let [a, b] = ["a", "b"].map(|name| d.input(&format!("{name}{width}"), width));
        let quotient = d.binary(Div(Signed), a, b);
        d.output(&format!("q{width}"), quotient);
        let least = format!("{:x}", BigInt::from(1) << (width - 1));
        script += &format!("a{width} = {width}'h{least}; b{width} = -1; #1 $display(\"%h\", q{width});\n");
        expected += &(least + "\n");
    }
    assert_eq!(Folder::new(&d.verilog()).verilator(&bench(&d.module, &script)), expected);
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_sum_wraps_inside_an_index() {
    gives(100, [(31, 5)], |d, [x]| {
        let (index, table) = (d.with(Add, x, 1), Vec::from_iter((100..132).map(|entry| d.number(entry, 8))));
        d.select(index, &table)
    });
    gives(1, [(31, 5), (1, 32)], |d, [x, word]| {
        let (index, bits) = (d.with(Add, x, 1), Vec::from_iter((0..32).map(|low| d.slice(word, low, 1))));
        d.select(index, &bits)
    });
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_bit_is_inverted_before_it_is_widened() {
    gives(0, [(0, 1), (1, 1)], |d, [a, b]| {
        let inverse = d.unary(UnaryOp::Not, b);
        let [a, inverse] = [a, inverse].map(|bit| d.extend(Unsigned, bit, 2));
        d.binary(Add, a, inverse)
    });
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn negation_sees_the_sign_of_what_was_computed() {
    gives(3, [(0xf, 4), (0xd, 4)], |d, halves| {
        let whole = d.concat(&halves);
        let wider = d.extend(Signed, whole, 9);
        d.unary(UnaryOp::Neg, wider)
    });
    gives(1, [(12345, 69)], |d, [x]| {
        let minus_one = d.constant(-1, Type::sint(16));
        let minus_one = d.extend(Signed, minus_one, 69);
        let ones = d.binary(Or, x, minus_one);
        let wider = d.extend(Signed, ones, 70);
        d.unary(UnaryOp::Neg, wider)
    });
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_shift_by_the_width_or_more_leaves_only_the_sign() {
    for amount in [(32, 7), (64, 7), (1 << 32, 33), (1 << 64, 70)] {
        gives(0, [(1, 32), amount], |d, [value, amount]| d.binary(Shr(Unsigned), value, amount));
        gives(-1, [(-7, 32), amount], |d, [value, amount]| d.binary(Shr(Signed), value, amount));
    }
    gives(-1, [(-7, 8)], |d, [value]| d.with(Shr(Signed), value, 8));
    gives(0, [(-7, 8)], |d, [value]| d.with(Shl, value, 200));
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_negative_literal_can_be_sliced_shifted_and_compared() {
    gives(0b1110, [(1, 3)], |d, [amount]| {
        let literal = d.constant(-8, Type::sint(8));
        let shifted = d.binary(Shr(Signed), literal, amount);
        d.slice(shifted, 1, 4)
    });
    gives(1, [(-127, 8)], |d, [value]| d.with(Gt(Signed), value, -128));
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn zero_bits_reduce_to_the_identity_and_vanish_from_a_concatenation() {
    gives(0b100, [(0, 0)], |d, [nothing]| {
        let reduced = [UnaryOp::All, UnaryOp::Any, UnaryOp::Parity].map(|op| d.unary(op, nothing));
        d.concat(&reduced)
    });
    gives(0xa5, [(0xa, 4), (0, 0), (5, 4)], |d, parts| d.concat(&parts));
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn an_index_out_of_range_reads_the_first_option() {
    gives(7, [(3, 2), (7, 4), (8, 4), (9, 4)], |d, [index, options @ ..]| d.select(index, &options));
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_one_hot_output_is_zero_beyond_what_its_input_can_address() {
    gives(0b1000, [(3, 2)], |d, [index]| {
        let one = d.number(1, 12);
        d.binary(Shl, one, index)
    });
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_tree_whose_conditions_are_fixed_still_has_its_value() {
    gives(2, [(0, 1), (1, 1)], |d, [p, q]| {
        let (never, always) = (d.with(And, p, 0), d.with(Or, q, 1));
        let [one, two, three] = [1, 2, 3].map(|value| d.number(value, 4));
        d.chain(&[(never, one), (always, two)], three)
    });
    gives(2, [(0, 1), (1, 1)], |d, conditions| {
        let [p, q] = conditions.map(|condition| d.wire(&format!("named_{}", condition.as_u32()), condition));
        let [one, two, three] = [1, 2, 3].map(|value| d.number(value, 4));
        d.chain(&[(p, one), (q, two)], three)
    });
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn an_asynchronous_reset_needs_no_edge() {
    let mut d = Design::new("Held");
    let (clock, reset, data) = (d.clock(), d.typed_input("reset", Type::ASYNC_RESET), d.input("data", 4));
    let [low, high] = [0, 1].map(|level| d.constant(level, Type::ASYNC_RESET));
    let nine = d.number(9, 4);
    for (name, clock, reset) in
        [("port", clock, reset), ("high", clock, high), ("low", clock, low), ("still", low, reset)]
    {
        let (sink, value) = d.register(&format!("{name}_state"), Type::uint(4), clock, asynchronous(reset, nine));
        d.connect(sink, data);
        d.output(name, value);
    }
    let running = d.unary(UnaryOp::Not, reset);
    let unusual = d.with(Eq, data, 15);
    let unusual = d.binary(And, running, unusual);
    d.effect(EffectKind::Stop(1), clock, unusual, &[]);
    let show = "#1 $display(\"%h%h%h\", port, high, still);";
    let bench = bench(&d.module, &format!("data = 3; {show} reset = 0; tick; {show} $display(\"%h\", low);"));
    let bench = bench.replace("reg [0:0] reset;", "reg [0:0] reset = 1;");
    for way in Way::all_for(&d) {
        let verilog = d.verilog_by(way);
        assert!(!verilog.contains("posedge 1'"), "{verilog}");
        let folder = Folder::new(&verilog);
        folder.all_accept();
        assert_eq!(folder.icarus(&bench), "999\n399\n3\n", "{way:?}");
    }
    assert_eq!(Folder::new(&d.verilog()).verilator(&bench), "999\n399\n3\n");
}

#[test]
#[ignore = "needs iverilog"]
fn a_chosen_clock_has_no_edge_on_the_way_to_its_value() {
    let mut d = Design::new("Chosen");
    let [p, q, r, data] = ["p", "q", "r", "data"].map(|name| d.input(name, 1));
    let low = d.number(0, 1);
    let either = d.binary(Or, q, r);
    let inner = d.when(either, p, low);
    let tree = d.when(p, inner, low);
    let clock = d.wire("chosen", tree);
    let (sink, state) = d.register("state", Type::BOOL, clock, None);
    d.connect(sink, data);
    d.output("out", state);
    assert!(!d.verilog().contains("always @*"));
    let script = "p = 0; q = 1; r = 1; data = 0; #1 p = 1; #1 data = 1; #1 q = 0; #1 $display(out);";
    assert_eq!(Folder::new(&d.verilog()).icarus(&bench(&d.module, script)), "0\n");
}

#[test]
#[ignore = "needs iverilog"]
fn a_reset_value_that_folds_to_the_register_holds_it() {
    let mut d = Design::new("Held");
    let (clock, reset, data, high) = (d.clock(), d.input("reset", 1), d.input("data", 4), d.number(1, 1));
    let (sink, held) = d.register("held", Type::uint(4), clock, None);
    let value = d.mux(high, held, data);
    d.module.registers[RegisterId::from_u32(0)].reset = synchronous(reset, value);
    d.connect(sink, data);
    d.output("seen", held);
    let script = bench(&d.module, "reset = 0; data = 3; tick; reset = 1; data = 5; tick; $display(\"%0d\", seen);");
    for way in Way::all_for(&d) {
        assert_eq!(Folder::new(&d.verilog_by(way)).icarus(&script), "3\n", "{way:?}");
    }
}
