//! `hdl::firrtl`. Each example keeps its FIRRTL and its Verilog as snapshots, which are held to each other here.

#[path = "../hdl-compiler/tests/firrtl_writer/firtool.rs"]
mod firtool;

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
