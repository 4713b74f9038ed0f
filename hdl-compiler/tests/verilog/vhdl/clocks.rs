//! Clocks that pass through logic do not race with data.

use hdl_core::ir::*;

use super::{agree, run, vhdl};
use crate::design::{Design, asynchronous};
use crate::replay;

fn stage(d: &mut Design, name: &str, clock: ExprId, reset: Option<Reset>, next: ExprId) -> ExprId {
    let (sink, held) = d.register(name, Type::uint(d.width(next)), clock, reset);
    d.connect(sink, next);
    held
}

/// One register feeds others, on each kind of clock.
fn derived() -> Design {
    let mut child = Design::new("Stage");
    let (clock, data) = (child.clock(), child.input("data", 4));
    let held = stage(&mut child, "held", clock, None, data);
    child.output("last", held);

    let mut d = Design::new("Derived");
    let (child, clock, reset) = (d.define(child), d.clock(), d.typed_input("reset", Type::ASYNC_RESET));
    let (enable, data, low) = (d.input("enable", 1), d.input("data", 4), d.number(0, 1));
    let first = stage(&mut d, "first", clock, None, data);
    let (toggle, half) = d.register("half", Type::BOOL, clock, asynchronous(reset, low));
    let [toggled, inverted] = [half, clock].map(|bit| d.unary(UnaryOp::Not, bit));
    d.connect(toggle, toggled);
    let (gated, copied) = (d.binary(BinaryOp::And, clock, enable), d.wire("copy", clock));
    for (name, clock) in [("gated", gated), ("copied", copied), ("inverted", inverted), ("divided", half)] {
        let inside = stage(&mut d, &format!("{name}_held"), clock, None, first);
        let below = d.instance(name, child, &[clock, first])[0];
        let both = d.concat(&[inside, below]);
        d.output(&format!("{name}_seen"), both);
    }
    d
}

#[test]
fn only_a_design_that_derives_a_clock_has_delays() {
    insta::assert_snapshot!(vhdl(&derived()));
    assert!(!vhdl(&crate::readability::hierarchy()).contains(" after "));
}

#[test]
#[ignore = "needs ghdl and iverilog"]
fn each_clock_samples_what_it_does_in_verilog_but_not_without_the_delays() {
    let design = derived();
    agree(&design, 60);
    let racing = ["register", "clock", "divider"]
        .iter()
        .fold(vhdl(&design), |text, it| text.replace(&format!(" after {it}_delay"), ""));
    assert!(replay::difference(&design.verilog(), &racing, 60).is_some_and(|it| it.contains("_seen")));
}

#[test]
#[ignore = "needs ghdl"]
fn a_divided_clock_sees_logic_that_has_settled() {
    let mut d = Design::new("Divided");
    let (clock, data) = (d.clock(), d.input("data", 4));
    let first = stage(&mut d, "first", clock, None, data);
    let slow = d.slice(first, 0, 1);
    let late = (0..3).fold(first, |value, index| {
        let next = d.with(BinaryOp::Add, value, 1);
        d.wire(&format!("late_{index}"), next)
    });
    let held = stage(&mut d, "held", slow, None, late);
    d.output("seen", held);
    let script = r#"data <= x"0"; tick; data <= x"5"; tick; write(output, to_hstring(seen));"#;
    assert_eq!(run(&vhdl(&d), script), (true, "8".into()));
}

#[test]
#[ignore = "needs ghdl and iverilog"]
fn a_divided_clock_sees_what_a_gated_one_has_just_stored() {
    let mut d = Design::new("Mixed");
    let (clock, reset, data, low) =
        (d.clock(), d.typed_input("reset", Type::ASYNC_RESET), d.input("data", 4), d.number(0, 1));
    let (toggle, half) = d.register("half", Type::BOOL, clock, asynchronous(reset, low));
    let toggled = d.unary(UnaryOp::Not, half);
    d.connect(toggle, toggled);
    let mut gated = clock;
    for depth in 0..2 {
        let enable = d.input(&format!("enable_{depth}"), 1);
        let gate = d.binary(BinaryOp::And, gated, enable);
        gated = d.wire(&format!("gated_{depth}"), gate);
        let first = stage(&mut d, &format!("first_{depth}"), gated, None, data);
        let slow = stage(&mut d, &format!("slow_{depth}"), half, None, first);
        d.output(&format!("seen_{depth}"), slow);
    }
    agree(&d, 100);
}

#[test]
#[ignore = "needs ghdl"]
fn an_asynchronous_reset_needs_no_edge() {
    let mut d = Design::new("Tied");
    let (clock, data, high, nine) = (d.clock(), d.input("data", 4), d.constant(1, Type::ASYNC_RESET), d.number(9, 4));
    let initial = d.wire("initial", nine);
    let held = stage(&mut d, "held", clock, asynchronous(high, initial), data);
    d.output("seen", held);
    assert_eq!(run(&vhdl(&d), "wait for 1 ns; write(output, to_hstring(seen));"), (true, "9".into()));
}
