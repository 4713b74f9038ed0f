//! Designs whose structs, arrays and enums are easily written wrongly in SystemVerilog.

use hdl::prelude::*;

use crate::system_verilog::{agree, lint};

#[bundle]
struct Row {
    head: UInt<4>,
    cells: [UInt<4>; 4],
}

/// Where the index is 0, all that it shows is the first row. Elsewhere, one cell is of another.
#[module]
struct Crossed {
    index: Input<UInt<2>>,
    given: Input<[Row; 4]>,
    shown: Output<Row>,
    all: Output<[Row; 4]>,
}

#[hardware]
impl Module for Crossed {
    fn build(&self) {
        let rows: [Row; 4] = reg(DontCare);
        rows.set(self.given);
        self.all.set(rows);
        self.shown.set(rows[self.index]);
        self.shown.cells[0].set(rows[0].cells[self.index]);
    }
}

/// Its memory has the name that half of a port gets.
#[module]
struct Namesake {
    address: Input<UInt<2>>,
    data: Input<Decoupled<UInt<4>>>,
    word: Output<UInt<4>>,
}

#[hardware]
impl Module for Namesake {
    fn build(&self) {
        self.data.ready.set(true);
        let data_i = Memory::<UInt<4>>::new(4);
        if self.data.valid {
            data_i.write(self.address, self.data.bits);
        }
        self.word.set(data_i.read(self.address));
    }
}

#[bundle]
enum Gear {
    Low,
    Middle,
    High,
}

#[module]
struct Gearbox {
    gear: Input<Enum<Gear>>,
    is_high: Output<Bool>,
}

#[hardware]
impl Module for Gearbox {
    fn build(&self) {
        self.is_high.set(self.gear == Gear::High);
    }
}

/// It names a type only in a cast.
#[module]
struct Lever {
    position: Input<UInt<2>>,
    is_high: Output<Bool>,
}

#[hardware]
impl Module for Lever {
    fn build(&self) {
        let gearbox = Gearbox::new();
        gearbox.gear.set(Enum::<Gear>::unpack(self.position));
        self.is_high.set(gearbox.is_high);
    }
}

#[test]
#[ignore = "needs verilator and pyslang"]
fn members_that_index_different_arrays_are_not_one_element() {
    agree(&hdl::verilog(Crossed::new).unwrap(), &hdl::system_verilog(Crossed::new).unwrap(), 100);
}

#[test]
#[ignore = "needs verilator and pyslang"]
fn a_memory_gives_way_to_a_struct_port() {
    lint(&hdl::system_verilog(Namesake::new).unwrap(), "");
}

#[test]
#[ignore = "needs verilator and pyslang"]
fn a_cast_alone_needs_the_package() {
    lint(&hdl::system_verilog(Lever::new).unwrap(), "");
}
