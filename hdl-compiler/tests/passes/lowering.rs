use hdl_core::ir::*;
use insta::assert_snapshot;

use crate::support::sketch::{Sketch, bundle, circuit, uint};
use crate::support::{lowered, outputs};

#[test]
fn whens_keep_their_nesting_and_their_locators() {
    let mut m = Sketch::new("Nested");
    let [clock, a, b] = ["clock", "a", "b"].map(|name| m.input(name, Type::BOOL));
    let [x, y] = ["x", "y"].map(|name| m.input(name, uint(8)));
    let (out, held) = (m.output("out", uint(8)), m.register("held", uint(8), clock));
    m.set(out, held);
    m.when(a);
    m.set(held, x);
    m.otherwise();
    m.when(b);
    m.set(held, y);
    m.set(out, y);
    m.end();
    m.end();
    assert_snapshot!(format!("{:#}", lowered(&m.finish())));
}

#[test]
fn aggregates_flatten_and_flipped_leaves_run_backwards() {
    let mut m = Sketch::new("Pass");
    let channel = bundle(&[
        ("valid", Type::BOOL),
        ("!ready", Type::BOOL),
        ("none", uint(0)),
        ("lanes", Type::vector(uint(4), 2)),
    ]);
    let (enq, deq) = (m.input("enq", channel), m.output("deq", channel));
    m.set(deq, enq);
    assert_snapshot!(lowered(&m.finish()));
}

#[test]
fn leaves_remember_their_aggregate_and_the_docs_of_their_fields() {
    let field = |name: &str, ty, doc: Option<&str>| {
        let mut field = Field::new(name.into(), ty, false);
        field.doc = doc.map(Name::new);
        field
    };
    let of = |fields| Type::bundle(BundleType::new(fields));
    let inner = of(vec![field("none", uint(0), None), field("x", uint(2), Some("Across.")), field("y", uint(2), None)]);
    let ty = of(vec![field("valid", Type::BOOL, Some("Ready to go.")), field("at", inner, Some("A place."))]);
    let mut m = Sketch::new("Documented");
    m.input("in", ty);
    m.module.signals.values_mut().for_each(|signal| signal.doc = Some("The request.".into()));

    let low = lowered(&m.finish());
    let module = &low.modules[low.top];
    let leaves = module.signals.values().map(|leaf| (leaf.member.unwrap().leaf, leaf.doc.map(Name::as_str)));
    assert_eq!(Vec::from_iter(leaves), [(0, Some("Ready to go.")), (2, Some("A place.\nAcross.")), (3, None)]);
    assert_eq!(module.groups.values().as_slice(), [Group { name: "in".into(), ty, doc: Some("The request.".into()) }]);
}

#[test]
fn colliding_names_differ_alike_in_a_module_and_at_its_instances() {
    let mut child = Sketch::new("Child");
    let a = child.input("a", bundle(&[("b", uint(1)), ("c", uint(2))]));
    let a_b = child.input("a_b", uint(3));
    child.node("a_c", a_b);
    child.node("a_c_", a);
    child.node("a_c__c", a_b);
    let mut top = Sketch::new("Top");
    top.instance("child", &child, 0).into_iter().for_each(|port| top.invalidate(port));
    assert_snapshot!(lowered(&circuit([child, top])));
}

#[test]
fn slices_join_under_the_whens_that_they_share() {
    let mut m = Sketch::new("Slices");
    let [clock, enable, clear] = ["clock", "enable", "clear"].map(|name| m.input(name, Type::BOOL));
    let (data, zero) = (m.input("data", uint(8)), m.constant(0, uint(8)));
    let (swapped, patched) = (m.register("swapped", uint(8), clock), m.output("patched", uint(8)));
    m.when(enable);
    for low in [0, 4] {
        let (to, from) = (m.slice(swapped, low, 4), m.slice(data, 4 - low, 4));
        m.set(to, from);
    }
    m.end();
    m.set_when(clear, swapped, zero);
    m.set(patched, data);
    let bit = m.bit(patched, 3);
    m.set_when(enable, bit, clear);
    assert_snapshot!(lowered(&m.finish()));
}

#[test]
fn an_index_out_of_range_reads_element_0_and_writes_nothing() {
    let mut m = Sketch::new("Table");
    let (index, table) = (m.input("index", uint(2)), m.input("table", Type::vector(uint(8), 3)));
    let (copy, mark) = (m.output("copy", m.ty(table)), m.constant(99, uint(8)));
    m.set(copy, table);
    let (written, read) = (m.element(copy, index), m.element(table, index));
    m.set(written, mark);
    m.show("read", read);
    let high = m.finish();
    assert_eq!(outputs(&high, &[1, 10, 11, 12]), [10, 99, 12, 11]);
    assert_eq!(outputs(&high, &[3, 10, 11, 12]), [10, 11, 12, 10]);
}

#[test]
fn invalid_takes_the_other_arm_or_zero() {
    let mut m = Sketch::new("Invalid");
    let (condition, x) = (m.input("condition", Type::BOOL), m.input("x", uint(8)));
    let (sometimes, never) = (m.output("sometimes", uint(8)), m.output("never", uint(8)));
    let both_ways = m.input("both_ways", bundle(&[("in", uint(2)), ("!out", uint(2))]));
    [sometimes, never, both_ways].into_iter().for_each(|sink| m.invalidate(sink));
    m.set_when(condition, sometimes, x);
    assert_snapshot!(lowered(&m.finish()));
}

#[test]
fn whens_gate_effects_but_not_what_is_declared_inside_them() {
    let mut m = Sketch::new("Gated");
    let [clock, a, b] = ["clock", "a", "b"].map(|name| m.input(name, Type::BOOL));
    let (always, nothing) = (m.constant(1, Type::BOOL), m.constant(0, uint(0)));
    m.when(a);
    let local = m.register("local", Type::BOOL, clock);
    m.set(local, b);
    m.effect(EffectKind::Print, clock, always, &[local, nothing]);
    m.otherwise();
    m.effect(EffectKind::Check(Check::Assert, local), clock, b, &[]);
    m.end();
    assert_snapshot!(lowered(&m.finish()));
}

#[test]
fn a_leaf_that_is_its_own_reset_value_has_no_reset() {
    let mut m = Sketch::new("Partial");
    let [clock, condition] = ["clock", "reset"].map(|name| m.input(name, Type::BOOL));
    let ty = bundle(&[("valid", Type::BOOL), ("data", uint(8))]);
    let (next, stage) = (m.input("next", ty), m.register("stage", ty, clock));
    let members = [m.constant(0, Type::BOOL), m.member(stage, 1)];
    let value = m.aggregate(ty, &members);
    m.reset(stage, Reset { condition, value, asynchronous: true });
    m.set(stage, next);
    assert_snapshot!(lowered(&m.finish()));
}

#[test]
fn analog_leaves_of_a_connection_are_attached() {
    let pins = bundle(&[("data", Type::analog(4)), ("none", Type::analog(0)), ("drive", Type::BOOL)]);
    let mut pad = Sketch::new("Pad");
    pad.input("pins", pins);
    pad.module.external = Some(External::new("IOBUF".into(), Vec::new()));
    let mut top = Sketch::new("Top");
    let (outer, inner) = (top.input("pins", pins), top.instance("pad", &pad, 0)[0]);
    top.set(inner, outer);
    assert_snapshot!(lowered(&circuit([pad, top])));
}
