//! FIRRTL as the body of a module.

use hdl::prelude::*;
use insta::assert_snapshot;

use crate::bench::{Body, Shell, behaves};

const SUM: &str = "\
FIRRTL version 4.0.0
circuit Sum :
  module Add :
    input a : UInt<8>
    input b : UInt<4>
    output y : UInt<8>
    connect y, tail(add(a, b), 1)
  public module Sum :
    input clock : Clock
    input reset : UInt<1>
    output io : { flip term : UInt<4>, total : UInt<8> }
    regreset total : UInt<8>, clock, reset, UInt<8>(7)
    inst adder of Add
    connect adder.a, total
    connect adder.b, io.term
    connect total, adder.y
    connect io.total, total
";

#[module]
struct Sum {
    io_total: Output<UInt<8>>,
    io_term: Input<UInt<4>>,
}

impl Module for Sum {
    fn build(&self) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("Sum.fir"), SUM).unwrap();
        firrtl_file(folder.path().join("Sum.fir"));
    }
}

#[test]
#[hardware]
fn ports_meet_by_name_and_the_clock_is_implicit() {
    let mut totals = [7, 7];
    behaves(
        |a, b, y| {
            let earlier = Counter::<2>::new();
            earlier.enable.set(true);
            let (left, right) = (Sum::new(), Sum::new());
            (left.io_term, right.io_term).set((a, b));
            y.set(left.io_total - right.io_total * 2);
        },
        |a, b| {
            let [left, right] = totals;
            totals = [left + a, right + b];
            left - right * 2
        },
    );
}

#[test]
fn the_struct_names_the_module() {
    assert_snapshot!(hdl::verilog_with(Sum::new, &hdl::OutputOptions::default().locators(false)).unwrap());
}

#[module]
struct Mismatched {
    text: Param<&'static str>,
    clock: Input<Bool>,
    io_term: Input<SInt<4>>,
    spare: Output<Bool>,
    reset: Output<Bool>,
}

impl Module for Mismatched {
    fn build(&self) {
        firrtl_source("Sum.fir", self.text);
    }
}

#[test]
fn mistakes_in_the_ports_and_in_the_text() {
    let ports = hdl::verilog(|| Mismatched::new(SUM)).unwrap_err();
    let text = hdl::verilog(|| Mismatched::new("circuit A :\n  module A :\n    a <= b\n")).unwrap_err();
    assert_snapshot!(format!("{ports}\n\n{text}"));
    let missing = hdl::verilog(|| Shell::new(|_, _, _| firrtl_file("absent.fir"))).unwrap_err();
    assert!(matches!(missing.diagnostics(), [only] if only.message().starts_with("cannot read `absent.fir`")));
}

#[module]
struct Reimported {
    text: Param<String>,
    a: Input<UInt<4>>,
    b: Input<UInt<4>>,
    y: Output<UInt<8>>,
}

impl Module for Reimported {
    fn build(&self) {
        firrtl_source("Shell.fir", &self.text);
    }
}

#[test]
fn annotations_are_read_or_refused_but_never_dropped() {
    let body: Body = |a, b, y| {
        let words = Memory::<UInt<8>>::new(16).with_contents(0x60..0x70);
        words.write_masked(a, 0xFF, b.bits(1, 0));
        y.set(words.read(a));
    };
    let text = hdl::firrtl(|| Shell::new(body)).unwrap();
    let result = Simulator::new(|| Reimported::new(text));
    if cfg!(feature = "json") {
        let (mut sim, dut) = result.unwrap();
        sim.poke((dut.a, dut.b), (7, 2));
        sim.step(1);
        sim.expect(dut.y, 0xF7);
    } else {
        assert_eq!(result.err().unwrap().diagnostics()[0].message(), "this build cannot read annotations");
    }
}
