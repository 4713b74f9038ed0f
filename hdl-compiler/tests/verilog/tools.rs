//! Runs the outside tools on a text.

use std::fmt::Write;
use std::process::Command;

use hdl_core::ir::{Module, SignalKind};
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn new(verilog: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("design.v", verilog);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Whether it succeeded, and its standard output. A word on standard error fails the test.
    fn attempt(&self, program: &str, arguments: &[&str]) -> (bool, String) {
        let output = Command::new(program).args(arguments).current_dir(self.0.path()).output();
        let output = output.unwrap_or_else(|error| panic!("{program} does not start: {error}"));
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(errors.is_empty(), "{program} objects:\n{errors}");
        (output.status.success(), String::from_utf8_lossy(&output.stdout).into())
    }

    fn run(&self, program: &str, arguments: &[&str]) -> String {
        let (succeeded, output) = self.attempt(program, arguments);
        assert!(succeeded, "{program} fails:\n{output}");
        output
    }

    pub fn lint(&self, waivers: &[&str]) {
        let flags = ["--lint-only", "-Wall", "-Wno-DECLFILENAME", "-Wno-UNUSEDSIGNAL", "design.v"];
        self.run("verilator", &[&flags, waivers].concat());
    }

    pub fn yosys(&self, script: &str) -> String {
        self.run("yosys", &["-p", &format!("read_verilog design.v; {script}")])
    }

    fn icarus_reads(&self) {
        self.run("iverilog", &["-g2005", "design.v"]);
    }

    pub fn all_accept(&self) {
        self.lint(&[]);
        self.yosys("hierarchy -check -auto-top; proc; check -assert; select -assert-none t:$dlatch");
        self.icarus_reads();
    }

    /// Whether the simulation ended well, and what it printed.
    pub fn icarus_outcome(&self, bench: &str, flags: &[&str]) -> (bool, String) {
        self.write("bench.v", bench);
        self.run("iverilog", &[&["-g2005", "-o", "bench.vvp", "bench.v", "design.v"], flags].concat());
        self.attempt("vvp", &["-n", "bench.vvp"])
    }

    pub fn icarus(&self, bench: &str) -> String {
        let (succeeded, output) = self.icarus_outcome(bench, &[]);
        assert!(succeeded, "the simulation fails:\n{output}");
        output
    }

    pub fn verilator(&self, bench: &str) -> String {
        self.write("bench.v", bench);
        let build = ["--binary", "-Wno-lint", "-Wno-style", "-MAKEFLAGS", "-s OPT_FAST=-O0 OPT_GLOBAL=-O0"];
        self.run("verilator", &[&build[..], &["--top-module", "bench", "bench.v", "design.v"]].concat());
        let output = self.run(self.0.path().join("obj_dir/Vbench").to_str().unwrap(), &[]);
        output.split_inclusive('\n').filter(|line| !line.ends_with("Verilog $finish\n")).collect()
    }
}

/// A bench that runs `script` with a variable for each port. `tick;` is one cycle of `clock`, if there is one.
pub fn bench(module: &Module, script: &str) -> String {
    let mut text = String::from("module bench;\n");
    let mut names = Vec::new();
    for port in module.ports.iter().map(|&port| module.signals[port]).filter(|port| port.ty.width() > 0) {
        let kind = if port.kind == SignalKind::Input && !port.ty.is_analog() { "reg" } else { "wire" };
        names.push(port.name.unwrap().as_str());
        writeln!(text, "{kind} [{}:0] {};", port.ty.width() - 1, port.name.unwrap()).unwrap();
    }
    if names.contains(&"clock") {
        text.push_str("task tick; begin clock = 0; #1 clock = 1; #1 clock = 0; #1; end endtask\n");
    }
    format!("{text}{} dut({});\ninitial begin\n{script}\n$finish;\nend\nendmodule\n", module.name, names.join(", "))
}
