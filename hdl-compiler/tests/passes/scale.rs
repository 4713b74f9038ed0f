//! Large designs, on threads with the default stack of 2 MB. Recursion would overflow it, and output of quadratic
//! size would break the bounds.

use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::*;

use crate::support::sketch::{Sketch, uint};
use crate::support::{optimised, try_compile};

fn size(m: Sketch) -> usize {
    let low = optimised(&m.finish());
    low.modules[low.top].exprs.len()
}

#[test]
fn a_chain_of_100_000_additions_compiles() {
    let mut m = Sketch::new("Chain");
    let input = m.input("in", uint(32));
    let sum = (0..100_000).fold(input, |sum, step| {
        let next = m.binary(Add, sum, input);
        if step < 50_000 { m.node(&format!("sum{step}"), next) } else { next }
    });
    m.show("out", sum);
    assert_eq!(size(m), 150_002);
}

#[test]
fn a_chain_of_concatenations_stays_linear() {
    let mut m = Sketch::new("Chain");
    let input = m.input("in", uint(2));
    let all = (0..20_000).fold(input, |all, _| m.concat(&[input, all]));
    let middle = m.slice(all, 3, 30_000);
    m.show("out", middle);
    assert!(size(m) < 1000);
}

#[test]
fn a_chain_of_10_000_arms_with_a_sink_each_stays_near_linear() {
    let mut m = Sketch::new("Decoder");
    let (clock, address, data) =
        (m.input("clock", Type::CLOCK), m.input("address", uint(14)), m.input("data", uint(8)));
    let (words, last) = (m.register("words", Type::vector(uint(8), 10_000), clock), m.output("last", uint(14)));
    m.invalidate(last);
    for arm in 0..10_000 {
        let (is_chosen, word, number) = (m.with(Eq, address, arm), m.member(words, arm), m.constant(arm + 1, uint(14)));
        m.when(is_chosen);
        m.set(word, data);
        m.set(last, number);
        m.otherwise();
    }
    (0..10_000).for_each(|_| m.end());
    let read = m.element(words, address);
    m.show("read", read);
    assert!(size(m) < 150_000);
}

#[test]
fn a_ripple_through_65_536_bits_set_one_by_one_stays_linear() {
    const WIDTH: u32 = 65_536;
    let mut m = Sketch::new("Ripple");
    let (input, out) = (m.input("in", uint(WIDTH)), m.output("out", uint(WIDTH)));
    let mut below = m.constant(0, Type::BOOL);
    for index in 0..WIDTH {
        let (own, bit) = (m.bit(input, index), m.bit(out, index));
        let value = m.binary(Xor, own, below);
        m.set(bit, value);
        below = bit;
    }
    assert_eq!(size(m), 3 * WIDTH as usize + 2);
}

#[test]
fn a_long_loop_is_cut_short_in_its_report() {
    let mut m = Sketch::new("Ring");
    let wires: Vec<_> = (0..20_000).map(|index| m.wire(&format!("w{index}"), Type::BOOL)).collect();
    (0..20_000).for_each(|index| m.set(wires[index], wires[(index + 1) % 20_000]));
    let error = try_compile(&m.finish(), true).unwrap_err();
    assert!(error.diagnostics()[0].message().ends_with("`w11` <- 19988 more <- `w0`"), "{error}");
}

#[test]
fn a_selection_among_50_000_idle_registers_stays_linear() {
    let mut m = Sketch::new("Idle");
    let (clock, index) = (m.input("clock", Type::CLOCK), m.input("index", uint(16)));
    let registers = m.register("registers", Type::vector(uint(8), 50_000), clock);
    let chosen = m.element(registers, index);
    m.show("out", chosen);
    let low = optimised(&m.finish());
    assert!(low.modules[low.top].registers.is_empty());
}
