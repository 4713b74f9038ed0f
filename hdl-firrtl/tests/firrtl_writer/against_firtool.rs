//! firtool accepts what we write, and makes the circuit of it that we do.

use fastrand::Rng;
use hdl_compiler::{OutputOptions, verilog};
use hdl_core::ir::*;
use hdl_firrtl as firrtl;

use crate::designs::{self, seeds};
use crate::firtool::{assert_same_behaviour, firtool};
use crate::support::hierarchies::random_circuit;
use crate::support::optimised;

fn through_firtool(circuit: &Circuit) -> String {
    firtool(&firrtl::write(circuit, &Default::default()).unwrap())
}

fn assert_agreement(high: &Circuit) {
    let low = optimised(high);
    let ours = verilog::emit(&low, &OutputOptions::default().locators(false));
    for form in [high, &low] {
        assert_same_behaviour(&ours, &through_firtool(form));
    }
}

/// Takes out what may have any value: a quotient by zero, an invalid sink, a word beyond a memory, a first state.
fn make_definite(module: &mut Module) {
    module.body.retain(|statement| !matches!(statement, Statement::Invalidate { .. }));
    module.signals.values_mut().for_each(|signal| signal.keep |= matches!(signal.kind, SignalKind::Register(_)));
    module.memories.values_mut().for_each(|memory| memory.depth = memory.depth.next_power_of_two().max(2));
    module.effects.values_mut().for_each(|effect| effect.text.push(Piece::Text("\n".into())));
    for id in Vec::from_iter(module.exprs.iter().map(|(id, _)| id)) {
        if let ExprKind::Binary(op @ (BinaryOp::Div(_) | BinaryOp::Rem(_)), ..) = &mut module.exprs[id].kind {
            *op = BinaryOp::Sub;
        }
    }
    // After a write, a synchronous port with a mode may read anything.
    for port in module.memories.values_mut().filter(|memory| memory.synchronous).flat_map(|memory| &mut memory.ports) {
        if let Some(mode) = port.write.as_mut().and_then(|write| write.mode.take()) {
            module.signals[mode] = Signal::new(None, Type::BOOL, SignalKind::Wire, Locator::UNKNOWN);
        }
    }
    // A register that is always reset to a constant is that constant to firtool, even before the first edge.
    for reset in module.registers.values_mut().flat_map(|register| &mut register.reset) {
        let mut hidden = Signal::new(None, Type::BOOL, SignalKind::Wire, Locator::UNKNOWN);
        hidden.keep = true;
        let sink = module.exprs.push(ExprKind::Signal(module.signals.push(hidden)), Type::BOOL);
        let value = std::mem::replace(&mut reset.condition, sink);
        module.body.push(Statement::Connect { sink, value, locator: Locator::UNKNOWN });
    }
}

/// The generator treats the clocks of instances and memories as data, which races, and which firtool misfolds.
fn share_clock(module: &mut Module) {
    let clock = module.exprs.push(ExprKind::Signal(module.ports[0]), Type::CLOCK);
    let of_memories = module.memories.values_mut().flat_map(|memory| &mut memory.ports).map(|port| &mut port.clock);
    for pin in module.instances.values_mut().map(|instance| &mut instance.ports[0]).chain(of_memories) {
        let real = module.signals.push(module.signals[*pin]);
        module.signals[std::mem::replace(pin, real)] =
            Signal::new(None, Type::BOOL, SignalKind::Wire, Locator::UNKNOWN);
        let sink = module.exprs.push(ExprKind::Signal(real), Type::CLOCK);
        module.body.push(Statement::Connect { sink, value: clock, locator: Locator::UNKNOWN });
    }
}

#[test]
#[ignore = "needs firtool and iverilog"]
fn random_circuits_behave_alike() {
    for seed in seeds(12) {
        println!("seed {seed}");
        let mut circuit = random_circuit(&mut Rng::with_seed(seed));
        // firtool takes a memory's contents only from a file, and an asynchronous reset only to a constant.
        for module in circuit.modules.values_mut() {
            share_clock(module);
            module.memories.values_mut().for_each(|memory| memory.initial = None);
            module.registers.values_mut().flat_map(|it| &mut it.reset).for_each(|reset| reset.asynchronous = false);
        }
        through_firtool(&circuit);
        circuit.modules.values_mut().for_each(make_definite);
        assert_agreement(&circuit);
    }
}

#[test]
#[ignore = "needs firtool and iverilog"]
fn what_firrtl_lacks_behaves_alike() {
    [designs::operators(), designs::storage(), designs::deep(), designs::prints()].iter().for_each(assert_agreement);
}

#[test]
#[ignore = "needs firtool"]
fn odd_names_externals_and_annotations_are_accepted() {
    let verilog = through_firtool(&designs::outside_world());
    for part in [
        ".RATE(1.000000e-07)",
        ".TEXT(\"a\\\"b\\\\\\n\")",
        "(* mark_debug *)",
        "module Pad(inout pin);",
        "$readmemh",
        "$signed(",
    ] {
        assert!(verilog.contains(part), "no {part} in\n{verilog}");
    }
}

#[test]
#[ignore = "needs firtool and iverilog"]
fn a_memory_file_fills_the_same_fields() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "1b 6c a7 d2").unwrap();
    let text = format!(
        r#"FIRRTL version 6.0.0
circuit Top : %[[{{"class": "firrtl.annotations.MemoryFileInlineAnnotation", "target": "~Top|Top>words",
  "hexOrBinary": "h", "filename": {:?}}}]]
  public module Top :
    input clock : Clock
    input address : UInt<2>
    input chance : UInt<4>
    output word : {{x : UInt<3>, y : {{a : UInt<1>, b : UInt<1>}}[2], z : UInt<1>}}
    cmem words : {{x : UInt<3>, y : {{a : UInt<1>, b : UInt<1>}}[2], z : UInt<1>}}[4]
    read mport r = words[address], clock
    connect word, r
    when eq(chance, UInt(5)) :
      write mport w = words[not(address)], clock
      connect w.y[1], r.y[0]
"#,
        file.path()
    );
    let circuit = crate::round_trip::read(&text);
    let ours = verilog::emit(&optimised(&circuit), &OutputOptions::default().locators(false));
    for theirs in [firtool(&text), through_firtool(&circuit)] {
        assert_same_behaviour(&ours, &format!("`define ENABLE_INITIAL_MEM_\n{theirs}"));
    }
}
