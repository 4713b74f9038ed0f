//! Optimisation across modules.

use hdl_core::ir::*;

use crate::support::sketch::{Sketch, circuit, uint};
use crate::support::{lowered, optimised, outputs};

/// Shows the sum and the difference of `a` and `b`.
fn alu() -> Sketch {
    let mut m = Sketch::new("Alu");
    let (a, b) = (m.input("a", uint(8)), m.input("b", uint(8)));
    for (name, op) in [("sum", BinaryOp::Add), ("difference", BinaryOp::Sub)] {
        let result = m.binary(op, a, b);
        m.show(name, result);
    }
    m
}

/// An instance of `child` for each use: the constant that `b` is tied to, and the position of the port that is read.
fn using(child: Sketch, uses: &[(u32, Option<usize>)]) -> Circuit {
    let mut m = Sketch::new("Top");
    let input = m.input("in", uint(8));
    for (number, &(tie, read)) in uses.iter().enumerate() {
        let (ports, tie) = (m.instance(&format!("alu{number}"), &child, 0), m.constant(tie, uint(8)));
        m.set(ports[0], input);
        m.set(ports[1], tie);
        read.into_iter().for_each(|read| m.show(&format!("out{number}"), ports[read]));
    }
    circuit([child, m])
}

/// The ports of each module but the top.
fn interfaces(low: &Circuit) -> Vec<String> {
    let names =
        |module: &Module| Vec::from_iter(module.ports.iter().map(|&port| module.signals[port].name.unwrap().as_str()));
    low.modules.iter().filter(|&(id, _)| id != low.top).map(|(_, module)| names(module).join(" ")).collect()
}

#[test]
fn a_port_goes_only_if_all_instances_agree_and_the_module_stays_one() {
    let agreeing = using(alu(), &[(3, Some(2)), (3, Some(2))]);
    assert_eq!(interfaces(&optimised(&agreeing)), ["a sum"]);
    assert_eq!(interfaces(&lowered(&agreeing)), ["a b sum difference"]);
    assert_eq!(outputs(&agreeing, &[10]), [13, 13]);
    let differing = using(alu(), &[(3, Some(2)), (4, Some(3))]);
    assert_eq!(interfaces(&optimised(&differing)), ["a b sum difference"]);
    assert_eq!(outputs(&differing, &[10]), [13, 6]);
}

#[test]
fn a_constant_comes_back_out_of_an_instance() {
    let mut gate = Sketch::new("Gate");
    let (a, b) = (gate.input("a", uint(8)), gate.input("b", uint(8)));
    let both = gate.binary(BinaryOp::And, a, b);
    gate.show("both", both);
    let low = optimised(&using(gate, &[(0, Some(2))]));
    assert_eq!(low.to_string(), "public module Top\n  input in: UInt<8>\n  output out0: UInt<8>\n  out0 <= 8'0\n");
}

#[test]
fn an_input_that_only_the_parent_reads_becomes_a_wire() {
    let mut m = Sketch::new("Top");
    let (input, ports) = (m.input("in", uint(8)), m.instance("alu", &alu(), 0));
    let inverse = m.unary(UnaryOp::Not, input);
    ports[..2].iter().for_each(|&port| m.set(port, inverse));
    m.show("out", ports[0]);
    let high = circuit([alu(), m]);
    assert_eq!(outputs(&high, &[1]), [254]);
    assert!(optimised(&high).to_string().starts_with("public module Top\n  input in: UInt<8>\n  wire alu_a: UInt<8>"));
}

#[test]
fn an_unread_instance_goes_unless_something_in_it_acts() {
    let with = |change: fn(&mut Sketch)| {
        let mut child = alu();
        change(&mut child);
        interfaces(&optimised(&using(child, &[(3, None)])))
    };
    assert!(with(|_| {}).is_empty());
    let stops = |m: &mut Sketch| {
        let bit = m.bit(ExprId::from_u32(0), 0);
        m.effect(EffectKind::Stop(0), bit, bit, &[]);
    };
    assert_eq!(with(stops), ["a"]);
    assert_eq!(with(|m| m.keep(ExprId::from_u32(1))), ["b"]);
    let external = |m: &mut Sketch| {
        m.module.body.clear();
        m.module.external = Some(External::new("Alu".into(), Vec::new()));
    };
    assert_eq!(with(external), ["a b sum difference"]);
}

#[test]
fn public_modules_and_dont_touch_stop_constants_and_keep_ports() {
    let with = |change: fn(&mut Circuit)| {
        let mut high = using(alu(), &[(3, Some(2))]);
        change(&mut high);
        let low = optimised(&high);
        assert!(low.to_string().contains("sum <= add(a, b)"), "{low}");
        interfaces(&low)
    };
    fn child(high: &mut Circuit) -> &mut Module {
        high.modules.values_mut().next().unwrap()
    }
    assert_eq!(with(|high| child(high).public = true), ["a b sum difference"]);
    assert_eq!(
        with(|high| high.modules[high.top].instances[InstanceId::from_u32(0)].keep = true),
        ["a b sum difference"]
    );
    assert_eq!(with(|high| child(high).signals[SignalId::from_u32(1)].keep = true), ["a b sum"]);
    assert_eq!(with(|high| high.modules[high.top].signals[SignalId::from_u32(2)].keep = true), ["a b sum"]);
}

#[test]
fn registers_that_hold_each_other_at_zero_go_and_others_stay() {
    let count = |reset_value: u32, keep: bool| {
        let mut m = Sketch::new("Ring");
        let (clock, condition) = (m.input("clock", Type::CLOCK), m.input("reset", Type::BOOL));
        let [a, b] = ["a", "b"].map(|name| m.register(name, uint(4), clock));
        let value = m.constant(reset_value, uint(4));
        m.reset(a, Reset { condition, value, asynchronous: false });
        m.set(a, b);
        m.set(b, a);
        m.show("out", b);
        if keep {
            m.keep(a);
        }
        let low = optimised(&m.finish());
        low.modules[low.top].registers.len()
    };
    assert_eq!([count(0, false), count(5, false), count(0, true)], [0, 2, 2]);
}

#[test]
fn a_word_that_reaches_itself_through_a_port_is_not_taken_for_a_constant() {
    let mut child = Sketch::new("Pass");
    let input = child.input("in", uint(2));
    child.show("out", input);
    let mut m = Sketch::new("Top");
    let (bit, ports) = (m.input("in", Type::BOOL), m.instance("pass", &child, 0));
    let low = m.bit(ports[1], 0);
    let (word, high) = (m.concat(&[low, bit]), m.bit(ports[1], 1));
    m.set(ports[0], word);
    let (other, zero, one) = (m.input("other", Type::BOOL), m.constant(0, uint(2)), m.constant(1, uint(2)));
    let (inner, wire) = (m.mux(high, one, zero), m.wire("chosen", uint(2)));
    let outer = m.mux(other, inner, zero);
    m.set(wire, outer);
    let mut other_child = Sketch::new("Other");
    let input = other_child.input("other_in", uint(2));
    other_child.show("out", input);
    let second = m.instance("second", &other_child, 1);
    m.set(second[0], wire);
    m.show("out", second[1]);
    assert_eq!(outputs(&circuit([child, other_child, m]), &[1, 1]), [1]);
}
