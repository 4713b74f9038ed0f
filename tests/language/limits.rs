//! The limits of elaboration and of the simulator, from both sides. `docs/limits.md` lists them.

use hdl::prelude::*;

#[module]
struct Guarded {
    width: Param<usize>,
    word: Input<UInt<{ width }>>,
    all: Output<Bool>,
}

#[hardware]
impl Module for Guarded {
    fn build(&self) {
        self.all.set(cat!(self.word, self.word.parity()).all());
    }
}

#[module]
struct Ram {
    depth: Param<usize>,
    address: Input<UInt<{ clog2(depth) }>>,
    word: Output<Bool>,
}

#[hardware]
impl Module for Ram {
    fn build(&self) {
        let words = Memory::<Bool>::new(self.depth);
        words.write(self.address, !self.word);
        self.word.set(words.read(self.address));
    }
}

#[module]
struct Tower {
    floors: Param<usize>,
    out: Output<Bool>,
}

#[hardware]
impl Module for Tower {
    fn build(&self) {
        self.out.set(true);
        if self.floors > 1 {
            self.out.set(Tower::new(self.floors - 1).out);
        }
    }
}

#[track_caller]
fn assert_refused<T>(result: hdl::Result<T>, cause: &str) {
    let report = result.map(drop).unwrap_err().to_string();
    assert!(report.contains(cause) && report.contains("--> tests/language/limits.rs:"), "{report}");
}

#[test]
fn a_signal_has_up_to_2_to_the_24_bits() {
    let verilog = |width| hdl::verilog(|| Guarded::new(width));
    assert!(verilog((1 << 24) - 1).unwrap().contains("[16777214:0] word"));
    assert_refused(verilog(1 << 24), "16777217 bits are too wide");
    assert_refused(verilog((1 << 24) + 1), "a width or a length is 0 to 16777216");
}

#[test]
fn a_memory_has_up_to_2_to_the_32_words_and_fewer_in_vhdl_and_the_simulator() {
    assert!(hdl::verilog(|| Ram::new(1 << 32)).unwrap().contains("4294967295]"));
    assert_refused(hdl::verilog(|| Ram::new((1 << 32) + 1)), "cannot have 4294967297 words");
    assert!(hdl::vhdl(|| Ram::new((1 << 31) - 1)).unwrap().contains("2147483646"));
    assert_refused(hdl::vhdl(|| Ram::new(1 << 31)), "too deep for VHDL");
    assert_refused(Simulator::new(|| Ram::new((1 << 31) + 1)), "too large to simulate");
}

#[test]
fn modules_nest_256_deep() {
    assert!(hdl::verilog(|| Tower::new(256)).is_ok());
    assert_refused(hdl::verilog(|| Tower::new(257)), "modules nest more than 256 deep");
}
