//! Modules defined elsewhere, and wires without a direction.

use hdl_core::ir::*;
use num_bigint::BigInt;

use crate::design::Design;
use crate::tools::{Folder, bench};

const PAD: &str = "
module Pad #(parameter SMALL = 0, BIG = 0, NEGATIVE = 0, DELAY = 0.0, LABEL = \"\", RAW = 0)
  (input \\output , inout [1:0] pin);
  assign pin = \\output ? 2'd2 : 2'bz;
  initial $display(\"%0d %0d %0d %0.2f %0s %0d\", SMALL, BIG, NEGATIVE, DELAY, LABEL, RAW);
endmodule
";

pub fn pads() -> Design {
    let mut pad = Design::new("Pad_7");
    pad.input("output", 1);
    pad.typed_input("pin", Type::analog(2));
    let parameters = [
        ("SMALL", ParameterValue::Integer((-3).into())),
        ("BIG", ParameterValue::Integer(BigInt::from(1) << 70)),
        ("NEGATIVE", ParameterValue::Integer(BigInt::from(-1) << 40)),
        ("DELAY", ParameterValue::Real(2.5e-1)),
        ("LABEL", ParameterValue::Text("a\"b".into())),
        ("RAW", ParameterValue::Verbatim("2 + 3".into())),
    ];
    let parameters = parameters.map(|(name, value)| (name.into(), value)).into();
    pad.module.external = Some(External::new("Pad".into(), parameters));

    let mut d = Design::new("Pads");
    let (pad, drive) = (d.define(pad), d.input("drive", 1));
    let [left, right] = ["left", "right"].map(|name| d.typed_input(name, Type::analog(2)));
    let (pin, trace) = (d.instance("pad", pad, &[drive])[0], d.signal("trace", Type::analog(2), SignalKind::Wire));
    let trace = d.read(trace);
    for pair in [[pin, trace], [right, trace], [left, right]] {
        let nets = d.module.exprs.list(pair);
        d.module.body.push(Statement::Attach { nets, locator: Locator::UNKNOWN });
    }
    d
}

#[test]
fn an_external_module_is_instantiated_and_not_defined() {
    insta::assert_snapshot!("pads", pads().verilog());
}

#[test]
#[ignore = "needs iverilog and yosys"]
fn parameters_arrive_and_attached_nets_conduct_both_ways() {
    let design = pads();
    let folder = Folder::new(&format!("{}{PAD}", design.verilog()));
    let script = "drive = 1; #1 $display(left, right); drive = 0; #1 $display(left, right);";
    let bench = bench(&design.module, script).replace("initial", "assign right = drive ? 2'bz : 2'd1;\ninitial");
    assert_eq!(folder.icarus(&bench), "-3 1180591620717411303424 -1099511627776 0.25 a\"b 5\n22\n11\n");
    Folder::new(&design.verilog()).yosys("proc; check -assert");
}
