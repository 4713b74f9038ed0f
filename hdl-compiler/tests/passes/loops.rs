use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::*;
use insta::assert_snapshot;

use crate::support::sketch::{Sketch, circuit, uint};
use crate::support::{optimised, outputs, report, try_compile};

#[test]
fn a_loop_is_listed_with_its_connections_beside_other_mistakes() {
    let mut m = Sketch::new("Ring");
    let (enable, input) = (m.input("enable", Type::BOOL), m.input("in", uint(4)));
    let [a, b, _] = ["a", "b", "forgotten"].map(|name| m.wire(name, uint(4)));
    let (sum, masked) = (m.binary(Add, b, input), m.with(And, a, 0));
    m.set(a, input);
    m.set_when(enable, a, sum);
    m.set(b, masked);
    assert_snapshot!(report(&m.finish()));
}

#[test]
fn a_loop_through_a_condition_points_at_it() {
    let mut m = Sketch::new("Latch");
    let (input, out) = (m.input("in", Type::BOOL), m.output("out", Type::BOOL));
    let inverse = m.unary(UnaryOp::Not, input);
    m.set(out, input);
    m.set_when(out, out, inverse);
    assert_snapshot!(report(&m.finish()));
}

#[test]
fn a_loop_among_bits_names_them() {
    let mut m = Sketch::new("Bits");
    let (input, word) = (m.input("in", Type::BOOL), m.output("word", uint(3)));
    let bits = [0, 1, 2].map(|index| m.bit(word, index));
    m.set(bits[1], bits[2]);
    m.set(bits[2], bits[1]);
    m.set(bits[0], input);
    assert_snapshot!(report(&m.finish()));
}

fn buffer(name: &str, ty: Type) -> Sketch {
    let mut m = Sketch::new(name);
    m.file = "buffer.rs".into();
    let input = m.input("in", ty);
    m.show("out", input);
    m
}

#[test]
fn a_loop_of_aggregates_through_two_levels_is_reported_once() {
    let ty = Type::vector(uint(4), 3);
    let (inner, mut middle, mut top) = (buffer("Inner", ty), Sketch::new("Middle"), Sketch::new("Top"));
    middle.file = "middle.rs".into();
    let (input, ports) = (middle.input("in", ty), middle.instance("inner", &inner, 0));
    middle.set(ports[0], input);
    middle.show("out", ports[1]);
    let ports = top.instance("middle", &middle, 1);
    top.set(ports[0], ports[1]);
    assert_snapshot!(report(&circuit([inner, middle, top])));
}

#[test]
fn a_path_from_any_of_many_inputs_closes_a_loop() {
    let with_feedback_to = |fed: usize| {
        let mut child = Sketch::new("Wide");
        let inputs: Vec<_> = (0..150).map(|index| child.input(&format!("in{index}"), Type::BOOL)).collect();
        child.show("out", inputs[131]);
        let mut top = Sketch::new("Top");
        let ports = top.instance("wide", &child, 0);
        ports.iter().for_each(|&port| top.invalidate(port));
        top.set(ports[fed], ports[150]);
        try_compile(&circuit([child, top]), true).is_err()
    };
    assert_eq!([3, 67, 130, 131].map(with_feedback_to), [false, false, false, true]);
}

#[test]
fn a_read_that_takes_no_cycle_closes_a_loop() {
    let chase = |synchronous| {
        let mut m = Sketch::new("Chase");
        let ports @ [_, address, _, read, data, _] = m.memory("next", 2, synchronous);
        ports.into_iter().for_each(|port| m.invalidate(port));
        m.set(address, read);
        m.set(data, read);
        m.finish()
    };
    assert!(try_compile(&chase(true), true).is_ok());
    assert_snapshot!(report(&chase(false)));
}

#[test]
fn a_ripple_through_one_vector_is_split() {
    let mut m = Sketch::new("FromGray");
    let (gray, binary) = (m.input("gray", uint(4)), m.output("binary", uint(4)));
    let shifted = m.with(Shr(Sign::Unsigned), binary, 1);
    let value = m.binary(Xor, shifted, gray);
    m.set(binary, value);
    let high = m.finish();
    assert_eq!(outputs(&high, &[0b1101]), [0b1001]);
    assert_snapshot!(optimised(&high));
}

#[test]
fn a_word_is_split_no_finer_than_it_must_be() {
    let mut m = Sketch::new("Halves");
    let (input, word) = (m.input("in", uint(8)), m.output("word", uint(16)));
    let (low, high) = (m.slice(word, 0, 8), m.slice(word, 8, 8));
    let next = m.with(Add, low, 1);
    m.set(high, next);
    m.set(low, input);
    assert_snapshot!(optimised(&m.finish()));
}

#[test]
fn a_ripple_through_the_ports_of_a_child_is_no_loop() {
    let (child, mut top) = (buffer("Buffer", uint(3)), Sketch::new("Top"));
    let (input, ports) = (top.input("in", Type::BOOL), top.instance("buffer", &child, 0));
    let lower = top.slice(ports[1], 0, 2);
    let inverse = top.unary(UnaryOp::Not, lower);
    let value = top.concat(&[inverse, input]);
    top.set(ports[0], value);
    top.show("out", ports[1]);
    assert_eq!(outputs(&circuit([child, top]), &[1]), [0b101]);
}

/// Output `n` of the child follows its inputs up to `n`, each through `rounds` operations.
fn prefixes_with_feedback(count: usize, rounds: usize, from: usize, to: usize) -> Circuit {
    let (mut child, mut middle, mut top) = (Sketch::new("Prefixes"), Sketch::new("Middle"), Sketch::new("Top"));
    let inputs: Vec<_> = (0..count).map(|index| child.input(&format!("in{index}"), uint(4))).collect();
    inputs.iter().enumerate().fold(inputs[0], |sum, (index, &input)| {
        let sum = (0..rounds).fold(sum, |sum, _| child.binary(Add, sum, input));
        child.show(&format!("out{index}"), sum);
        sum
    });
    // The junctions of the two instances must not be mixed up.
    let [other, inner] = ["other", "inner"].map(|name| middle.instance(name, &child, 0));
    for index in 0..count {
        let input = middle.input(&format!("in{index}"), uint(4));
        middle.set(inner[index], input);
        middle.set(other[count - 1 - index], input);
    }
    (0..count).for_each(|index| middle.show(&format!("out{index}"), inner[count + index]));
    let ports = top.instance("middle", &middle, 1);
    ports[..count].iter().for_each(|&port| top.invalidate(port));
    top.set(ports[to], ports[count + from]);
    circuit([child, middle, top])
}

#[test]
fn an_output_closes_a_loop_only_with_the_inputs_that_it_follows() {
    // With one round the paths are smallest as a graph, and with many as lists.
    for (count, rounds) in [(4, 1), (100, 1), (100, 40)] {
        for (from, to) in
            [(0, 0), (0, 1), (2, 1), (1, 2), (count - 1, count - 1), (count - 2, count - 1), (count - 1, 0)]
        {
            let is_loop = try_compile(&prefixes_with_feedback(count, rounds, from, to), true).is_err();
            assert_eq!(is_loop, to <= from, "output {from} to input {to} of {count}, with {rounds} rounds");
        }
    }
}
