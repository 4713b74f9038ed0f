use hdl_compiler::passes::PipelineOptions;
use hdl_compiler::pipeline::{Compiled, Pipeline, Sram};
use hdl_core::ir::*;

use crate::random_circuits::{assert_same_behaviour, seeds};
use crate::support::sketch::Sketch;

fn compile(high: &Circuit, bits: u64) -> Compiled {
    let options = PipelineOptions::default().sram_bits(bits);
    Pipeline::with_options(&options).run(high.clone()).unwrap()
}

fn synchronous(lanes: &[u32], depth: u64) -> Memory {
    let mut memory = Memory::new("words".into(), lanes.to_vec(), depth, Locator::UNKNOWN);
    memory.synchronous = true;
    memory
}

/// A module with a port for each signal of the memory.
fn around(memory: Memory, ports: &[&str]) -> Circuit {
    let mut m = Sketch::new("Store");
    for (position, read) in m.memory_with(memory, ports).into_iter().enumerate() {
        if m.module.signals[m.signal_of(read)].kind.is_sink() {
            let input = m.input(&format!("in{position}"), m.ty(read));
            m.set(read, input);
        } else {
            m.show(&format!("out{position}"), read);
        }
    }
    m.finish()
}

/// What the listed shape promises, behind the ports of `external`, which it finds by their names.
fn model(sram: &Sram, external: &Module) -> Module {
    let mut m = Sketch::new(&sram.name);
    let declare = |&port: &SignalId| {
        let Signal { name, ty, kind, .. } = external.signals[port];
        (name.unwrap().as_str(), m.declare(name.unwrap().as_str(), ty, kind))
    };
    let outer = Vec::from_iter(external.ports.iter().map(declare));
    let kinds = [
        ("R", "r", sram.readers, &["clk", "addr", "en", "data"][..]),
        ("W", "w", sram.writers, &["clk", "addr", "en", "data", "mask"]),
        ("RW", "rwm", sram.read_writers, &["clk", "addr", "en", "rdata", "wdata", "wmask", "wmode"]),
    ];
    let (mut ports, mut names) = (Vec::new(), Vec::new());
    for (prefix, letters, count, parts) in kinds {
        ports.extend((0..count).map(|_| letters));
        names.extend((0..count).flat_map(|number| parts.iter().map(move |part| format!("{prefix}{number}_{part}"))));
    }
    let lane = sram.mask_granularity.unwrap_or(sram.width);
    let memory = synchronous(&vec![lane; (sram.width / lane) as usize], sram.depth);
    for (inner, name) in m.memory_with(memory, &ports).into_iter().zip(names) {
        let port = outer.iter().find(|port| port.0 == name).map_or_else(|| m.constant(1, Type::BOOL), |port| port.1);
        if m.module.signals[m.signal_of(inner)].kind.is_sink() { m.set(inner, port) } else { m.set(port, inner) }
    }
    m.module
}

#[test]
fn an_sram_of_the_listed_shape_does_what_the_memory_did() {
    for (seed, mut random) in seeds(24) {
        let lanes = [&[5][..], &[2, 2], &[2, 4, 6], &[3, 1]][seed as usize % 4];
        let ports = [&["rwm"][..], &["w", "r"], &["r", "r", "w", "rwm"]][seed as usize % 3];
        let high = around(synchronous(lanes, 3), ports);
        let Compiled { circuit: mut low, srams, .. } = compile(&high, 1);
        assert!(low.modules[low.top].memories.is_empty());
        let external = low.modules.values_mut().find(|module| module.external.is_some()).unwrap();
        *external = model(&srams[0], external);
        assert_same_behaviour(&high, &[low], seed, &mut random, 20);
    }
}

#[test]
fn only_memories_that_are_large_enough_are_listed() {
    let high = around(synchronous(&[8; 4], 1024), &["r", "w"]);
    let listed = |bits| Vec::from_iter(compile(&high, bits).srams.iter().map(Sram::to_string));
    assert_eq!(listed(32 * 1024), ["name sram_1024x32_1r1w_m8 depth 1024 width 32 ports mwrite,read mask_gran 8"]);
    assert!(listed(32 * 1024 + 1).is_empty());
}

#[test]
fn a_memory_that_promises_more_than_an_sram_stays_with_a_warning() {
    let mut memories = [(); 3].map(|()| synchronous(&[8], 16));
    memories[0].initial = Some(Contents::Words(vec![Constant::ONE]));
    memories[1].read_under_write = ReadUnderWrite::New;
    memories[2].keep = true;
    for memory in memories {
        let compiled = compile(&around(memory, &["r", "w"]), 1);
        assert!(compiled.srams.is_empty());
        assert_eq!(compiled.warnings[0].message(), "memory `words` in `Store` is not swapped for an SRAM");
    }
}
