//! Runs designs in the simulator, and on request their Verilog under Icarus too.

use std::any::type_name;
use std::fmt::Write;
use std::panic::Location;
use std::process::Command;

use hdl::prelude::*;
use num_bigint::BigInt;

/// Set in the run that [`the_verilog_behaves_the_same`] starts.
const WITH_ICARUS: &str = "WITH_ICARUS";

#[test]
#[ignore = "needs iverilog"]
fn the_verilog_behaves_the_same() {
    let output = Command::new(std::env::current_exe().unwrap()).env(WITH_ICARUS, "1").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}

/// The simulator is checked at once, and Icarus in [`run`](Self::run).
pub struct Bench {
    sim: Simulator,
    design: String,
    script: String,
    expected: Vec<(String, BigInt)>,
}

impl Bench {
    pub fn new<M>(top: impl Fn() -> M) -> Self {
        let name = type_name::<M>().split('<').next().unwrap().rsplit("::").next().unwrap();
        let (sim, design) = (Simulator::new(&top).unwrap().0, hdl::verilog(top).unwrap().to_string());
        Self { sim, design, script: format!("module bench;\n{name} dut();\ninitial begin\n"), expected: Vec::new() }
    }

    pub fn poke(&mut self, port: &str, value: impl Into<BigInt>) -> &mut Self {
        let value = value.into();
        self.sim.force(port, value.clone()).unwrap();
        let sign = if value < BigInt::ZERO { "-" } else { "" };
        writeln!(self.script, "force dut.{port} = {sign}{}'h{:x};", value.bits() + 1, value.magnitude()).unwrap();
        self
    }

    #[track_caller]
    pub fn expect(&mut self, port: &str, value: impl Into<BigInt>) -> &mut Self {
        let (value, found) = (value.into(), self.sim.peek_path(port.split(" /*").next().unwrap()).unwrap());
        let bits = |value: &BigInt| {
            if *value < BigInt::ZERO { value + (BigInt::from(1) << found.width()) } else { value.clone() }
        };
        assert_eq!(bits(&found.to_bigint()), bits(&value), "`{port}`\n{}", self.sim.waveform());
        writeln!(self.script, "#1 $display(\"%b\", dut.{port});").unwrap();
        self.expected.push((format!("`{port}` at {}", Location::caller()), bits(&value)));
        self
    }

    /// One cycle of `clock`, if the design has one.
    pub fn step(&mut self) -> &mut Self {
        self.sim.step(1);
        if self.design.contains("posedge") {
            self.script += "force dut.clock = 0; #1 force dut.clock = 1; #1;\n";
        }
        self
    }

    pub fn reset(&mut self) -> &mut Self {
        if self.design.contains("(reset)") { self.poke("reset", 1).step().poke("reset", 0) } else { self }
    }

    pub fn run(&self) {
        if std::env::var_os(WITH_ICARUS).is_none() {
            return;
        }
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("all.v"), format!("{}{}end\nendmodule\n", self.design, self.script)).unwrap();
        let run = |program, arguments: &[&str]| {
            let output = Command::new(program).args(arguments).current_dir(&folder).output().expect(program);
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            String::from_utf8(output.stdout).unwrap()
        };
        run("iverilog", &["-g2005", "-o", "all.vvp", "all.v"]);
        let output = run("vvp", &["-n", "all.vvp"]);
        assert_eq!(output.lines().count(), self.expected.len());
        for (number, (bits, (what, value))) in output.lines().zip(&self.expected).enumerate() {
            let design = if self.design.len() < 10_000 { &self.design } else { "" };
            let found = BigInt::parse_bytes(bits.as_bytes(), 2);
            assert_eq!(found.as_ref(), Some(value), "{bits} in check {number}, of {what}\n{design}");
        }
    }
}

pub type Body = fn(UInt<4>, UInt<4>, UInt<8>);

/// Gives a function ports.
#[module]
pub struct Shell {
    body: Param<Body>,
    pub a: Input<UInt<4>>,
    pub b: Input<UInt<4>>,
    pub y: Output<UInt<8>>,
}

impl Module for Shell {
    fn build(&self) {
        (self.body)(self.a, self.b, self.y);
    }
}

/// Compares logic with a model on every input. Only the model's lowest 8 bits count.
#[track_caller]
pub fn computes(body: Body, model: impl Fn(i64, i64) -> i64) {
    let mut bench = Bench::new(|| Shell::new(body));
    for (a, b) in (0..256).map(|both| (both / 16, both % 16)) {
        bench.poke("a", a).poke("b", b).expect("y", model(a, b) & 0xFF);
    }
    bench.run();
}

/// Compares a circuit with a model on random inputs after a reset. The model gives a cycle's output, then advances.
#[track_caller]
pub fn behaves(body: Body, mut model: impl FnMut(i64, i64) -> i64) {
    let (mut bench, mut random) = (Bench::new(|| Shell::new(body)), fastrand::Rng::with_seed(1));
    bench.reset();
    for _ in 0..300 {
        let (a, b) = (random.i64(0..16), random.i64(0..16));
        bench.poke("a", a).poke("b", b).expect("y", model(a, b) & 0xFF).step();
    }
    bench.run();
}
