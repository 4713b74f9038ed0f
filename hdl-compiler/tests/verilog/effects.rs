//! Prints, stops and checks.

use hdl_core::ir::*;

use crate::design::{Design, Way};
use crate::tools::{Folder, bench};

pub fn text(text: &str) -> Piece {
    Piece::Text(text.into())
}

pub fn checks() -> Design {
    let mut d = Design::new("Checks");
    let (clock, always) = (d.clock(), d.number(1, 1));
    let [done, failed, holds] = ["done", "failed", "holds"].map(|name| d.input(name, 1));
    let value = Piece::Value { value: done, radix: Radix::Binary, columns: None };
    d.effect(EffectKind::Check(Check::Assert, holds), clock, always, &[text("done is "), value]);
    d.effect(EffectKind::Check(Check::Cover, done), clock, holds, &[]);
    d.effect(EffectKind::Print, clock, done, &[text("bye\n")]);
    d.effect(EffectKind::Stop(0), clock, done, &[]);
    d.effect(EffectKind::Stop(3), clock, failed, &[]);
    d
}

pub fn watched() -> Design {
    let mut d = Design::new("Watched");
    let (clock, value) = (d.clock(), d.input("value", 8));
    let next = d.with(BinaryOp::Add, value, 1);
    let shared = d.wire("shared", next);
    d.output("result", shared);
    let (sink, last) = d.register("last", Type::uint(8), clock, None);
    d.connect(sink, shared);
    let step = d.binary(BinaryOp::Sub, shared, last);
    let step = d.wire("step", step);
    let is_stuck = d.with(BinaryOp::Eq, step, 0);
    d.effect(EffectKind::Stop(1), clock, is_stuck, &[]);
    d
}

#[test]
fn what_only_effects_read_stays_out_of_synthesis() {
    let verilog = watched().verilog();
    let (hardware, simulation) = verilog.split_once("`ifndef SYNTHESIS").unwrap();
    assert!(hardware.contains("shared =") && !hardware.contains("last") && !hardware.contains("step"), "{verilog}");
    assert!(simulation.contains("last <= shared;") && simulation.contains("step = shared - last;"), "{verilog}");
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn logic_for_effects_is_declared_wherever_it_is_read() {
    Folder::new(&watched().verilog()).all_accept();
}

#[test]
fn effects_keep_their_order_and_stay_out_of_synthesis() {
    insta::assert_snapshot!("checks", checks().verilog());
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_stop_or_a_failed_check_ends_the_run() {
    let design = checks();
    for way in Way::all_for(&design) {
        let folder = Folder::new(&design.verilog_by(way));
        folder.all_accept();
        let run = |inputs: &str, flags| {
            let script = format!("{{done, failed, holds}} = 3'b{inputs}; tick; $display(\"went on\");");
            folder.icarus_outcome(&bench(&design.module, &script), flags)
        };
        assert_eq!(run("001", &[]), (true, "went on\n".into()));
        assert_eq!(run("101", &[]), (true, "bye\n".into()));
        assert!(run("101", &["-DPRINT_COVERS"]).1.contains("Cover reached in bench.dut\n"));
        assert!(!run("011", &[]).0);
        let (succeeded, printed) = run("000", &[]);
        assert!(!succeeded && printed.starts_with("Assertion failed in bench.dut: done is 0\n"), "{printed}");
    }
}

/// A design, and what it prints when its `value` is 26.
pub fn prints() -> (Design, String) {
    use Radix::*;
    let mut d = Design::new("Prints");
    let (clock, always, value) = (d.clock(), d.number(1, 1), d.input("value", 13));
    let (negative, letter) = (d.unary(UnaryOp::Neg, value), d.with(BinaryOp::Add, value, 0x1000 + 39));
    let cases = [
        (value, Hexadecimal, None, "001a"),
        (value, Hexadecimal, Some(0), "1a"),
        (value, Hexadecimal, Some(3), "01a"),
        (negative, Hexadecimal, Some(2), "1fe6"),
        (value, Hexadecimal, Some(6), "00001a"),
        (value, Binary, Some(7), "0011010"),
        (value, Decimal, None, "  26"),
        (value, Decimal, Some(6), "    26"),
        (negative, SignedDecimal, None, "  -26"),
        (negative, SignedDecimal, Some(0), "-26"),
        (letter, Character, None, "A"),
    ];
    let odd = format!("\"); `define \\ é\t%d /* // \0{} 100%", "long ".repeat(5000));
    let values =
        cases.iter().flat_map(|&(value, radix, columns, _)| [Piece::Value { value, radix, columns }, text("|")]);
    d.effect(EffectKind::Print, clock, always, &Vec::from_iter(values.chain([text(&odd), text("\n")])));
    let expected = String::from_iter(cases.iter().flat_map(|case| [case.3, "|"]).chain([&odd, "\n"]));
    (d, expected)
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn both_simulators_print_the_same_text() {
    let (d, expected) = prints();
    let (folder, bench) = (Folder::new(&d.verilog()), bench(&d.module, "value = 26; tick;"));
    folder.all_accept();
    assert_eq!(folder.icarus(&bench), expected);
    assert_eq!(folder.verilator(&bench), expected.replace('\0', ""), "Verilator cannot print a zero byte");
}
