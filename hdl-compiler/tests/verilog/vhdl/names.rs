//! Names and text that VHDL would misread.

use hdl_core::ir::*;

use super::{agree, vhdl};
use crate::design::Design;

fn awkward() -> Design {
    let mut child = Design::new("ENTITY");
    let [lower, upper] = ["data", "Data"].map(|name| child.input(name, 2));
    let sum = child.binary(BinaryOp::Add, lower, upper);
    child.output("out", sum);

    let mut d = Design::new("Top");
    d.module.doc = Some("pragma translate_off\npsl assert never true;\ngröße\rend; € \\".into());
    d.module.attributes = Some(r#"keep_hierarchy = "yes, \"all\"", max_fanout = 8"#.into());
    let child = d.define(child);
    let names = ["_a", "a_", "a", "b__c", "b$c", "2nd", "_", "größe", "top", "Signal", "Unsigned", "work", "keep"];
    let inputs = names.map(|name| d.input(name, 2));
    let all = inputs.into_iter().reduce(|left, right| d.binary(BinaryOp::Xor, left, right)).unwrap();
    let all = d.wire("resize", all);
    for signal in d.module.signals.values_mut().skip(names.len() - 1) {
        signal.attributes = Some("keep".into());
    }
    let sum = d.instance("A", child, &[all, inputs[0]])[0];
    let wide = d.extend(Sign::Unsigned, sum, 4);
    d.output("out_1", wide);
    d.output("out", sum);
    d
}

#[test]
fn awkward_names_become_legal_and_stay_distinct() {
    insta::assert_snapshot!(vhdl(&awkward()));
}

#[test]
#[ignore = "needs ghdl and iverilog"]
fn ghdl_accepts_them() {
    agree(&awkward(), 20);
    agree(&crate::names::awkward(), 20);
}
