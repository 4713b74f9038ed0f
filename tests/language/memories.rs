//! Memories, against models.

use std::cell::Cell;
use std::path::PathBuf;

use hdl::prelude::*;
use insta::assert_snapshot;

use crate::bench::{Bench, Body, Shell, behaves, computes};
use crate::tools::run;

#[test]
#[hardware]
fn a_write_is_guarded_and_the_later_one_wins() {
    let body: Body = |a, b, y| {
        let words = Memory::<UInt<8>>::new(4).with_contents([1, 2, 3, 4]);
        if a[3] {
            words.write(a.bits(1, 0), cat!(a, b));
            if b[3] {
                words.write(b.bits(1, 0), 0xEE);
            }
        } else if a[2] {
            words.write(3, words.read(0) + 1);
        }
        y.set(words.read(b.bits(2, 1)));
    };
    let mut words = [1, 2, 3, 4];
    behaves(body, |a, b| {
        let read = words[(b >> 1 & 3) as usize];
        if a >= 8 {
            words[a as usize % 4] = a << 4 | b;
            if b >= 8 {
                words[b as usize % 4] = 0xEE;
            }
        } else if a >= 4 {
            words[3] = words[0] + 1;
        }
        read
    });
}

#[hardware]
fn colliding(choice: ReadUnderWrite, a: UInt<4>, b: UInt<4>) -> UInt<8> {
    let words = SyncMemory::<UInt<8>>::new(2).with_contents([0, 0]).read_under_write(choice);
    if a[3] {
        words.write(a.bits(0, 0), cat!(a, b));
    }
    words.read(b.bits(0, 0))
}

#[test]
fn a_read_under_a_write_gives_the_word_that_was_asked_for() {
    let old: Body = |a, b, y| y.set(colliding(ReadUnderWrite::Old, a, b));
    let new: Body = |a, b, y| y.set(colliding(ReadUnderWrite::New, a, b));
    for (body, is_new) in [(old, false), (new, true)] {
        let (mut bench, mut words) = (Bench::new(|| Shell::new(body)), [0, 0]);
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let (a, b, before) = (random.usize(0..16), random.usize(0..16), words);
            if a >= 8 {
                words[a % 2] = a << 4 | b;
            }
            bench.poke("a", a).poke("b", b).step().expect("y", if is_new { words } else { before }[b % 2]);
        }
        bench.run();
    }
}

#[bundle]
struct Entry {
    tag: SInt<2>,
    halves: [UInt<3>; 2],
}

#[test]
#[hardware]
fn masks_follow_the_shape_of_the_data() {
    let body: Body = |a, b, y| {
        let entries = Memory::<Entry>::new(1).with_contents([Entry::unpack(0)]);
        let entry = Entry::unpack(cat!(b, !b));
        entries.write_masked(0, entry, (a[3], [a[0], a[1]]));
        if a[2] {
            entries.write_masked(0, Entry::unpack(cat!(a, b)), (false, [b.bits(2, 0), d!("3'0")]));
        }
        y.set(entries.read(0).pack());
    };
    let word = Cell::new(0);
    let store = |value: i64, mask: i64| word.set(word.get() & !mask | value & mask);
    behaves(body, |a, b| {
        let read = word.get();
        store(b << 4 | !b & 15, ((a >> 3) * 0xC0) | ((a >> 1 & 1) * 0x38) | ((a & 1) * 7));
        store(a << 4 | b, (a >> 2 & 1) * (b & 7));
        read
    });
}

#[test]
#[hardware]
fn a_read_write_port_does_the_last_write_in_force_or_else_reads() {
    let body: Body = |a, b, y| {
        let words = SyncMemory::<UInt<8>>::new(2).with_contents([0x12, 0x34]);
        let port = words.read_write(a.bits(0, 0), a[1]);
        if a[2] {
            port.write(cat!(b, a));
        }
        if a[3] {
            port.write_masked(cat!(a, b), b.bits(1, 0));
        }
        y.set(port.read());
    };
    let (mut bench, mut words) = (Bench::new(|| Shell::new(body)), [0x12, 0x34]);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let (a, b) = (random.usize(0..16), random.usize(0..16));
        bench.poke("a", a).poke("b", b).step();
        let (word, mask) = (&mut words[a % 2], [0, 0x0F, 0xF0, 0xFF][b % 4]);
        #[rust]
        match (a & 2, a >> 2) {
            (0, _) => {}
            (_, 0) => _ = bench.expect("y", *word),
            (_, 1) => *word = b << 4 | a,
            _ => *word = *word & !mask | (a << 4 | b) & mask,
        }
    }
    bench.run();
}

#[test]
#[hardware]
fn a_rom_needs_no_clock_and_a_synchronous_read_no_branch() {
    let squares: Body = |a, _, y| y.set(Memory::<SInt<8>>::rom((0..16).map(|i| 100 - i * i)).read(a).pack());
    computes(squares, |a, _| 100 - a * a);
    assert!(!hdl::verilog(|| Shell::new(squares)).unwrap().contains("clock"));

    let delayed: Body = |a, b, y| {
        y.set(0);
        if b[0] {
            y.set(SyncMemory::<UInt<8>>::rom(100..116).read_enable(a, !b[1]));
        }
    };
    Bench::new(|| Shell::new(delayed))
        .poke("a", 5)
        .poke("b", 0)
        .step()
        .poke("a", 6)
        .poke("b", 1)
        .expect("y", 105)
        .run();
}

#[module]
struct Table {
    width: Param<usize>,
    file: Param<PathBuf>,
    address: Input<UInt<3>>,
    word: Output<UInt<{ width }>>,
}

#[hardware]
impl Module for Table {
    fn build(&self) {
        let table: Memory<UInt<{ self.width }>> = Memory::new(6).with_hex_file(&self.file);
        self.word.set(table.read(self.address));
    }
}

#[test]
fn contents_come_from_a_hex_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("table.hex");
    let top = || Table::new(70, file.clone());
    std::fs::write(&file, "a5 // first\n@4 3f_0000_0000_0000_0001").unwrap();
    let mut bench = Bench::new(top);
    bench.poke("address", 0).expect("word", 0xA5).poke("address", 2).expect("word", 0);
    bench.poke("address", 4).expect("word", 0x3F_u128 << 64 | 1).run();

    for (text, message) in [
        ("@6 1", "gives word 6, but the memory has 6 words"),
        ("0 40_0000_0000_0000_0000", "0x400000000000000000, does not fit in 70 bits"),
        ("1\nzz", "table.hex:2: `zz` is not a number in base 16"),
        ("// nothing", "holds no words"),
    ] {
        std::fs::write(&file, text).unwrap();
        let error = hdl::verilog(top).unwrap_err();
        assert!(matches!(error.diagnostics(), [only] if only.message().contains(message)), "{error}");
    }
}

#[module]
struct BlockRam {
    choice: Param<ReadUnderWrite>,
    source: Input<UInt<8>>,
    target: Input<UInt<8>>,
    store: Input<Bool>,
    strobes: Input<UInt<2>>,
    data: Input<UInt<16>>,
    word: Output<UInt<16>>,
}

#[hardware]
impl Module for BlockRam {
    fn build(&self) {
        let ram = SyncMemory::<UInt<16>>::new(256).read_under_write(self.choice).with_contents([0xFFFF, 0x1234]);
        if self.store {
            ram.write_masked(self.target, self.data, self.strobes);
        }
        let fetched = ram.read(self.source);
        self.word.set(fetched + 1);
    }
}

#[test]
fn a_memory_is_named_after_its_let() {
    let options = hdl::OutputOptions::default().locators(false);
    assert_snapshot!(hdl::verilog_with(|| BlockRam::new(ReadUnderWrite::Old), &options).unwrap());
}

#[test]
fn a_bench_reaches_a_memory() {
    let (mut sim, dut) = Simulator::new(|| BlockRam::new(ReadUnderWrite::Old)).unwrap();
    sim.load_memory("ram", 7, [0xAB00, 0xCD00]).unwrap();
    sim.poke((dut.source, dut.target, dut.data), (7, 8, 0x1111));
    sim.poke((dut.store, dut.strobes), (true, 1));
    sim.step(1);
    sim.expect(dut.word, 0xAB01);
    assert_eq!(sim.peek_path("fetched").unwrap().to_u64(), 0xAB00);
    assert_eq!(sim.peek_memory("ram", 8).unwrap().to_u64(), 0xCD11);
}

#[test]
#[ignore = "needs yosys"]
fn yosys_maps_synchronous_memories_to_block_ram_with_their_contents() {
    let folder = tempfile::tempdir().unwrap();
    let ones_in_block_ram = |verilog: hdl::Verilog| {
        std::fs::write(folder.path().join("ram.v"), verilog).unwrap();
        let script = "synth_ice40 -run :map_ffram; select -assert-count 1 t:SB_RAM40_4K*; dump t:SB_RAM40_4K*";
        let dump = run(&folder, "yosys", &["-p", script, "ram.v"]);
        let contents = dump.lines().filter(|line| line.trim_start().starts_with("parameter \\INIT_"));
        contents.filter_map(|line| line.split_once('\'')).map(|(_, bits)| bits.matches('1').count()).sum::<usize>()
    };
    for choice in [ReadUnderWrite::Undefined, ReadUnderWrite::Old, ReadUnderWrite::New] {
        assert_eq!(ones_in_block_ram(hdl::verilog(|| BlockRam::new(choice)).unwrap()), 16 + 5);
    }
    let rom: Body = |a, b, y| y.set(SyncMemory::<UInt<8>>::rom((0..512).map(|i| i % 256)).read(cat!(a, b, a.parity())));
    assert_eq!(ones_in_block_ram(hdl::verilog(|| Shell::new(rom)).unwrap()), 512 * 4);
}

#[test]
#[hardware]
fn misuse_of_memories() {
    let report = |body: Body| hdl::verilog(|| Shell::new(body)).unwrap_err().to_string();
    let ports = report(|a, b, y| {
        let words = Memory::<UInt<8>>::new(6);
        y.set(words.read(a));
        words.write(6, 0);
        words.write(0, 256);
        words.write_masked(0, y, b.bits(2, 0));
        words.read(0).set(1);
        Memory::<[Bool; 2]>::new(2).write_masked(0, [true; 2], b);
        Memory::<Entry>::new(2).write_masked(0, DontCare, [true; 2]);
        Memory::<UInt<4>>::rom([1, 2]).write(0, a);
        Memory::<UInt<4>>::new(1).with_contents([1, 2]);
        Memory::<UInt<4>>::new(1).with_contents([a]);
        Memory::<UInt<4>>::rom([1]).with_contents([2]);
        Memory::<UInt<4>>::new(0);
    });
    let whole = report(|a, _, y| {
        let idle = SyncMemory::<UInt<8>>::new(16);
        let links = Memory::<UInt<8>>::rom(0..=255);
        y.set(links.read(y) + idle.read(a));
    });
    assert_snapshot!(format!("{ports}\n\n{whole}"));
}

#[module]
struct Borrower<'a> {
    words: Param<&'a Memory<Bool>>,
}

impl Module for Borrower<'_> {
    fn build(&self) {
        self.words.write(0, true);
    }
}

#[test]
fn a_memory_stays_in_its_module() {
    let error = hdl::verilog(|| Shell::new(|_, _, _| _ = Borrower::new(&Memory::new(2)))).unwrap_err();
    assert!(
        matches!(error.diagnostics(), [only] if only.message() == "a memory is used outside its module"),
        "{error}"
    );
}

#[bundle]
enum Shade {
    Dark,
    Light,
    Bright,
}

#[test]
#[hardware]
fn words_may_be_enums_or_have_no_bits() {
    let body: Body = |a, b, y| {
        let nothing = SyncMemory::<UInt<0>>::new(16);
        nothing.write(a, 0);
        let shades = Memory::<(Enum<Shade>, UInt<0>)>::new(2).with_contents([(Shade::Bright, 0), (Shade::Dark, 0)]);
        shades.write_masked(1, (Shade::Light, nothing.read(b)), (b == 15, a[3]));
        y.set(shades.read(a.bits(0, 0)).pack() as UInt<8>);
    };
    let mut shades = [2, 0];
    behaves(body, |a, b| {
        let read = shades[a as usize % 2];
        shades[1] |= i64::from(b == 15);
        read
    });
}
