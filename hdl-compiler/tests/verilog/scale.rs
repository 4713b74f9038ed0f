//! Designs too deep, long or wide for a recursive emitter or for the tools' parsers.

use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::*;

use crate::design::Design;
use crate::tools::{Folder, bench};

fn additions() -> Design {
    let mut d = Design::new("Additions");
    let (a, b) = (d.input("a", 32), d.input("b", 32));
    let sum = (0..100_000).fold(a, |sum, _| d.binary(Add, sum, b));
    d.output("out", sum);
    d
}

/// Gives `3 * n` for the first `n` below 10,000 for which `key op n` holds, at once and from a register.
fn arms(op: BinaryOp) -> Design {
    let mut d = Design::new("Arms");
    let (clock, key) = (d.clock(), d.input("key", 16));
    let (sink, held) = d.register("held", Type::uint(16), clock, None);
    let arms = Vec::from_iter((0..10_000).map(|n| (d.with(op, key, n), d.number(3 * n, 16))));
    let (at_once, next) = (d.chain(&arms, key), d.chain(&arms[1..], held));
    d.connect(sink, next);
    d.output("out", at_once);
    d.output("stored", held);
    d
}

/// As [`arms`] with `Eq`, from `when`s that follow each other and each hold another.
fn sequence() -> Design {
    let mut d = Design::new("Sequence");
    let (key, enable) = (d.input("key", 16), d.input("enable", 1));
    let last = (0..10_000).fold(key, |earlier, n| {
        let (matches, value) = (d.with(Eq, key, n), d.number(3 * n, 16));
        let inner = d.when(enable, value, earlier);
        d.when(matches, inner, earlier)
    });
    d.output("out", last);
    d
}

/// Reverses 20,000 bits, and makes 30,000 from one and from a constant.
pub fn wide() -> Design {
    let mut d = Design::new("Wide");
    let value = d.input("value", 20_000);
    let bits = Vec::from_iter((0..20_000).map(|low| d.slice(value, low, 1)));
    let reversed = d.concat(&bits);
    d.output("reversed", reversed);
    let filled = d.extend(Sign::Signed, bits[0], 30_000);
    let masked = d.with(And, filled, -2);
    d.output("masked", masked);
    d
}

#[test]
fn no_line_or_nesting_grows_with_the_design() {
    for design in [additions(), arms(Eq), arms(Le(Sign::Unsigned)), sequence(), wide()] {
        let verilog = std::thread::scope(|scope| {
            let small_stack = std::thread::Builder::new().stack_size(1 << 20);
            small_stack.spawn_scoped(scope, || design.verilog()).unwrap().join().unwrap()
        });
        let longest = verilog.lines().map(str::len).max().unwrap();
        assert!(longest < 1100, "{} has a line of {longest}", design.module.name);
        assert!(verilog.len() < 40 * design.module.exprs.len(), "{} takes {} bytes", design.module.name, verilog.len());
    }
}

#[test]
#[ignore = "needs iverilog"]
fn icarus_adds_up_a_chain_of_100_000_additions() {
    let design = additions();
    let bench = bench(&design.module, "a = 7; b = 3; #1 $display(\"%0d\", out);");
    assert_eq!(Folder::new(&design.verilog()).icarus(&bench), "300007\n");
}

#[test]
#[ignore = "needs iverilog"]
fn chains_of_10_000_arms_choose_the_right_one() {
    let run = |design: Design, script| Folder::new(&design.verilog()).icarus(&bench(&design.module, script));
    for op in [Eq, Le(Sign::Unsigned)] {
        let script = "key = 9876; tick; $display(out, stored); key = 20000; tick; $display(out, stored);";
        assert_eq!(run(arms(op), script), "2962829628\n2000029628\n");
    }
    assert_eq!(
        run(sequence(), "key = 9876; enable = 1; #1 $display(out); enable = 0; #1 $display(out);"),
        "29628\n 9876\n"
    );
}

#[test]
#[ignore = "needs iverilog and verilator"]
fn very_wide_values_stay_within_the_limits_of_tools() {
    let design = wide();
    let folder = Folder::new(&design.verilog());
    folder.lint(&[]);
    let script = "value = 13; #1 $display(\"%b %b %b\", reversed[19999:19995], masked[1:0], &masked[29999:1]);";
    assert_eq!(folder.icarus(&bench(&design.module, script)), "10110 10 1\n");
}

#[test]
fn the_thread_count_does_not_change_the_text() {
    let mut d = Design::new("Many");
    for seed in 0..16 {
        let mut child = crate::generator::Generator::design(seed, 1);
        child.module.name = format!("Random{seed}").as_str().into();
        d.define(child);
    }
    let on = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| d.verilog());
    assert_eq!(on(1).units().len(), 17);
    assert_eq!(on(1), on(5));
}

/// Each register takes `data` at two keys of its own, so all their `case`s could be one.
fn register_file(count: u32) -> Design {
    let mut d = Design::new("Registers");
    let (clock, key, data) = (d.clock(), d.input("key", 16), d.input("data", 16));
    let inverse = d.unary(UnaryOp::Not, data);
    for n in 0..count {
        let (sink, held) = d.register(&format!("held{n}"), Type::uint(16), clock, None);
        let arms = [(d.with(Eq, key, 2 * n), data), (d.with(Eq, key, 2 * n + 1), inverse)];
        let next = d.chain(&arms, held);
        d.connect(sink, next);
        d.output(&format!("out{n}"), held);
    }
    d
}

#[test]
fn a_case_stops_taking_in_small_ones_once_it_is_long() {
    for (registers, cases) in [(60, 1), (200, 4)] {
        let verilog = register_file(registers).verilog();
        assert_eq!(verilog.matches("endcase").count(), cases);
        assert_eq!(verilog.matches(" <= ").count(), 2 * registers as usize);
    }
}

#[test]
fn a_case_may_follow_a_long_chain_that_makes_none() {
    let mut d = Design::new("Late");
    let (key, other) = (d.input("key", 16), d.input("other", 16));
    let mut arms = Vec::from_iter((0..100).map(|n| (d.with(Lt(Sign::Unsigned), key, 1 + n % 15), d.number(n, 16))));
    arms.extend((0..3).map(|n| (d.with(Eq, other, n), d.number(200 + n, 16))));
    let value = d.chain(&arms, key);
    d.output("out", value);
    assert_eq!(d.verilog().matches("case (other)").count(), 1);
}
