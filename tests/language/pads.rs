//! `Analog` nets and their tri-state drivers.

use hdl::prelude::*;
use insta::assert_snapshot;

use crate::bench::{Body, Shell};
use crate::tools::{icarus, run};

#[bundle]
struct Link {
    data: Analog<4>,
    select: Bool,
}

#[module]
struct Device {
    id: Param<u8>,
    link: Input<Link>,
    invert: Input<Bool>,
}

#[hardware]
impl Module for Device {
    fn build(&self) {
        if self.link.select {
            self.link.data.drive(self.id);
            if self.invert {
                self.link.data.drive(15 - self.id);
            }
        }
    }
}

#[module]
struct Board {
    bus: InOut<Analog<4>>,
    link: Input<Link>,
    second: Input<Bool>,
    invert: Input<Bool>,
    seen: Output<UInt<4>>,
    latched: Output<UInt<4>>,
}

#[hardware]
impl Module for Board {
    fn build(&self) {
        let (left, right) = (Device::new(3), Device::new(6));
        left.link.connect(self.link);
        (right.link.select, left.invert, right.invert).set((self.second, self.invert, self.invert));
        let trace: Analog<4> = wire();
        trace.attach(right.link.data);
        trace.attach(left.link.data);
        let level = trace.read();
        self.seen.set(level);
        self.latched.set(reg_next(level, DontCare));
        if self.invert {
            self.bus.drive(level);
        }
    }
}

/// Whether each device is selected, whether they invert, and what is then on their net. It is pulled to 10.
const CASES: [(bool, bool, bool, u8); 5] = [
    (true, false, false, 3),
    (false, true, false, 6),
    (false, false, false, 10),
    (true, false, true, 12),
    (false, true, true, 9),
];

#[test]
fn a_net_takes_its_enabled_driver_or_else_what_was_poked() {
    let (mut sim, dut) = Simulator::new(Board::new).unwrap();
    sim.poke((dut.link.data, dut.bus), (10, 5));
    for (first, second, invert, level) in CASES {
        sim.poke((dut.link.select, dut.second, dut.invert), (first, second, invert));
        sim.step(1);
        sim.expect((dut.seen, dut.latched, dut.link.data), (level, level, level));
        assert_eq!(sim.peek(dut.bus).read().to_u64(), if invert { level.into() } else { 5 });
    }
}

#[test]
#[should_panic(expected = "a driver puts 0x3 onto a net that another driver holds at 0x6")]
fn drivers_that_disagree_fail_the_test() {
    let (mut sim, dut) = Simulator::new(Board::new).unwrap();
    sim.poke((dut.link.select, dut.second), (true, true));
    sim.step(1);
}

#[test]
#[ignore = "needs iverilog"]
fn icarus_resolves_the_nets_alike() {
    let mut text = hdl::verilog(Board::new).unwrap().to_string();
    text += "module bench; reg first, second, invert; wire [3:0] data, bus; assign (weak0, weak1) data = 10;
        Board dut(.bus(bus), .link_data(data), .link_select(first), .second(second), .invert(invert)); initial begin\n";
    let mut expected = String::new();
    for (first, second, invert, level) in CASES {
        let bits = [first, second, invert].map(|bit| u8::from(bit).to_string()).concat();
        text += &format!("{{first, second, invert}} = 3'b{bits}; #1 $display(\"%h %h %h\", dut.seen, data, bus);\n");
        expected += &format!("{level:x} {level:x} {}\n", if invert { format!("{level:x}") } else { "z".into() });
    }
    assert_eq!(icarus(&(text + "end endmodule")), expected);
}

#[test]
#[ignore = "needs verilator and yosys"]
fn verilator_and_yosys_take_the_drivers() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.v"), hdl::verilog(Board::new).unwrap()).unwrap();
    run(&folder, "verilator", &["--lint-only", "-Wall", "-Wno-DECLFILENAME", "all.v"]);
    run(
        &folder,
        "yosys",
        &["-p", "hierarchy -top Board; proc; flatten; tribuf; select -assert-count 3 t:$tribuf", "all.v"],
    );
}

#[test]
fn drivers_are_named_after_their_nets() {
    assert_snapshot!(hdl::verilog_with(Board::new, &hdl::OutputOptions::default().locators(false)).unwrap());
}

#[test]
#[hardware]
fn misuse_of_nets() {
    let report = |body: Body| hdl::verilog(|| Shell::new(body)).unwrap_err().to_string();
    let uses = report(|a, b, y| {
        let (left, right): (Analog<4>, Analog<4>) = (wire(), wire());
        left.set(right);
        y.set(cat!(right, a));
        Analog::<4>::unpack(b).attach(left);
        if a[0] {
            left.attach(right);
        }
        Memory::<Analog<1>>::new(2);
    });
    let held = report(|_, _, y| {
        let held: Analog<8> = reg(DontCare);
        y.set(held.read());
    });
    assert_snapshot!(format!("{uses}\n\n{held}"));
}
