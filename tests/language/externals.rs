//! Modules that are written in Verilog.

use hdl::prelude::*;
use insta::assert_snapshot;

use crate::bench::{Body, Shell};
use crate::tools::icarus;

const SCALE: &str = "\
module scale #(parameter FACTOR = 1, parameter LABEL = \"\", parameter real GAIN = 1.0) (
  input  wire [3:0] io_a,
  output wire [7:0] y
);
  assign y = io_a * FACTOR;
  initial if (FACTOR < 0) $display(\"%0s %0.2f\", LABEL, GAIN);
endmodule
";

#[bundle]
struct Operands {
    a: UInt<4>,
}

#[module]
struct Scale {
    factor: Param<i32>,
    io: Input<Operands>,
    y: Output<UInt<8>>,
}

impl Module for Scale {
    fn build(&self) {
        let scale = external("scale");
        scale.parameter("FACTOR", self.factor).parameter("LABEL", "say \"a\\b\"").parameter("GAIN", 0.25);
        scale.source("scale.v", SCALE);
    }
}

#[hardware]
fn five_a_less_b(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
    let (up, down) = (Scale::new(5), Scale::new(-1));
    (up.io.a, down.io.a).set((a, b));
    y.set(up.y + down.y);
}

#[test]
fn each_instance_has_its_own_parameters() {
    let options = hdl::OutputOptions::default().locators(false);
    assert_snapshot!(hdl::verilog_with(|| Shell::new(five_a_less_b), &options).unwrap());

    let options = SimOptions::default().model("scale", |pins| {
        let factor: i64 = pins.parameter("FACTOR").unwrap().parse().unwrap();
        pins.set("y", (pins.get("io_a").to_u64() as i64 * factor) & 0xFF);
    });
    let (mut sim, dut) = Simulator::with_options(|| Shell::new(five_a_less_b), &options).unwrap();
    sim.poke((dut.a, dut.b), (9, 4));
    sim.expect(dut.y, 41);
}

#[test]
#[ignore = "needs iverilog"]
fn the_source_and_the_parameters_reach_icarus() {
    let design = hdl::verilog(|| Shell::new(five_a_less_b)).unwrap();
    let bench = "module bench; Shell dut(.a(4'd9), .b(4'd4)); initial #1 $display(\"%0d\", dut.y); endmodule";
    assert_eq!(icarus(&format!("{design}{bench}")), "say \"a\\b\" 0.25\n41\n");
}

#[module]
struct Cell<'a> {
    body: Param<&'a dyn Fn(Bool)>,
    y: Output<Bool>,
}

impl Module for Cell<'_> {
    fn build(&self) {
        (self.body)(self.y);
    }
}

#[test]
#[hardware]
fn misuse_of_external_modules() {
    let report = |body: Body| hdl::verilog(|| Shell::new(body)).unwrap_err().to_string();
    let declarations = report(|_, _, _| {
        external("top");
        Cell::new(&|_| _ = external("two words").parameter("1st", 1));
        Cell::new(&|_| _ = external("cell").parameter("N", 1).parameter("N", 2).parameter("GAIN", f64::NAN));
        Cell::new(&|_| _ = (external("first"), external("second")));
        Cell::new(&|y| {
            external("driven");
            y.set(true);
        });
    });
    let sources = report(|_, _, y| {
        y.set(0);
        Cell::new(&|_| _ = external("cell").source("../cell.v", ""));
        Cell::new(&|_| _ = external("cell").source_file("tests"));
    });
    assert_snapshot!(format!("{declarations}\n\n{sources}"));
}

#[test]
fn a_source_file_lands_beside_the_output_and_in_its_list() {
    let (folder, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (source, text) = (folder.path().join("high.v"), "module high(output y); assign y = 1; endmodule");
    std::fs::write(&source, text).unwrap();
    let inner = |_| _ = external("high").source_file(&source);
    let circuit = hdl::pipeline::elaborate(|| Cell::new(&|y| y.set(Cell::new(&inner).y)).y).unwrap();
    let circuit = hdl::pipeline::Pipeline::new().run(circuit).unwrap().circuit;
    let mut output = hdl_compiler::output::Output::default();
    hdl_compiler::verilog::write_split(&circuit, &Default::default(), out.path(), &mut output).unwrap();
    output.commit().unwrap();
    let read = |name| std::fs::read_to_string(out.path().join(name)).unwrap();
    assert_eq!([read("high.v"), read("filelist.f")], [text, "high.v\nCell.sv\n"]);
}
