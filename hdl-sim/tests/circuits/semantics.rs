use hdl_core::ir::*;
use hdl_sim::{Pins, SimOptions, Simulation};

use crate::builder::Builder;

fn value(sim: &Simulation, path: &str) -> u64 {
    sim.peek(path).unwrap().to_u64()
}

#[test]
fn every_operator_computes_what_the_constant_folder_does() {
    use BinaryOp::*;
    let random = &mut fastrand::Rng::with_seed(1);
    let signed = [Sign::Signed, Sign::Unsigned].map(|it| [Div(it), Rem(it), Shr(it), Lt(it), Le(it), Gt(it), Ge(it)]);
    let ops = [&[Add, Sub, Mul, And, Or, Xor, Shl, Eq, Ne], signed.as_flattened()].concat();
    for width in [1, 7, 32, 63, 64, 65, 127, 128, 129, 192, 200] {
        let mut b = Builder::new("Top");
        let [left, right] = ["left", "right"].map(|name| b.input(name, Type::uint(width)));
        for (number, &op) in ops.iter().enumerate() {
            let result = b.binary(op, left, right);
            b.output(&format!("y{number}"), result);
        }
        let mut sim = Simulation::new(b.circuit(Vec::new()), &SimOptions::default()).unwrap();
        for _ in 0..60 {
            let [left, right] = ["left", "right"].map(|name| {
                let value = crate::generator::number(random, width);
                sim.poke(name, &value.to_biguint().into()).unwrap();
                value
            });
            for (number, &op) in ops.iter().enumerate() {
                let expected = eval::binary(op, left, right, width).to_biguint().into();
                assert_eq!(sim.peek(&format!("y{number}")).unwrap().to_bigint(), expected, "{op:?} {left:?} {right:?}");
            }
        }
    }
}

#[test]
fn an_asynchronous_reset_acts_without_a_clock_and_from_time_zero() {
    let mut b = Builder::new("Top");
    let (clock, reset) = (b.input("clock", Type::CLOCK), b.input("clear", Type::ASYNC_RESET));
    let (high, low, five) = (b.constant(1, 1), b.constant(0, 1), b.constant(5, 4));
    for (name, clock, condition) in [("stopped", low, reset), ("tied", clock, high)] {
        let register = b.register(name, 4, clock, Some(Reset { condition, value: five, asynchronous: true }));
        let next = b.not(register);
        b.connect(register, next);
    }
    let mut sim = Simulation::new(b.circuit(Vec::new()), &SimOptions::default()).unwrap();
    assert_eq!([value(&sim, "stopped"), value(&sim, "tied")], [0, 5]);
    sim.reset(0).unwrap();
    sim.step().unwrap();
    assert_eq!([value(&sim, "stopped"), value(&sim, "tied"), value(&sim, "clear")], [5, 5, 0]);
}

#[test]
fn a_ripple_out_of_an_instance_and_back_in_settles() {
    let mut child = Builder::new("Inverter");
    let input = child.input("a", Type::uint(8));
    let inverted = child.not(input);
    child.output("y", inverted);
    let mut b = Builder::new("Top");
    let (first, ports) = (b.input("first", Type::BOOL), b.instance("inverter", 0, &child.module));
    let lower = b.slice(ports[1], 0, 7);
    let shifted = b.concat(&[lower, first]);
    b.connect(ports[0], shifted);
    b.output("y", ports[1]);
    let mut sim = Simulation::new(b.circuit(vec![child.module]), &SimOptions::default()).unwrap();
    assert_eq!(value(&sim, "y"), 0x55);
    sim.poke("first", &1.into()).unwrap();
    assert_eq!(value(&sim, "y"), 0xAA);
}

fn rom(initial: Option<Contents>, depth: u64) -> Circuit {
    let mut b = Builder::new("Top");
    let address = b.input("address", Type::uint(64 - (depth - 1).leading_zeros()));
    let (low, high, mut memory) =
        (b.constant(0, 1), b.constant(1, 1), Memory::new("words".into(), vec![72], depth, Locator::UNKNOWN));
    memory.initial = initial;
    let id = b.module.memories.push(memory);
    let word = b.memory_port(id, [low, address, high], true, &[]).unwrap();
    b.output("word", word);
    b.circuit(Vec::new())
}

#[test]
fn a_memory_is_loaded_from_its_file_and_by_the_bench() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "7 @2 ff").unwrap();
    let contents = Contents::File { path: file.path().to_str().unwrap().into(), binary: false };
    let mut sim = Simulation::new(rom(Some(contents.clone()), 3), &SimOptions::default()).unwrap();
    assert_eq!([value(&sim, "word"), sim.peek_memory("words", 2).unwrap().to_u64()], [7, 255]);
    sim.load("words", &[(0, 9.into())]).unwrap();
    assert_eq!(value(&sim, "word"), 9);

    let error = sim.load("words", &[(0, 1.into()), (3, 1.into())]).unwrap_err().to_string();
    assert!(error.contains("has 3 entries, so it has no address 3") && value(&sim, "word") == 9, "{error}");
    assert!(sim.peek_memory("wrods", 0).unwrap_err().to_string().contains("the nearest is `words`"));
    let error = |circuit| Simulation::new(circuit, &SimOptions::default()).err().unwrap().to_string();
    assert!(error(rom(Some(contents), 2)).contains("gives word 2, but the memory has 2 words"));
    assert!(error(rom(None, 1 << 40)).contains("too large to simulate"));
}

/// Two externals in a row. With `looped`, the last feeds the first.
fn two_externals(looped: bool) -> Circuit {
    let mut delay = Builder::new("Delay");
    delay.module.external =
        Some(External::new("delay".into(), vec![("STEP".into(), ParameterValue::Integer(2.into()))]));
    delay.input("clock", Type::CLOCK);
    delay.input("d", Type::uint(8));
    delay.port("q", Type::uint(8), SignalKind::Output);
    let mut b = Builder::new("Top");
    let (clock, d) = (b.input("clock", Type::CLOCK), b.input("d", Type::uint(8)));
    let [first, second] = ["first", "second"].map(|name| b.instance(name, 0, &delay.module));
    let connections =
        [(first[0], clock), (second[0], clock), (first[1], if looped { second[2] } else { d }), (second[1], first[2])];
    connections.into_iter().for_each(|(sink, value)| b.connect(sink, value));
    b.output("q", second[2]);
    b.circuit(vec![delay.module])
}

#[test]
fn a_model_stands_in_for_an_external_module_as_a_register_would() {
    let options = SimOptions::default().model("delay", |pins: &mut Pins| {
        if pins.rose("clock") {
            pins.set("q", pins.get("d").to_u64() + pins.parameter("STEP").unwrap().parse::<u64>().unwrap());
        }
    });
    let mut sim = Simulation::new(two_externals(false), &options).unwrap();
    sim.poke("d", &10.into()).unwrap();
    assert_eq!([(); 2].map(|()| sim.step().map(|()| value(&sim, "q")).unwrap()), [2, 14]);
}

#[test]
fn a_missing_or_restless_model_is_an_error() {
    let error = |options| Simulation::new(two_externals(true), &options).err().unwrap().to_string();
    assert!(error(SimOptions::default()).contains("the external module `delay` has no model"));
    let restless = |pins: &mut Pins| pins.set("q", pins.get("d").to_u64() ^ 1);
    assert!(error(SimOptions::default().model("delay", restless)).contains("does not come to rest"));
}
