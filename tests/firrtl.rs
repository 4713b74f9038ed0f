//! `hdl::firrtl`. Each example keeps its FIRRTL and its Verilog as snapshots, which are held to each other here.

#[path = "../hdl-firrtl/tests/firrtl_writer/firtool.rs"]
mod firtool;
#[path = "support/tools.rs"]
#[allow(dead_code, reason = "other tests use the rest")]
mod tools;

use hdl::prelude::*;

#[test]
#[ignore = "needs firtool and iverilog"]
fn firtool_makes_the_same_circuit_of_each_example() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/snapshots");
    let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let examples = Vec::from_iter(names.filter_map(|name| Some(name.strip_suffix("__firrtl.snap")?.to_owned())));
    assert!(examples.len() >= 4, "{examples:?}");
    for example in examples {
        let [firrtl, verilog] = ["firrtl", "verilog"].map(|form| {
            let snapshot = std::fs::read_to_string(folder.join(format!("{example}__{form}.snap"))).unwrap();
            snapshot.split_once("\n---\n").unwrap().1.to_owned()
        });
        firtool::assert_same_behaviour(&verilog, &firtool::firtool(&firrtl));
    }
}

#[module]
struct Prefix {
    bits: Input<UInt<4>>,
    any_below: Output<UInt<4>>,
}

#[hardware]
impl Module for Prefix {
    fn build(&self) {
        self.any_below[0].set(false);
        for position in 1..4 {
            self.any_below[position].set(self.any_below[position - 1] || self.bits[position - 1]);
        }
    }
}

#[test]
#[ignore = "needs firtool and iverilog"]
fn a_word_that_feeds_itself_is_no_loop_to_firtool() {
    let theirs = firtool::firtool(&hdl::firrtl(Prefix::new).unwrap());
    firtool::assert_same_behaviour(&hdl::verilog(Prefix::new).unwrap(), &theirs);
}

#[module]
struct Keywords {
    reg: Input<Bool>,
    large: Output<Bool>,
}

#[hardware]
impl Module for Keywords {
    fn build(&self) {
        self.large.set(self.reg);
    }
}

#[test]
fn a_port_that_is_a_keyword_has_its_verilog_name() {
    assert!(hdl::verilog(Keywords::new).unwrap().contains("assign large_ = reg_;"));
    assert!(hdl::firrtl(Keywords::new).unwrap().contains("connect large_, reg_"));
}

#[module]
struct Forgetful {
    out: Output<Bool>,
}

#[hardware]
impl Module for Forgetful {
    fn build(&self) {}
}

#[test]
fn a_wrong_design_is_reported_as_for_verilog() {
    assert_eq!(hdl::firrtl(Forgetful::new).unwrap_err(), hdl::verilog(Forgetful::new).unwrap_err());
}

#[module]
struct Storage {
    address: Input<UInt<2>>,
    strobes: Input<UInt<2>>,
    data: Input<UInt<8>>,
    words: Output<[UInt<8>; 3]>,
}

#[hardware]
impl Module for Storage {
    fn build(&self) {
        let now = Memory::<UInt<8>>::new(4);
        let later = SyncMemory::<UInt<8>>::new(4).read_under_write(ReadUnderWrite::New);
        let bus: Analog<8> = wire();
        if self.data[0] {
            now.write_masked(self.address, self.data, self.strobes);
            bus.drive(self.data);
        } else {
            later.write(self.strobes, self.data);
            bus.drive(!self.data);
        }
        self.words.set([now.read(self.strobes), later.read(self.address), bus.read()]);
    }
}

#[test]
#[ignore = "needs firtool and iverilog"]
fn firtool_makes_the_same_of_memories_and_external_modules() {
    let theirs = firtool::firtool(&hdl::firrtl(Storage::new).unwrap());
    firtool::assert_same_behaviour(&hdl::verilog(Storage::new).unwrap(), &theirs);
}

/// What firtool builds into another circuit if it is written plainly.
#[module]
struct Pitfalls {
    read_clock: Input<Clock>,
    addresses: Input<[UInt<2>; 2]>,
    strobes: Input<UInt<2>>,
    enables: Input<[Bool; 3]>,
    data: Input<UInt<8>>,
    words: Output<[UInt<8>; 8]>,
}

#[hardware]
impl Module for Pitfalls {
    fn build(&self) {
        let ([near, far], [write, read, access]) = (self.addresses, self.enables);
        let reader = Domain::new(self.read_clock);
        let shared = SyncMemory::<UInt<8>>::new(4);
        let old = SyncMemory::<UInt<8>>::new(4).read_under_write(ReadUnderWrite::Old);
        let untouched = Memory::<UInt<8>>::new(4);
        let port = old.read_write(far, access);
        if write {
            shared.write_masked(near, self.data, self.strobes);
            old.write(near, self.data);
            untouched.write_masked(near, self.data, b!("00"));
        } else if read {
            port.write_masked(!self.data, self.strobes);
        }
        let always_reset = Domain::current().reset(true).scope(|| reg_next(!self.data, self.data));
        let halves: [UInt<4>; 2] = Domain::current().reset(access).scope(|| reg(<[UInt<4>; 2]>::unpack(self.data)));
        halves[0].bits(2, 1).set(near);
        let [plain, enabled] = reader.scope(|| [shared.read(far), shared.read_enable(near, read)]);
        self.words.set([
            plain,
            enabled,
            shared.read(far),
            old.read(near),
            port.read(),
            untouched.read(far),
            always_reset,
            halves.pack(),
        ]);
    }
}

#[test]
#[ignore = "needs firtool and iverilog"]
fn firtool_holds_words_obeys_masks_and_keeps_registers() {
    let theirs = firtool::firtool(&hdl::firrtl(Pitfalls::new).unwrap());
    firtool::assert_same_behaviour(&hdl::verilog(Pitfalls::new).unwrap(), &theirs);
}

/// The Verilog of FIRRTL, with the check of crossings on.
fn read_back(firrtl: &str) -> hdl::Result<String> {
    let mut circuit = hdl_firrtl::read(firrtl.as_bytes(), "written.fir")?.circuit;
    circuit.checks_crossings = true;
    let low = hdl_compiler::passes::compile(circuit, &Default::default())?;
    Ok(hdl_compiler::verilog::emit(&low, &Default::default()).to_string())
}

#[test]
#[ignore = "needs iverilog"]
fn what_is_spelled_out_for_firtool_reads_back_as_the_same_circuit() {
    let copy = read_back(&hdl::firrtl(Pitfalls::new).unwrap()).unwrap();
    firtool::assert_same_behaviour(&hdl::verilog(Pitfalls::new).unwrap(), &copy);
}

#[module]
struct FrameBuffer {
    read_clock: Input<Clock>,
    addresses: Input<[UInt<8>; 2]>,
    strobes: Input<UInt<2>>,
    enable: Input<Bool>,
    data: Input<UInt<16>>,
    word: Output<UInt<16>>,
}

#[hardware]
impl Module for FrameBuffer {
    fn build(&self) {
        let pixels = SyncMemory::<UInt<16>>::new(256);
        let written = reg_next(self.addresses[0], DontCare);
        pixels.write_masked(written, self.data, self.strobes);
        self.word.set(Domain::new(self.read_clock).scope(|| pixels.read_enable(self.addresses[1], self.enable)));
    }
}

#[test]
fn a_register_behind_a_read_crosses_as_a_synchronous_read_does() {
    let firrtl = hdl::firrtl(FrameBuffer::new).unwrap();
    assert!(firrtl.contains("read-latency => 0"), "{firrtl}");
    read_back(&firrtl).unwrap();
    for (right, wrong) in [("r0_addr, addresses[1]", "r0_addr, written"), ("r0_en, enable", "r0_en, orr(written)")] {
        let error = read_back(&firrtl.replace(right, wrong)).expect_err(&firrtl).to_string();
        assert!(error.contains("`written` reaches `pixels_r0_data` in another clock domain"), "{error}");
    }
}

#[test]
#[ignore = "needs firtool and yosys"]
fn a_memory_with_two_clocks_stays_block_ram() {
    let (folder, firrtl) = (tempfile::tempdir().unwrap(), hdl::firrtl(FrameBuffer::new).unwrap());
    for verilog in [read_back(&firrtl).unwrap(), firtool::firtool(&firrtl)] {
        std::fs::write(folder.path().join("all.v"), verilog).unwrap();
        let script = "read_verilog -sv all.v; synth_ice40 -run :map_ffram; select -assert-count 1 t:SB_RAM40_4K";
        tools::run(&folder, "yosys", &["-q", "-p", script]);
    }
}
