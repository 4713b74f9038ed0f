use hdl_core::ir::*;
use hdl_core::report::sources;
use insta::assert_snapshot;

use crate::support::sketch::{Sketch, bundle, circuit, uint};
use crate::support::{outputs, report, try_compile};

fn messages(circuit: &Circuit) -> Vec<String> {
    try_compile(circuit, true).unwrap_err().diagnostics().iter().map(|found| found.message().to_owned()).collect()
}

#[test]
fn the_report_shows_the_declaration_and_the_path() {
    let source = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &source,
        "a: Input<Bool>\nb: Input<Bool>\nresult: Output<Bool>\na\nresult.set(b)\nb\nresult.set(a)\n",
    )
    .unwrap();
    let mut m = Sketch::new("Path");
    m.file = "path.rs".into();
    sources::register(m.file, source.path().into());
    let (a, b, result) = (m.input("a", Type::BOOL), m.input("b", Type::BOOL), m.output("result", Type::BOOL));
    m.when(a);
    m.set(result, b);
    m.otherwise();
    m.set_when(b, result, a);
    m.end();
    assert_snapshot!(report(&m.finish()));
}

#[test]
fn leaves_that_fail_alike_share_a_message_under_their_source_names() {
    let request = bundle(&[("address", uint(8)), ("data", uint(8))]);
    let channel = bundle(&[("valid", Type::BOOL), ("!ready", Type::BOOL), ("bits", request)]);
    let mut child = Sketch::new("Fifo");
    child.input("enq", channel);
    let mut m = Sketch::new("Top");
    let (high, byte) = (m.input("high", Type::BOOL), m.input("byte", uint(8)));
    m.output("all", channel);
    let (out, lanes) = (m.output("out", channel), m.wire("lanes", Type::vector(uint(8), 8)));
    let (valid, lane) = (m.member(out, 0), m.member(lanes, 1));
    m.set_when(high, valid, high);
    m.set(lane, byte);
    let enq = m.instance("fifo", &child, 0)[0];
    let (valid, bits) = (m.member(enq, 0), m.member(enq, 2));
    let data = m.member(bits, 1);
    m.set(valid, high);
    m.set(data, byte);
    m.wire("", Type::vector(uint(8), 2));
    let expected = [
        "`enq.ready` is not driven",
        "`all` is not driven",
        "`out.valid` is not driven on every path",
        "`out.bits` is not driven",
        "`lanes[0]`, `lanes[2]`, `lanes[3]` and 4 more are not driven",
        "`fifo.enq.bits.address` is not driven",
        "a wire is not driven",
    ];
    assert_eq!(messages(&circuit([child, m])), expected);
}

#[test]
fn undriven_bits_are_named() {
    let mut m = Sketch::new("Bits");
    let (high, word) = (m.input("high", Type::BOOL), m.output("word", uint(8)));
    let [first, second, third] = [1, 3, 4].map(|index| m.bit(word, index));
    m.set(first, high);
    m.set(second, high);
    m.set_when(high, third, high);
    let expected = ["bits 7 to 5, 2 and 0 of `word` are not driven", "bit 4 of `word` is not driven on every path"];
    assert_eq!(messages(&m.finish()), expected);
}

#[test]
fn a_chosen_element_needs_a_default() {
    let mut m = Sketch::new("Chosen");
    let (index, lanes) = (m.input("index", uint(2)), m.output("lanes", Type::vector(uint(2), 4)));
    let lane = m.element(lanes, index);
    m.set(lane, index);
    assert_snapshot!(report(&m.finish()));
}

#[test]
fn a_gap_under_many_whens_is_found() {
    let mut m = Sketch::new("Deep");
    let (condition, out) = (m.input("condition", Type::BOOL), m.output("out", Type::BOOL));
    (0..200).for_each(|_| m.when(condition));
    m.set(out, condition);
    (0..200).for_each(|_| m.end());
    assert_eq!(messages(&m.finish()), ["`out` is not driven on every path"]);
}

#[test]
fn both_arms_together_drive_a_sink_and_no_bits_need_no_driver() {
    let mut m = Sketch::new("Whole");
    let (condition, out) = (m.input("condition", Type::BOOL), m.output("out", uint(4)));
    m.output("nothing", uint(0));
    let [five, nine] = [5, 9].map(|value| m.constant(value, uint(4)));
    m.when(condition);
    m.set(out, five);
    m.otherwise();
    m.set(out, nine);
    m.end();
    assert_eq!(outputs(&m.finish(), &[0]), [9]);
}
