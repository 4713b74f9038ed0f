//! What a proof may and may not take for granted. FIRRTL says these things in the fewest words.

use hdl::proof::{ProofOptions, ProofReport, Verdict};
use hdl_proof::Design;

use super::{assert_has, expect, fail_in_patronus};

/// `body` has a statement on each line. `check X` asserts `X` outside a reset.
fn design(body: &str) -> hdl::Result<Design> {
    let mut text = String::from(
        "FIRRTL version 4.0.0\ncircuit Top :\n  extmodule Box :\n    output y : UInt<2>\n  public module Top :\n",
    );
    let ports = "clock : Clock, other : Clock, reset : UInt<1>, a : UInt<1>, b : UInt<1>, x : UInt<2>, y : UInt<2>";
    text.extend(ports.split(", ").map(|port| format!("    input {port}\n")));
    for line in body.lines().map(str::trim) {
        text += &match line.strip_prefix("check ") {
            Some(claim) => format!("    assert(clock, {claim}, not(reset), \"\")\n"),
            None => format!("    {}\n", line.replace("; ", "\n      ")),
        };
    }
    Design::of(hdl_firrtl::read(text.as_bytes(), "Top.fir")?.circuit)
}

fn check_with(body: &str, options: ProofOptions) -> hdl::Result<ProofReport> {
    hdl_proof::check(design(body)?, &options.depth(5))
}

#[track_caller]
fn holds(body: &str) {
    expect(check_with(body, ProofOptions::default()), Verdict::Proved, &[]);
}

#[track_caller]
fn fails(body: &str, parts: &[&str]) {
    expect(check_with(body, ProofOptions::default()), Verdict::Refuted, parts);
}

#[track_caller]
fn is_refused(body: &str, parts: &[&str]) {
    assert_has(&hdl_proof::btor2(design(body).unwrap(), true).unwrap_err().to_string(), parts);
}

#[test]
#[ignore = "needs z3"]
fn only_a_reset_gives_a_register_a_value() {
    holds("regreset r : UInt<2>, clock, reset, UInt(2)\n check eq(r, UInt(2))");
    fails("reg r : UInt<2>, clock\n check neq(r, UInt(3))", &["in cycle 1"]);
    let late = "reg late : UInt<1>, clock\n connect late, reset
        regreset r : UInt<2>, clock, late, UInt(2)\n check eq(r, UInt(2))";
    fails(late, &["in cycle 1"]);
    expect(check_with(late, ProofOptions::default().reset_cycles(2)), Verdict::Proved, &[]);
    let never_reset =
        check_with("regreset r : UInt<1>, clock, reset, UInt(1)\n check r", ProofOptions::default().reset_cycles(0));
    expect(never_reset, Verdict::Refuted, &["in cycle 0"]);
}

#[test]
#[ignore = "needs z3"]
fn a_reset_can_come_again() {
    // Only a reset of a single cycle fails this, and the first is longer.
    let body = "regreset fresh : UInt<1>, clock, reset, UInt(1)\n connect fresh, UInt(0)
        reg was_reset : UInt<1>, clock\n connect was_reset, reset
        reg before : UInt<1>, clock\n connect before, was_reset
        check or(not(fresh), before)";
    let options = || ProofOptions::default().reset_cycles(2);
    expect(check_with(body, options()), Verdict::Refuted, &["in cycle 4"]);
    expect(check_with(body, options().later_resets(false)), Verdict::Proved, &[]);
}

#[test]
#[ignore = "needs z3"]
fn an_asynchronous_reset_acts_before_the_edge() {
    let register =
        |kind| format!("regreset r : UInt<1>, clock, {kind}, UInt(0)\n connect r, UInt(1)\n check not(and(a, r))");
    holds(&register("asAsyncReset(a)"));
    fails(&register("a"), &["in cycle 2"]);
    // It is released at an edge, through a register that is itself reset at once.
    let chain = "regreset first : UInt<1>, clock, asAsyncReset(a), UInt(1)\n connect first, UInt(0)
        regreset r : UInt<1>, clock, asAsyncReset(first), UInt(0)\n connect r, UInt(1)\n";
    holds(&format!("{chain} check not(and(a, r))"));
    fails(&format!("{chain} check not(r)"), &["in cycle 3"]);
}

#[test]
#[ignore = "needs z3"]
fn several_clocks_tick_in_any_order() {
    let toggles = |second| {
        format!(
            "regreset p : UInt<1>, clock, reset, UInt(0)\n connect p, not(p)
            regreset q : UInt<1>, {second}, reset, UInt(0)\n connect q, not(q)\n check eq(p, q)"
        )
    };
    holds(&toggles("clock"));
    fails(&toggles("other"), &["`clock` ticks in cycles 0, ", "`other` ticks in cycle", "in cycle 2"]);
    fails(&toggles("asClock(not(asUInt(other)))"), &["in cycle 2"]);
    // An assumption says nothing of the moments at which another clock ticks.
    fails("assume(other, a, UInt(1), \"\")\n check a", &[]);
    holds("assume(clock, a, UInt(1), \"\")\n assert(other, UInt(1), b, \"\")\n check a");
}

#[test]
#[ignore = "needs z3"]
fn a_falling_edge_is_a_clock_too() {
    let counter = "node falling = asClock(not(asUInt(clock)))
        regreset r : UInt<2>, falling, reset, UInt(0)\n connect r, tail(add(r, a), 1)
        assert(falling, neq(r, UInt(3)), not(reset), \"\")";
    fails(counter, &["in cycle 4"]);
}

#[test]
#[ignore = "needs z3"]
fn a_division_by_zero_gives_any_value() {
    // Ours gives 0, and SMT-LIB's all ones or the dividend.
    for op in ["div", "rem"] {
        fails(&format!("check or(orr(or(x, y)), neq({op}(x, y), UInt(2)))"), &["the solver chose", "division by zero"]);
        fails(&format!("check neq({op}(UInt<2>(0), UInt<2>(0)), UInt(2))"), &["division by zero"]);
        holds(&format!("check or(not(orr(y)), leq({op}(x, y), x))"));
    }
}

#[test]
#[ignore = "needs z3"]
fn an_external_module_gives_any_value() {
    fails("inst box of Box\n check neq(box.y, UInt(2))", &["`box.y`, an output of an external module"]);
}

/// Three words. `a` writes `y` at `x`, and `b` reads there. `old_…` are the inputs of the cycle before.
fn memory(latency: u32, under_write: &str, claim: &str) -> String {
    let mut text = format!(
        "mem m :; data-type => UInt<2>; depth => 3; read-latency => {latency}; write-latency => 1; reader => r; \
         writer => w; read-under-write => {under_write}\n"
    );
    let drivers = "r.clk, clock|r.addr, x|r.en, b|w.clk, clock|w.addr, x|w.en, a|w.data, y|w.mask, UInt(1)";
    text.extend(drivers.split('|').map(|driver| format!("connect m.{driver}\n")));
    for (name, source) in [("old", ""), ("older", "old_")] {
        for (input, width) in [("a", 1), ("b", 1), ("x", 2), ("y", 2)] {
            text += &format!("regreset {name}_{input} : UInt<{width}>, clock, reset, UInt(0)\n");
            text += &format!("connect {name}_{input}, {source}{input}\n");
        }
    }
    let (conditions, value) = claim.split_once(" => ").unwrap();
    let condition = conditions.split(" & ").fold("UInt(1)".to_owned(), |all, it| format!("and({all}, {it})"));
    text + &format!("check or(not({condition}), eq(m.r.data, {value}))")
}

#[test]
#[ignore = "needs z3"]
fn a_read_gives_only_what_is_promised() {
    const OPEN: &[&str] = &["a read of `m` that may give any value"];
    holds(&memory(0, "undefined", "old_a & b & eq(x, old_x) & lt(x, UInt(3)) => old_y"));
    fails(&memory(0, "undefined", "b & eq(x, UInt(2)) => UInt(0)"), &[]);
    fails(&memory(0, "undefined", "b & eq(x, UInt(3)) => UInt(0)"), OPEN);
    fails(&memory(0, "undefined", "old_a & b & eq(x, old_x) => old_y"), OPEN);

    let again = "older_a & old_b & eq(old_x, older_x) & lt(old_x, UInt(3))";
    for under_write in ["old", "new", "undefined"] {
        holds(&memory(1, under_write, &format!("{again} & not(old_a) => older_y")));
        fails(
            &memory(1, under_write, "older_a & not(old_a) & eq(old_x, older_x) & lt(old_x, UInt(3)) => older_y"),
            OPEN,
        );
        fails(&memory(1, under_write, "old_b & eq(old_x, UInt(3)) => UInt(0)"), OPEN);
        for (promised, value) in [("old", "older_y"), ("new", "old_y")] {
            let body = memory(1, under_write, &format!("{again} & old_a => {value}"));
            if under_write == promised { holds(&body) } else { fails(&body, &[]) }
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn a_mask_keeps_the_other_lanes_and_a_writing_port_reads_any_value() {
    let port = "mem m :; data-type => UInt<2>[2]; depth => 1; read-latency => 1; write-latency => 1; readwriter => p
        regreset step : UInt<3>, clock, reset, UInt(0)\n connect step, tail(add(step, neq(step, UInt(4))), 1)
        connect m.p.clk, clock\n connect m.p.addr, UInt(0)\n connect m.p.en, UInt(1)
        connect m.p.wmode, lt(step, UInt(2))\n connect m.p.wmask[0], UInt(1)\n connect m.p.wmask[1], eq(step, UInt(0))
        connect m.p.wdata[0], bits(step, 1, 0)\n connect m.p.wdata[1], not(bits(step, 1, 0))
        node word = cat(m.p.rdata[1], m.p.rdata[0])\n";
    holds(&format!("{port} check or(neq(step, UInt(3)), eq(word, UInt(0b1101)))"));
    fails(&format!("{port} check or(neq(step, UInt(2)), eq(word, UInt(0b1101)))"), &["may give any value"]);
}

#[test]
#[ignore = "needs z3"]
fn a_stop_with_a_code_is_a_failure() {
    fails("stop(clock, a, 0)\n stop(clock, b, 3)", &["stopped with exit code 3"]);
    fails("stop(clock, UInt(1), 0)\n check a", &["assertion failed"]);
}

#[test]
#[ignore = "needs z3 and pypatronus"]
fn another_model_checker_gives_the_same_verdicts_on_the_btor2() {
    let counter = |clock, claim| {
        format!("regreset r : UInt<3>, {clock}, reset, UInt(0)\n connect r, tail(add(r, a), 1)\n check {claim}")
    };
    let again = "older_a & old_b & eq(old_x, older_x) & lt(old_x, UInt(3)) & old_a";
    let cases = [
        // The last step is just enough for the count to reach 3.
        (counter("clock", "lt(r, UInt(3))"), true),
        (counter("clock", "lt(r, UInt(4))"), false),
        (counter("clock", "lt(r, UInt(1))\n assume(clock, not(a), UInt(1), \"\")"), false),
        (counter("other", "lt(r, UInt(1))\n assume(clock, not(a), UInt(1), \"\")"), true),
        ("reg r : UInt<2>, clock\n check neq(r, UInt(3))".into(), true),
        ("check neq(div(x, y), UInt(2))\n assume(clock, not(orr(y)), UInt(1), \"\")".into(), true),
        (memory(1, "old", &format!("{again} => older_y")), false),
        (memory(1, "new", &format!("{again} => older_y")), true),
        (memory(1, "new", &format!("{again} => old_y")), false),
        (memory(1, "undefined", &format!("{again} => old_y")), true),
    ];
    let designs = cases.iter().map(|(body, _)| design(body).unwrap());
    assert_eq!(fail_in_patronus(4, designs), cases.each_ref().map(|case| case.1));
}

#[test]
fn an_external_module_cannot_be_compared() {
    let designs = [(); 2].map(|()| design("inst box of Box").unwrap());
    assert_has(
        &hdl_proof::check_equivalent(designs, &ProofOptions::default()).unwrap_err().to_string(),
        &["`Box` is an external"],
    );
}

#[test]
fn what_a_step_cannot_stand_for_is_refused() {
    let clocked = |clock| format!("reg half : UInt<1>, clock\n reg r : UInt<1>, {clock}\n connect r, half\n check r");
    for clock in ["asClock(half)", "asClock(and(asUInt(clock), a))", "mux(a, clock, other)", "asClock(UInt(0))"] {
        is_refused(&clocked(clock), &["the clock of `r`: it is not an input of the top"]);
    }
    is_refused(&clocked("asClock(not(asUInt(clock)))"), &["both edges of `clock`"]);
    is_refused("check not(asUInt(clock))", &["`clock`: it is both a clock and data"]);

    let reset_by = |condition| {
        format!(
            "reg s : UInt<1>, clock\n regreset low : UInt<1>, clock, asAsyncReset(b), UInt(0)
            regreset r : UInt<1>, clock, asAsyncReset({condition}), UInt(0)\n check r"
        )
    };
    for condition in ["and(s, a)", "low", "xor(s, a)", "not(or(s, a))"] {
        is_refused(&reset_by(condition), &["the asynchronous reset of `r`: it may pulse"]);
    }
    for condition in ["or(s, a)", "not(low)", "not(and(low, a))", "and(a, b)"] {
        hdl_proof::btor2(design(&reset_by(condition)).unwrap(), true).unwrap();
    }
    let own = "wire w : UInt<1>\n regreset r : UInt<1>, clock, asAsyncReset(w), UInt(0)\n connect w, r\n check r";
    is_refused(own, &["`r`: it feeds its own asynchronous reset"]);
}

#[test]
#[ignore = "needs z3"]
fn a_register_that_runs_only_in_the_reset_does_not_turn_the_reset_round() {
    let body = "regreset early : UInt<1>, clock, not(reset), UInt(0)\n connect early, a
        regreset r : UInt<1>, clock, reset, UInt(0)\n connect r, UInt(1)\n check not(r)";
    expect(check_with(body, ProofOptions::default().later_resets(false)), Verdict::Refuted, &["in cycle 2"]);
}
