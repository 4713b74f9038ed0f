//! The verifier turns a malformed circuit into an error, before a pass can trip over it.

use hdl_core::ir::*;

use crate::support::report;
use crate::support::sketch::{Sketch, bundle, uint};

fn with_ports(build: impl FnOnce(&mut Sketch, ExprId, ExprId)) -> Circuit {
    let mut m = Sketch::new("Broken");
    let (input, output) = (m.input("in", uint(4)), m.output("out", uint(4)));
    build(&mut m, input, output);
    m.finish()
}

#[track_caller]
fn check_high(expected: &str, build: impl FnOnce(&mut Sketch, ExprId, ExprId)) {
    let report = report(&with_ports(build));
    assert!(report.contains("malformed as given: in module `Broken`") && report.contains(expected), "{report}");
}

#[track_caller]
fn check_low(expected: &str, build: impl FnOnce(&mut Sketch, ExprId, ExprId)) {
    let mut high = with_ports(build);
    assert_eq!(verify(&high), Ok(()));
    high.form = Form::Low;
    let violations = verify(&high).unwrap_err();
    assert!(violations.iter().any(|violation| violation.to_string().contains(expected)), "{violations:?}");
}

#[test]
fn dangling_ids_are_refused() {
    check_high("does not exist", |m, _, output| m.set(output, ExprId::from_u32(99)));
    check_high("comes before an operand", |m, _, _| {
        m.expr(ExprKind::Unary(UnaryOp::Not, ExprId::from_u32(2)), uint(4));
    });
    check_high("comes before its definition", |m, _, _| drop(m.instance("child", &Sketch::new("Child"), 0)));
}

#[test]
fn widths_must_agree() {
    check_high("connects different types", |m, input, output| {
        let bit = m.bit(input, 0);
        m.set(output, bit);
    });
    check_high("does not suit its operands", |m, input, _| {
        m.slice(input, 3, 2);
    });
    check_high("not one bit", |m, input, output| m.set_when(input, output, input));
}

#[test]
fn only_sinks_are_driven() {
    check_high("drives what is no sink", |m, input, output| m.set(input, output));
    check_high("drives a flipped leaf that is no sink", |m, _, _| {
        let ty = bundle(&[("!ready", Type::BOOL)]);
        let (wire, port) = (m.wire("wire", ty), m.output("port", ty));
        m.set(wire, port);
    });
}

#[test]
fn whens_must_nest() {
    check_high("`End` without a `When`", |m, _, _| m.end());
    check_high("`Else` without a `When`", |m, _, _| m.otherwise());
}

#[test]
fn the_low_form_is_a_schedule_with_one_driver_for_each_sink() {
    check_low("has no connection", |_, _, _| {});
    check_low("is not the one connection", |m, input, output| (0..2).for_each(|_| m.set(output, input)));
    check_low("reads a signal before its driver", |m, _, output| m.set(output, output));
    check_low("belongs to the high form", |m, _, output| m.invalidate(output));
    check_low("names two things", |m, input, _| m.show("in", input));
    check_low("type that this form does not allow", |m, _, _| {
        m.input("nothing", uint(0));
    });
}

#[test]
fn what_no_back_end_could_write_is_refused() {
    check_high("is an analog register", |m, input, _| {
        let clock = m.bit(input, 0);
        m.register("held", bundle(&[("pin", Type::analog(1))]), clock);
    });
    let memory = |lanes| Memory::new("words".into(), lanes, 2, Locator::UNKNOWN);
    check_low("has no lanes", |m, _, _| drop(m.memory_with(memory(Vec::new()), &[])));
    check_high("has a mode on a port that cannot read", |m, _, _| drop(m.memory_with(memory(vec![8]), &["wm"])));
    let external = |values: &[f64]| {
        Some(External::new("Pll".into(), values.iter().map(|&it| ("RATIO".into(), ParameterValue::Real(it))).collect()))
    };
    check_high("`RATIO` is given twice", |m, _, _| m.module.external = external(&[1.0, 2.0]));
    check_high("`RATIO` is not a finite number", |m, _, _| m.module.external = external(&[f64::NAN]));
}
