//! What one `match` chooses is written once, unless that would close a false loop.

use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::*;

use crate::design::{Design, Way};
use crate::tools::{Folder, bench};

pub fn patterns() -> Design {
    let mut d = Design::new("Patterns");
    let word = d.input("word", 16);
    let [add, shift, other, load, store, jump] =
        [(7, 0), (0x8037, 0x11), (7, 1), (7, 2), (7, 3), (0x7f, 0x6f)].map(|(mask, bits)| {
            let masked = d.with(And, word, mask);
            d.with(Eq, masked, bits)
        });
    let (function, enable) = (d.slice(word, 4, 2), d.slice(word, 14, 1));
    let is_no_shift = d.with(Ne, function, 1);
    let conditions = [add, shift, d.binary(And, other, is_no_shift), load, d.binary(And, store, enable)];
    let (zero, target) = (d.number(0, 4), d.slice(word, 8, 4));
    let [compute, read, write] = [1, 2, 3].map(|kind| d.number(kind, 4));
    for (name, values) in
        [("kind", [compute, compute, compute, read, write]), ("target", [target, target, target, target, zero])]
    {
        let value = d.chain(&Vec::from_iter(conditions.into_iter().zip(values)), zero);
        d.output(name, value);
    }
    d.output("is_jump", jump);
    d
}

/// Two values of one chain, the second computed from the first: directly, or out of a module and back in.
fn relay(through_ports: bool) -> Design {
    let mut d = Design::new("Relay");
    let (key, data) = (d.input("key", 2), d.input("data", 4));
    let choose = |d: &mut Design, value| {
        let (inverse, zero) = (d.unary(UnaryOp::Not, value), d.number(0, 4));
        let arms = [(d.with(Eq, key, 1), value), (d.with(Eq, key, 2), inverse)];
        d.chain(&arms, zero)
    };
    let first = choose(&mut d, data);
    let first = d.output("first", first);
    let back = if through_ports { d.input("back", 4) } else { first };
    let second = choose(&mut d, back);
    d.output("second", second);
    d
}

#[test]
fn patterns_make_one_casez_for_all_values() {
    insta::assert_snapshot!(patterns().verilog_by(Way::Optimised).to_string());
}

#[test]
fn values_that_may_feed_each_other_keep_their_own_blocks() {
    for through_ports in [false, true] {
        assert_eq!(relay(through_ports).verilog().matches("always @*").count(), 2);
    }
}

#[test]
#[ignore = "needs iverilog"]
fn a_chain_whose_reachable_arms_agree_still_has_its_value() {
    let mut d = Design::new("Agreeing");
    let (key, enable, five, six) = (d.input("key", 2), d.input("enable", 1), d.number(5, 4), d.number(6, 4));
    let [zero, one] = [0, 1].map(|label| d.with(Eq, key, label));
    let guarded = d.binary(And, one, enable);
    let value = d.chain(&[(zero, five), (guarded, five), (zero, six)], five);
    d.output("out", value);
    let bench = bench(&d.module, "key = 0; enable = 0; #1 $write(\"%h\", out);");
    assert_eq!(Folder::new(&d.verilog()).icarus(&bench), "5");
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn tools_accept_patterns_and_choose_the_right_arm() {
    let design = patterns();
    let folder = Folder::new(&design.verilog_by(Way::Optimised));
    folder.all_accept();
    let words = ["0511", "8511", "8521", "4503", "0503"];
    let script = words.map(|word| format!("word = 'h{word}; #1 $write(\"%h%h \", kind, target);")).concat();
    assert_eq!(folder.icarus(&bench(&design.module, &script)), "15 00 15 30 00 ");
}
