//! FIRRTL text, for `hdl compile`.

use super::{Shape, repeat};

pub const SHAPES: [Shape<String>; 10] = [
    ("modules", 4000, modules),
    ("levels of modules", 4000, levels),
    ("statements", 20_000, statements),
    ("levels of an expression", 50_000, expression),
    ("arms", 10_000, arms),
    ("bit patterns", 10_000, patterns),
    ("else-ifs", 10_000, else_ifs),
    ("states", 5000, states),
    ("elements", 10_000, vector),
    ("ports", 10_000, ports),
];

const PORTS: &str = "    input clock : Clock
    input reset : UInt<1>
    input a : UInt<32>
    input b : UInt<32>
    output out : UInt<32>
";

fn circuit(others: &str, body: &str) -> String {
    format!("FIRRTL version 4.0.0\ncircuit Top :\n{others}  public module Top :\n{PORTS}{body}")
}

fn register(name: &str) -> String {
    format!("    regreset {name} : UInt<32>, clock, reset, UInt<32>(0)\n")
}

fn instance(index: usize, input: &str) -> String {
    let ports = [("clock", "clock"), ("reset", "reset"), ("a", input), ("b", "b")];
    let connections = ports.map(|(port, value)| format!("    connect m{index}.{port}, {value}\n")).concat();
    format!("    inst m{index} of M{index}\n{connections}")
}

/// No two are alike, so none is merged with another.
fn module(index: usize, child: &str, input: &str) -> String {
    let update = format!("    when gt(b, UInt({index})) :\n      connect r, add(r, {input})\n");
    format!("  module M{index} :\n{PORTS}{child}{}{update}    connect out, r\n", register("r"))
}

fn modules(count: usize) -> String {
    let input = |index: usize| index.checked_sub(1).map_or("a".into(), |previous| format!("m{previous}.out"));
    let chain = repeat(count, |index| instance(index, &input(index)));
    circuit(&repeat(count, |index| module(index, "", "a")), &format!("{chain}    connect out, {}\n", input(count)))
}

fn levels(count: usize) -> String {
    let parents = repeat(count, |index| module(index, &instance(index + 1, "a"), &format!("m{}.out", index + 1)));
    circuit(&(parents + &module(count, "", "a")), &(instance(0, "a") + "    connect out, m0.out\n"))
}

/// In groups of four.
fn statements(count: usize) -> String {
    let stages = repeat(count / 4, |index| {
        let next = format!("r{}", index + 1);
        let sum = format!("    node sum{index} = add(r{index}, b)\n");
        format!("{}{sum}    when gt(a, UInt({index})) :\n      connect {next}, sum{index}\n", register(&next))
    });
    circuit("", &format!("    node r0 = a\n{stages}    connect out, r{}\n", count / 4))
}

fn expression(depth: usize) -> String {
    let operands = repeat(depth / 4, |index| format!(", b), 1), UInt({index})), a)"));
    circuit("", &format!("    connect out, {}a{operands}\n", "or(xor(tail(add(".repeat(depth / 4)))
}

fn arm(index: usize, condition: &str, drivers: &str) -> String {
    format!("    {} {condition} :\n{drivers}", if index == 0 { "when" } else { "else when" })
}

/// Each arm drives an output and a register.
fn chain(count: usize, condition: impl Fn(usize) -> String) -> String {
    let arms = repeat(count, |index| {
        let drivers = format!("      connect out, xor(r, UInt({index}))\n      connect r, add(b, UInt({index}))\n");
        arm(index, &condition(index), &drivers)
    });
    circuit("", &format!("{}    connect out, b\n{arms}", register("r")))
}

fn arms(count: usize) -> String {
    chain(count, |index| format!("eq(a, UInt<32>({index}))"))
}

fn patterns(count: usize) -> String {
    let mask = |index: usize| u32::MAX << (1 + index % 4);
    chain(count, |index| format!("eq(and(a, UInt<32>({})), UInt<32>({}))", mask(index), index << 4))
}

fn else_ifs(count: usize) -> String {
    chain(count, |index| format!("lt(a, UInt<32>({index}))"))
}

/// Each arm chooses the next state, and drives a register of its own.
fn states(count: usize) -> String {
    let arms = repeat(count, |index| {
        let drivers = format!("      connect state, xor(a, UInt({index}))\n      connect r{}, r{index}\n", index + 1);
        arm(index, &format!("eq(state, UInt<32>({index}))"), &drivers)
    });
    let registers = register("state") + &repeat(count, |index| register(&format!("r{}", index + 1)));
    circuit("", &format!("    node r0 = b\n{registers}{arms}    connect out, r{count}\n"))
}

fn vector(length: usize) -> String {
    let registers = ["first", "second"].map(|name| format!("    reg {name} : UInt<32>[{length}], clock\n")).concat();
    circuit("", &(registers + "    connect first[a], b\n    connect second, first\n    connect out, second[b]\n"))
}

/// Each output of a child follows all its inputs so far.
fn ports(count: usize) -> String {
    let length = count / 2;
    let sums = repeat(length - 1, |index| format!("    connect o[{0}], add(o[{index}], i[{0}])\n", index + 1));
    let child = format!("  module Sums :\n    input i : UInt<32>[{length}]\n    output o : UInt<32>[{length}]\n");
    let inputs = repeat(length, |index| format!("    connect sums.i[{index}], xor(a, UInt({index}))\n"));
    let body = format!("    inst sums of Sums\n{inputs}    connect out, sums.o[b]\n");
    circuit(&format!("{child}    connect o[0], i[0]\n{sums}"), &body)
}
