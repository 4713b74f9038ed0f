//! Prints, stops and checks.

use hdl_core::ir::*;

use super::{run, vhdl};
use crate::design::Design;
use crate::effects::{checks, prints, text, watched};
use crate::replay;

#[test]
fn they_stay_out_of_synthesis() {
    let [checks, watched] = [checks(), watched()].map(|design| vhdl(&design));
    insta::assert_snapshot!([checks.rsplit("package body;\n\n").next().unwrap(), &watched].join("\n"));
}

#[test]
#[ignore = "needs ghdl"]
fn a_stop_or_a_failed_check_ends_the_run() {
    let quiet = vhdl(&checks());
    let outcome = |vhdl: &str, inputs: &str| {
        let inputs = format!("(done, failed, holds) <= std_logic_vector'(\"{inputs}\");");
        run(vhdl, &format!("{inputs} tick; write(output, string'(\"went on\"));"))
    };
    assert_eq!(outcome(&quiet, "001"), (true, "went on".into()));
    assert_eq!(outcome(&quiet, "XXX"), (true, "went on".into()));
    let (succeeded, printed) = outcome(&quiet, "101");
    assert!(succeeded && printed.starts_with("bye\n") && !printed.contains("went on"), "{printed}");
    assert!(outcome(&quiet.replace(":= false", ":= true"), "101").1.contains("Cover reached in bench.dut\n"));
    assert!(!outcome(&quiet, "011").0);
    let (succeeded, printed) = outcome(&quiet, "000");
    assert!(!succeeded && printed.starts_with("Assertion failed in bench.dut: done is 0\n"), "{printed}");
}

#[test]
#[ignore = "needs ghdl"]
fn it_prints_what_the_verilog_does() {
    let (design, expected) = prints();
    assert_eq!(run(&vhdl(&design), "value <= 13d\"26\"; tick;"), (true, expected));

    let mut d = Design::new("Wide");
    let (clock, always, value) = (d.clock(), d.number(1, 1), d.input("value", 70));
    let spelled = |radix| [Piece::Value { value, radix, columns: None }, text("|")];
    let pieces = [Radix::Text, Radix::Decimal, Radix::SignedDecimal].map(spelled).concat();
    d.effect(EffectKind::Print, clock, always, &[&pieces[..], &[Piece::Time, text("\n")]].concat());
    let (succeeded, printed) = run(&vhdl(&d), "value <= 70x\"4869\"; tick; value <= 70x\"206162636465666768\"; tick;");
    let short = format!("Hi|{0:22}|{0:22}|1\n", 0x4869);
    let long = format!(" abcdefgh|{:22}|{:22}|3\n", 0x206162636465666768_i128, 0x206162636465666768_i128 - (1 << 70));
    assert_eq!((succeeded, printed), (true, short + &long));
}

#[test]
#[ignore = "needs ghdl"]
fn ghdl_synthesises_a_design_with_effects() {
    for (top, design) in [("Checks", checks()), ("Watched", watched())] {
        let (passed, netlist) =
            replay::shell(&[("all.vhd", &vhdl(&design))], &format!("ghdl synth --std=08 all.vhd -e {top}"));
        assert!(passed && !netlist.contains("rising_edge"), "{netlist}");
    }
}
