//! Circuits with what FIRRTL has no word for.

use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::*;

use crate::support::sketch::{Sketch, bundle, circuit, uint};

/// `HDL_SEEDS` sets how many.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("HDL_SEEDS").map_or(usual, |count| count.parse().expect("`HDL_SEEDS` is a number"))
}

/// Each operator on operands that were extended in each way. No divisor is zero.
pub fn operators() -> Circuit {
    let mut m = Sketch::new("Operators");
    let (a, b, full) = (m.input("a", Type::sint(4)), m.input("b", uint(3)), m.input("full", uint(9)));
    let b = m.with(Or, b, 1);
    for sign in [Sign::Unsigned, Sign::Signed] {
        let [a, b] = [a, b].map(|narrow| [Sign::Unsigned, Sign::Signed].map(|sign| m.extend(sign, narrow, 9)));
        let constants = [3, -1].map(|value| m.constant(value, Type::sint(9)));
        for left in a.into_iter().chain([full, constants[1]]) {
            let mut results = vec![m.unary(UnaryOp::Neg, left)];
            for right in b.into_iter().chain(constants) {
                let ops = [Add, Sub, Mul, Div(sign), Rem(sign), Or, Shl, Shr(sign), Eq, Lt(sign), Ge(sign)];
                results.extend(ops.map(|op| m.binary(op, left, right)));
            }
            let all = m.concat(&results);
            m.show(&format!("results{}", m.line), all);
        }
    }
    m.finish()
}

/// A partial reset, a slice of a register, an index out of range, a wire read outside its `when`, and lanes.
pub fn storage() -> Circuit {
    let mut m = Sketch::new("Storage");
    let (clock, reset) = (m.input("clock", Type::CLOCK), m.input("reset", uint(1)));
    let (enable, index, data) = (m.input("enable", uint(1)), m.input("index", uint(3)), m.input("data", uint(8)));
    let ty = bundle(&[("valid", uint(1)), ("bits", uint(8))]);
    let slot = m.register("slot", ty, clock);
    let (low, valid, bits) = (m.constant(0, uint(1)), m.member(slot, 0), m.member(slot, 1));
    let value = m.aggregate(ty, &[low, bits]);
    m.reset(slot, Reset { condition: reset, value, asynchronous: false });
    m.set(valid, enable);
    m.set(bits, data);
    m.show("held", slot);
    let (flag, high) = (m.register("flag", uint(1), clock), m.constant(1, uint(1)));
    m.reset(flag, Reset { condition: reset, value: high, asynchronous: true });
    m.set(flag, enable);
    m.show("raised", flag);

    let table = m.register("table", Type::vector(uint(8), 3), clock);
    let entry = m.element(table, index);
    m.when(enable);
    let inner = m.wire("inner", uint(3));
    m.set(inner, index);
    let middle = m.slice(entry, 2, 3);
    m.set(middle, inner);
    m.end();
    m.show("entry", entry);
    m.show("escaped", inner);

    let id = m.module.memories.next_key();
    let mut memory = Memory::new("words".into(), vec![3, 5], 8, m.next_line());
    let mask = m.slice(data, 0, 2);
    let mut pin = |name: String, value: ExprId| {
        let sink = m.declare(&name, m.ty(value), SignalKind::MemoryInput(id));
        m.set(sink, value);
        m.signal_of(sink)
    };
    for (name, word, enable) in [("first", data, enable), ("second", bits, valid)] {
        let [clock, address, enable, data, mask] =
            [("clk", clock), ("addr", index), ("en", enable), ("data", word), ("mask", mask)]
                .map(|(field, value)| pin(format!("{name}_{field}"), value));
        let write = Some(MemoryWrite { data, mask, mode: None });
        memory.ports.push(MemoryPort { name: name.into(), clock, address, enable, read: None, write });
    }
    let always = m.constant(1, uint(1));
    let [clock, address, enable] = [("r_clk", clock), ("r_addr", index), ("r_en", always)].map(|(name, value)| {
        let sink = m.declare(name, m.ty(value), SignalKind::MemoryInput(id));
        m.set(sink, value);
        m.signal_of(sink)
    });
    let word = m.declare("r_data", uint(8), SignalKind::MemoryOutput(id));
    memory.ports.push(MemoryPort {
        name: "r".into(),
        clock,
        address,
        enable,
        read: Some(m.signal_of(word)),
        write: None,
    });
    m.module.memories.push(memory);
    m.show("word", word);
    m.finish()
}

/// An `else when` chain and an expression, both deeper than a parser may go.
pub fn deep() -> Circuit {
    const DEPTH: u32 = 150;
    let mut m = Sketch::new("Deep");
    let (choice, chosen) = (m.input("choice", uint(8)), m.output("chosen", uint(8)));
    let mut sum = choice;
    for level in 0..DEPTH {
        let (condition, value) = (m.with(Eq, choice, level), m.constant(level * 7, uint(8)));
        m.when(condition);
        m.set(chosen, value);
        m.otherwise();
        sum = m.binary(if level % 2 == 0 { Add } else { Xor }, sum, value);
    }
    m.set(chosen, sum);
    (0..DEPTH).for_each(|_| m.end());
    m.finish()
}

pub fn prints() -> Circuit {
    let mut m = Sketch::new("Prints");
    let (clock, enable, value) = (m.input("clock", Type::CLOCK), m.input("enable", uint(1)), m.input("value", uint(7)));
    m.show("copy", value);
    m.effect(EffectKind::Print, clock, enable, &[]);
    let (low, names) = (m.bit(value, 0), [0x4f4b, 0x4255_5359].map(|letters| m.constant(letters, uint(32))));
    let name = m.mux(low, names[0], names[1]);
    let number = |radix, columns| Piece::Value { value, radix, columns };
    m.module.effects.values_mut().last().unwrap().text = vec![
        Piece::Text("100% \"é\" \\ {{SimulationTime}} {".into()),
        Piece::InstancePath,
        number(Radix::Decimal, Some(6)),
        number(Radix::Hexadecimal, Some(0)),
        Piece::Value { value: name, radix: Radix::Text, columns: None },
        number(Radix::Binary, None),
        Piece::Text("\t\n".into()),
    ];
    m.finish()
}

pub fn outside_world() -> Circuit {
    let mut pad = Sketch::new("Pad");
    pad.input("pin", Type::analog(1));
    let parameters = [
        ("RATE", ParameterValue::Real(1e-7)),
        ("TEXT", ParameterValue::Text("a\"b\\\n".into())),
        ("RAW", ParameterValue::Verbatim("4'b1010".into())),
        ("BIG", ParameterValue::Integer(num_bigint::BigInt::from(-1) << 70)),
    ];
    let mut external = External::new("Pad".into(), parameters.map(|(name, value)| (name.into(), value)).into());
    external.sources.push(SourceFile { name: "pad.v".into(), text: "module Pad(inout pin);\nendmodule\n".into() });
    pad.module.external = Some(external);

    let mut m = Sketch::new("Board");
    m.module.doc = Some("Has \"everything\" ]] in it.\nÉ".into());
    m.module.locator = [("my dir/a]b.rs", 1), ("c\\d.rs", 3)]
        .map(|(file, line)| Locator::new(file.into(), line, 2))
        .into_iter()
        .fold(Locator::UNKNOWN, Locator::merge);
    let (clock, pin) = (m.input("clock", Type::CLOCK), m.input("pin", Type::analog(1)));
    let mut value = m.input("größe", bundle(&[("0", uint(2)), ("flip", uint(2))]));
    let ports = m.instance("inst", &pad, 0);
    m.set(ports[0], pin);
    for keyword in
        "when else node wire skip UInt mux read of is invalid connect input module const true path stop".split(' ')
    {
        let wire = m.wire(keyword, m.ty(value));
        m.set(wire, value);
        value = wire;
    }
    m.module.attributes = Some("mark_debug".into());
    m.keep(value);
    let (address, always) = (m.member(value, 0), m.constant(1, uint(1)));
    let [memory_clock, memory_address, enable, word, data, mask] = m.memory("mem", 2, false);
    for (sink, value) in
        [(memory_clock, clock), (memory_address, address), (enable, always), (data, address), (mask, always)]
    {
        m.set(sink, value);
    }
    m.module.memories.values_mut().last().unwrap().initial =
        Some(Contents::File { path: "words.hex".into(), binary: false });
    m.show("output", word);
    m.effect(EffectKind::Print, clock, always, &[]);
    m.module.effects.values_mut().last().unwrap().text =
        vec![Piece::Value { value: word, radix: Radix::SignedDecimal, columns: None }];
    for kind in [Check::Assert, Check::Assume, Check::Cover].map(|check| EffectKind::Check(check, always)) {
        m.effect(kind, clock, always, &[]);
        m.module.effects.values_mut().last().unwrap().name = Some("wire".into());
    }
    circuit([pad, m])
}
