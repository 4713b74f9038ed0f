//! What the text looks like.

use hdl_compiler::{OutputOptions, verilog};
use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::Sign::*;
use hdl_core::ir::*;

use crate::design::{Design, Way, asynchronous, synchronous};
use crate::tools::Folder;

pub fn gcd() -> Design {
    let mut d = Design::new("Gcd");
    d.module.doc = Some("Greatest common divisor.\n\nBy repeated subtraction.".into());
    let (clock, reset) = (d.clock(), d.input("reset", 1));
    let (a, b, load) = (d.input("a", 16), d.input("b", 16), d.input("load", 1));
    let zero = d.number(0, 16);
    let [(x_sink, x), (y_sink, y)] =
        ["x", "y"].map(|name| d.register(name, Type::uint(16), clock, synchronous(reset, zero)));
    let (greater, x_less_y, y_less_x) = (d.binary(Gt(Unsigned), x, y), d.binary(Sub, x, y), d.binary(Sub, y, x));
    let next = [d.chain(&[(load, a), (greater, x_less_y)], x), d.chain(&[(load, b), (greater, y)], y_less_x)];
    d.connect(x_sink, next[0]);
    d.connect(y_sink, next[1]);
    d.output("result", x);
    let done = d.with(Eq, y, 0);
    d.output("done", done);
    d
}

pub fn state_machine() -> Design {
    let mut d = Design::new("Crossing");
    let variants = ["Red", "Green", "Amber", "Broken"].into_iter().zip(0..);
    let variants = variants.map(|(name, value)| (name.into(), Constant::from_u64(value))).collect();
    let ty = Type::enumeration(EnumType::new("Light".into(), 2, variants));
    let (clock, reset) = (d.clock(), d.typed_input("reset", Type::ASYNC_RESET));
    let (request, expired, digit) = (d.input("request", 1), d.input("expired", 1), d.input("digit", 4));
    let [red, green, amber] = [0, 1, 2].map(|value| d.constant(value, ty));
    let zero = d.number(0, 8);
    let (light_sink, light) = d.register("light", ty, clock, asynchronous(reset, red));
    let (served_sink, served) = d.register("served", Type::uint(8), clock, asynchronous(reset, zero));
    let [is_red, is_green, is_amber] = [red, green, amber].map(|variant| d.binary(Eq, light, variant));
    let arms = [(is_red, request, green), (is_green, expired, amber), (is_amber, expired, red)];
    let arms = arms.map(|(state, condition, next)| (state, d.when(condition, next, light)));
    let next = d.chain(&arms, light);
    d.connect(light_sink, next);
    let one_more = d.with(Add, served, 1);
    let counted = d.when(expired, one_more, served);
    let next = d.chain(&[(is_red, served), (is_green, counted)], served);
    d.connect(served_sink, next);
    d.output("go", is_green);
    d.output("total", served);

    let [is_0, is_1, is_7] = [0, 1, 7].map(|value| d.with(Eq, digit, value));
    let thin = d.binary(Or, is_1, is_7);
    let [round, line, dash] = [0x3f, 0x06, 0x40].map(|pattern| d.number(pattern, 7));
    let segments = d.chain(&[(is_0, round), (thin, line)], dash);
    d.output("segments", segments);
    d
}

pub fn earlier_values() -> Design {
    let mut d = Design::new("Overrides");
    let clock = d.clock();
    let [p, q, r, s] = ["p", "q", "r", "s"].map(|name| d.input(name, 1));
    let [a, b, c] = ["a", "b", "c"].map(|name| d.input(name, 8));
    let (sink, held) = d.register("held", Type::uint(8), clock, None);
    for (name, default) in [("", held), ("chosen", c)] {
        let first = d.when(p, a, default);
        let first = d.when(q, first, default);
        let second = d.when(s, b, first);
        let second = d.when(r, second, first);
        if name.is_empty() { d.connect(sink, second) } else { _ = d.output(name, second) }
    }
    d.output("stored", held);
    d
}

pub fn expressions() -> Design {
    let mut d = Design::new("Expressions");
    let [a, b] = ["a", "b"].map(|name| d.typed_input(name, Type::sint(8)));
    let (index, enable) = (d.input("index", 3), d.input("enable", 1));
    let [wide_a, wide_b] = [a, b].map(|value| d.extend(Signed, value, 9));
    let sum = d.binary(Add, wide_a, wide_b);
    let mean = d.slice(sum, 1, 8);
    d.output("mean", mean);
    let quotient = d.binary(Div(Signed), a, b);
    let offset = d.with(Add, quotient, -3);
    d.output("offset", offset);
    let (below, masked) = (d.with(Lt(Signed), a, -5), d.with(And, b, 0x3c));
    let (any, disabled) = (d.unary(UnaryOp::Any, masked), d.unary(UnaryOp::Not, enable));
    let both = d.binary(And, below, any);
    let flag = d.binary(Or, both, disabled);
    d.output("flag", flag);
    let product = d.binary(Mul, a, b);
    let negated = d.unary(UnaryOp::Neg, product);
    let picked = d.select(index, &[a, product, negated]);
    let picked = d.wire("picked", picked);
    let bits = Vec::from_iter((0..8).map(|low| d.slice(picked, low, 1)));
    let bit = d.select(index, &bits);
    d.output("bit", bit);
    let terms = Vec::from_iter((1..12).map(|factor| d.with(Mul, picked, factor * 11)));
    let long = terms.into_iter().reduce(|sum, term| d.binary(Add, sum, term)).unwrap();
    d.output("total", long);
    d
}

pub fn hierarchy() -> Design {
    let mut stage = Design::new("Stage");
    let group =
        stage.module.groups.push(Group { name: "lanes".into(), ty: Type::BOOL, doc: Some("One per port.".into()) });
    let lanes = [0, 1].map(|leaf| {
        let signal = stage.signal(&format!("lanes_{leaf}_address"), Type::uint(12), SignalKind::Input);
        stage.module.signals[signal].doc = Some("Where it goes.".into());
        stage.module.signals[signal].member = Some(Member { group, leaf });
        stage.read(signal)
    });
    let (sum, same) = (stage.binary(Add, lanes[0], lanes[1]), stage.binary(Eq, lanes[0], lanes[1]));
    stage.output("sum", sum);
    stage.output("same", same);

    let mut d = Design::new("Pipeline");
    let (stage, a) = (d.define(stage), d.input("a", 12));
    let next = d.with(Add, a, 1);
    let first = d.instance("first", stage, &[a, next]);
    let involved = (2..8).fold(first[0], |value, term| d.with(if term % 2 == 0 { Mul } else { Add }, value, term));
    let second = d.instance("second", stage, &[first[0], involved]);
    d.output("result", second[0]);
    d
}

/// In the high form.
fn from_statements() -> Design {
    fn when(d: &mut Design, condition: ExprId, then: impl FnOnce(&mut Design), otherwise: impl FnOnce(&mut Design)) {
        let locator = d.here();
        d.module.body.push(Statement::When { condition, locator });
        then(d);
        d.module.body.push(Statement::Else);
        otherwise(d);
        d.module.body.push(Statement::End);
    }
    let mut d = Design::new("Shifter");
    let (clock, mode, data) = (d.clock(), d.input("mode", 2), d.input("data", 8));
    let [load, clear, armed] = ["load", "clear", "armed"].map(|name| d.input(name, 1));
    let [(bits, old_bits), (steps, old_steps)] =
        ["bits", "steps"].map(|name| d.register(name, Type::uint(8), clock, None));
    let (zero, one_more) = (d.number(0, 8), d.with(Add, old_steps, 1));
    let [left, right] = [Shl, Shr(Unsigned)].map(|op| d.with(op, old_bits, 1));
    let [is_left, is_right] = [1, 2].map(|value| d.with(Eq, mode, value));
    let set = |new_bits, new_steps| {
        move |d: &mut Design| {
            d.connect(bits, new_bits);
            d.connect(steps, new_steps);
        }
    };
    let shift =
        |d: &mut Design| when(d, is_left, set(left, one_more), |d| when(d, is_right, set(right, one_more), |_| ()));
    when(&mut d, load, set(data, zero), shift);
    when(&mut d, armed, |d| when(d, clear, set(zero, zero), |_| ()), |_| ());
    let both = d.concat(&[old_steps, old_bits]);
    d.output("out", both);
    d
}

#[test]
fn the_statements_of_the_source_survive_the_passes() {
    insta::assert_snapshot!("from_statements", from_statements().verilog_by(Way::Optimised));
}

#[test]
fn registers_share_their_conditions_and_statements_have_locators() {
    insta::assert_snapshot!("gcd", verilog::emit(&gcd().circuit(Form::Low), &OutputOptions::default()));
}

#[test]
fn comparisons_with_constants_become_a_case() {
    insta::assert_snapshot!("state_machine", state_machine().verilog());
}

#[test]
fn an_earlier_value_is_stated_once() {
    insta::assert_snapshot!("earlier_values", earlier_values().verilog());
}

#[test]
fn temporaries_are_few_and_named_for_their_purpose() {
    insta::assert_snapshot!("expressions", expressions().verilog());
}

#[test]
fn instances_are_connected_directly() {
    insta::assert_snapshot!("hierarchy", hierarchy().verilog());
}

#[test]
fn the_text_is_its_modules() {
    let verilog = hierarchy().verilog();
    let (names, texts): (Vec<_>, Vec<_>) = verilog.units().unzip();
    assert_eq!(names, ["Stage", "Pipeline"]);
    assert_eq!(texts.join("\n"), String::from(verilog.clone()));
    assert_eq!(format!("{verilog:?}"), verilog.to_string());
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn tools_accept_every_snapshot() {
    for design in [gcd(), state_machine(), earlier_values(), expressions(), hierarchy()] {
        Folder::new(&verilog::emit(&design.circuit(Form::Low), &OutputOptions::default())).all_accept();
    }
}

#[test]
fn ranges_guards_and_other_registers_join_one_case() {
    let mut d = Design::new("Decoder");
    let (clock, code, ready) = (d.clock(), d.input("code", 4), d.input("ready", 1));
    let [(mode_sink, mode), (limit_sink, limit)] =
        [("mode", 2), ("limit", 24)].map(|(name, width)| d.register(name, Type::uint(width), clock, None));
    let [is_0, is_9, from_2, to_4] =
        [(Eq, 0), (Eq, 9), (Ge(Unsigned), 2), (Le(Unsigned), 4)].map(|(op, it)| d.with(op, code, it));
    let (within, guarded) = (d.binary(And, from_2, to_4), d.binary(And, is_9, ready));
    let [one, two, three] = [1, 2, 3].map(|value| d.number(value, 2));
    let next = d.chain(&[(is_0, one), (within, two), (guarded, three)], mode);
    d.connect(mode_sink, next);
    let long = d.number(5_999_999, 24);
    let next = d.when(is_0, long, limit);
    d.connect(limit_sink, next);
    let sum = d.binary(Mul, limit, limit);
    let sum = d.binary(Add, sum, limit);
    for (name, op) in [("first", And), ("second", Or)] {
        let value = d.binary(op, sum, long);
        d.output(name, value);
    }
    d.output("state", mode);
    insta::assert_snapshot!("decoder", d.verilog());
}
