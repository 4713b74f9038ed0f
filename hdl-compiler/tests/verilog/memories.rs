//! Memories behave as the IR says, and synthesis maps them to block RAM.

use hdl_core::ir::*;

use crate::design::Design;
use crate::tools::{Folder, bench};

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
    Both,
}

/// 256 words of two bytes, with each signal of each port a port of the module: `p0_address`.
pub fn ram(synchronous: bool, read_under_write: ReadUnderWrite, accesses: &[Access]) -> Design {
    let mut d = Design::new("Ram");
    let clocks = vec![d.clock(); accesses.len()];
    add_ram(&mut d, &clocks, synchronous, read_under_write, accesses);
    d
}

fn add_ram(d: &mut Design, clocks: &[ExprId], synchronous: bool, order: ReadUnderWrite, accesses: &[Access]) {
    let id = d.module.memories.next_key();
    let ports = accesses.iter().zip(clocks).enumerate().map(|(index, (&access, &clock))| {
        let mut input = |name, width| {
            let name = format!("p{index}_{name}");
            let value = if name.ends_with("clock") { clock } else { d.input(&name, width) };
            let signal = d.signal(&name, Type::uint(width), SignalKind::MemoryInput(id));
            d.connect(signal, value);
            signal
        };
        let (clock, address, enable) = (input("clock", 1), input("address", 8), input("enable", 1));
        let write = (access != Access::Read).then(|| {
            let mode = (access == Access::Both).then(|| input("mode", 1));
            MemoryWrite { data: input("data", 16), mask: input("mask", 2), mode }
        });
        let read = (access != Access::Write).then(|| {
            let signal = d.signal(&format!("p{index}_word"), Type::uint(16), SignalKind::MemoryOutput(id));
            let word = d.read(signal);
            d.output(&format!("p{index}_word"), word);
            signal
        });
        MemoryPort { name: format!("p{index}").as_str().into(), clock, address, enable, read, write }
    });
    let (ports, lanes, locator) = (ports.collect(), vec![8, 8], Locator::UNKNOWN);
    let mut memory = Memory::new("words".into(), lanes, 256, locator);
    (memory.synchronous, memory.read_under_write, memory.ports) = (synchronous, order, ports);
    d.module.memories.push(memory);
}

fn run(design: &Design, script: &str) -> String {
    let folder = Folder::new(&design.verilog());
    folder.all_accept();
    folder.icarus(&bench(&design.module, script))
}

#[test]
fn ports_share_one_block() {
    insta::assert_snapshot!("ram", ram(true, ReadUnderWrite::New, &[Access::Read, Access::Both]).verilog());
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn a_read_under_a_write_gives_the_old_or_the_new_word() {
    let script = "p0_enable = 1; p1_enable = 1; p0_mask = 3; p0_address = 5; p1_address = 5; p0_data = 16'h1111; tick;
        p0_data = 16'h2222; tick; p1_address = 6; #1 $display(\"%h\", p1_word);";
    for (order, expected) in [(ReadUnderWrite::Old, "1111\n"), (ReadUnderWrite::New, "2222\n")] {
        assert_eq!(run(&ram(true, order, &[Access::Write, Access::Read]), script), expected);
    }
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn the_later_port_wins_lane_by_lane() {
    let script = "{p0_enable, p1_enable, p2_enable} = 7; {p0_address, p1_address, p2_address} = 24'h090909;
        p0_mask = 3; p0_data = 16'haaaa; p1_mask = 1; p1_data = 16'hbbbb; tick; $display(\"%h\", p2_word);
        p0_enable = 0; p0_data = 0; p1_mask = 0; tick; $display(\"%h\", p2_word);";
    let design = ram(false, ReadUnderWrite::Undefined, &[Access::Write, Access::Write, Access::Read]);
    assert_eq!(run(&design, script), "aabb\naabb\n");
}

#[test]
fn ports_on_copies_of_one_clock_share_a_block() {
    let mut d = Design::new("Ram");
    let clock = d.clock();
    let copy = d.wire("copy", clock);
    add_ram(&mut d, &[copy, clock], true, ReadUnderWrite::Undefined, &[Access::Both, Access::Write]);
    let high = d.number(1, 1);
    for (clock, text) in [(copy, "first"), (clock, "second")] {
        d.effect(EffectKind::Print, clock, high, &[Piece::Text(text.into())]);
    }
    let verilog = d.verilog();
    assert_eq!(verilog.matches("always @").count(), 2, "{verilog}");
    assert!(verilog.contains("p0_address_held"), "{verilog}");
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn one_port_writes_or_reads_a_cycle_later() {
    let script = "p0_enable = 1; p0_mask = 3; p0_mode = 1; p0_address = 1; p0_data = 16'h1234; tick;
        p0_address = 2; p0_data = 16'h5678; tick; p0_mode = 0; p0_data = 0; p0_address = 1; tick;
        p0_address = 2; #1 $display(\"%h\", p0_word); tick; $display(\"%h\", p0_word);";
    for order in [ReadUnderWrite::Undefined, ReadUnderWrite::Old, ReadUnderWrite::New] {
        assert_eq!(run(&ram(true, order, &[Access::Both]), script), "1234\n5678\n");
    }
}

#[test]
#[ignore = "needs yosys"]
fn synchronous_memories_become_block_ram() {
    for order in [ReadUnderWrite::Undefined, ReadUnderWrite::Old, ReadUnderWrite::New] {
        for accesses in [&[Access::Write, Access::Read][..], &[Access::Both]] {
            let folder = Folder::new(&ram(true, order, accesses).verilog());
            folder.yosys("synth_ice40 -run :map_ffram; select -assert-count 1 t:SB_RAM40_4K*");
        }
    }
}
