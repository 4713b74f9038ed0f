//! Inputs that are parameters in the output.

use hdl::prelude::*;

use crate::support::{ghdl, report, verilog};
use crate::tools::{icarus, run};

#[bundle]
enum Mode {
    Up,
    Down,
    Still,
}

#[module]
struct Stepper {
    /// Added in each cycle.
    step: Input<UInt<8>>,
    start: Input<SInt<8>>,
    mode: Input<Enum<Mode>>,
    count: Output<UInt<8>>,
    negative: Output<Bool>,
}

#[hardware]
impl Module for Stepper {
    fn build(&self) {
        parameter(self.step, 1);
        parameter(self.start, -2);
        parameter(self.mode, Mode::Up);
        // It reads only parameters, so nothing would wake a block that held it.
        let change: UInt<8> = wire();
        match self.mode {
            Mode::Up => change.set(self.step),
            Mode::Down => change.set(!self.step + 1),
            Mode::Still => change.set(0),
        }
        let total: UInt<8> = reg(self.start as UInt<8>);
        total.set(total + change);
        self.count.set(total);
        self.negative.set(self.start < 0);
    }
}

#[module]
struct Steppers {
    stride: Input<UInt<8>>,
    counts: Output<[UInt<8>; 3]>,
    negatives: Output<[Bool; 3]>,
}

#[hardware]
impl Module for Steppers {
    fn build(&self) {
        parameter(self.stride, 10);
        let (plain, fixed, passed) = (Stepper::new(), Stepper::new(), Stepper::new());
        fixed.mode.set(Mode::Down);
        fixed.start.set(100);
        let stride: UInt<8> = wire_with(self.stride);
        passed.step.set(stride);
        self.counts.set([plain.count, fixed.count, passed.count]);
        self.negatives.set([plain.negative, fixed.negative, passed.negative]);
    }
}

#[test]
fn one_module_serves_every_value() {
    insta::assert_snapshot!(verilog(Steppers::new));
}

#[test]
fn the_simulator_starts_with_the_default_and_a_poke_overrides_it() -> hdl::Result<()> {
    for (stride, expected) in [(None, 28), (Some(7), 19)] {
        let (mut sim, dut) = Simulator::new(Steppers::new)?;
        stride.into_iter().for_each(|stride| sim.poke(dut.stride, stride));
        sim.reset();
        sim.step(3);
        sim.expect(dut.counts, [1, 97, expected]);
        sim.expect(dut.negatives, [true, false, true]);
    }
    Ok(())
}

const BENCH: &str = "module bench;
  reg clock = 0, reset = 1;
  wire [7:0] a, b, c, d;
  wire [2:0] negative;
  Steppers plain(.clock(clock), .reset(reset), .counts_0(a), .counts_1(b), .counts_2(c),
    .negatives_0(negative[0]), .negatives_1(negative[1]), .negatives_2(negative[2]));
  Steppers #(.STRIDE(7)) other(.clock(clock), .reset(reset), .counts_2(d));
  initial begin
    repeat (4) begin #1 clock = 1; #1 clock = 0; reset = 0; end
    $display(\"%0d %0d %0d %0d %b\", a, b, c, d, negative);
  end
endmodule
";

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn an_instantiator_overrides_it() {
    let (text, folder) = (verilog(Steppers::new), tempfile::tempdir().unwrap());
    assert_eq!(icarus(&format!("{text}{BENCH}")), "1 97 28 19 101\n");
    std::fs::write(folder.path().join("all.v"), text).unwrap();
    run(&folder, "verilator", &["--lint-only", "-Wall", "-Wno-DECLFILENAME", "all.v"]);
    run(&folder, "yosys", &["-q", "-p", "read_verilog all.v; synth -top Steppers; check -assert"]);
}

#[test]
#[ignore = "needs ghdl"]
fn in_vhdl_it_is_a_generic() {
    let signals = "signal clock : std_logic := '0'; signal reset : std_logic := '1';
        signal a, b, c, d : unsigned(7 downto 0); signal x, y, z : std_logic;";
    let body = "plain : entity work.Steppers port map (clock, reset, a, b, c, x, y, z);
        other : entity work.Steppers generic map (STRIDE => 8d\"7\") port map (clock, reset, counts_2 => d);
        process begin
          for cycle in 1 to 4 loop
            wait for 1 ns; clock <= '1'; wait for 1 ns; clock <= '0'; reset <= '0';
          end loop;
          report to_hstring(a & b & c & d) & to_string(x) & to_string(y) & to_string(z);
          wait;
        end process;";
    let printed = ghdl(&hdl::vhdl(Steppers::new).unwrap(), signals, body).unwrap();
    assert!(printed.contains(&format!("{:02X}{:02X}{:02X}{:02X}101", 1, 97, 28, 19)), "{printed}");
}

#[module]
struct Cell {
    init: Input<UInt<4>>,
    q: Output<Bool>,
}

impl Module for Cell {
    fn build(&self) {
        external("lut").parameter("INPUTS", 2);
        parameter(self.init, 0);
    }
}

#[module]
struct Cells {
    truth: Input<UInt<4>>,
    q: Output<[Bool; 2]>,
}

impl Module for Cells {
    fn build(&self) {
        parameter(self.truth, 6);
        let (passed, plain) = (Cell::new(), Cell::new());
        passed.init.set(self.truth);
        self.q.set([passed.q, plain.q]);
    }
}

#[test]
fn a_parent_passes_its_own_to_an_external_module() {
    let (verilog, vhdl) = (verilog(Cells::new), hdl::vhdl(Cells::new).unwrap());
    for expected in [".INPUTS(2),\n    .init(TRUTH)\n", ".init(4'd0)\n"] {
        assert!(verilog.contains(expected), "{verilog}");
    }
    for expected in
        ["init   : std_logic_vector(3 downto 0)\n", "init   => std_logic_vector(TRUTH)", "init   => (others => '0')"]
    {
        assert!(vhdl.contains(expected), "{vhdl}");
    }
}

#[test]
fn a_parameter_survives_firrtl() {
    let firrtl = hdl::firrtl(Steppers::new).unwrap();
    assert!(firrtl.contains(r#""hdl.ParameterAnnotation", "target": "~Steppers|Steppers>stride", "default": 10"#));
}

#[test]
fn what_may_change_is_refused() {
    let varying = report(|shell| Stepper::new().step.set(cat!(shell.a, shell.a)));
    assert!(varying.contains("the parameter `step` is not given a constant"), "{varying}");
    let output = report(|shell| parameter(shell.y, 1));
    assert!(output.contains("only a whole input"), "{output}");
    let default = report(|shell| parameter(shell.a, shell.y));
    assert!(default.contains("must be a constant"), "{default}");
    let twice = report(|shell| [1, 2].into_iter().for_each(|default| parameter(shell.a, default)));
    assert!(twice.contains("a parameter already"), "{twice}");
    let wide = report(|shell| parameter(shell.a, 16));
    assert!(wide.contains("does not fit"), "{wide}");
}
