//! Parameters where the output languages and the passes are most likely to trip over them.

use hdl::annotations::{Inline, annotate_instance};
use hdl::ir::Circuit;
use hdl::pipeline::{Pipeline, PipelineOptions, elaborate, to_verilog, to_vhdl};
use hdl::prelude::*;

use crate::support::{ghdl, report};
use crate::tools::{icarus, run};

#[module]
struct Offset {
    default: Param<u8>,
    amount: Input<UInt<4>>,
    x: Input<UInt<4>>,
    y: Output<UInt<4>>,
}

#[hardware]
impl Module for Offset {
    fn build(&self) {
        parameter(self.amount, self.default);
        self.y.set(self.x + self.amount);
    }
}

#[module]
struct Awkward {
    k: Input<UInt<4>>,
    at: Input<UInt<2>>,
    flag: Input<Bool>,
    bias: Input<SInt<4>>,
    x: Input<UInt<4>>,
    y: Output<[UInt<4>; 16]>,
}

#[hardware]
impl Module for Awkward {
    fn build(&self) {
        parameter(self.k, 0);
        parameter(self.at, 0);
        parameter(self.flag, false);
        parameter(self.bias, -1);
        let offset = |default| {
            let offset = Offset::new(default);
            offset.x.set(self.x);
            offset
        };
        self.y[0].set(offset(1).y);
        self.y[1].set(offset(2).y);
        self.y[2].set(0);
        if self.x == 3 {
            let inner = offset(1);
            inner.amount.set(self.k);
            self.y[2].set(inner.y);
        }
        let inlined = offset(1);
        annotate_instance(inlined.y, Inline);
        inlined.amount.connect(self.k);
        self.y[3].set(inlined.y);
        let kept = offset(1);
        keep(kept.amount);
        kept.amount.set(self.k);
        self.y[4].set(kept.y + kept.amount);
        let chained = offset(2);
        chained.amount.set(kept.amount);
        self.y[5].set(chained.y + tap::<UInt<4>>(&chained, "amount"));
        let held: UInt<4> = Domain::current().asynchronous().scope(|| reg(!self.k));
        held.set(held);
        self.y[6].set(held);
        let words = Memory::<UInt<4>>::new(4);
        words.write(self.at, self.x + self.k);
        self.y[7].set(words.read(self.at));
        let table: [UInt<4>; 4] = wire_with([9, 8, 7, 6]);
        self.y[8].set(table[self.at]);
        self.y[9].set(cat!(self.k[self.at], self.k[0], self.flag, self.bias < 0));
        self.y[10].set((self.bias >> self.at) as UInt<4>);
        self.y[11].set(if self.flag { self.k } else { self.x });
        let rom = Memory::<UInt<4>>::rom([4, 5, 6, 7]);
        self.y[12].set(rom.read(self.at));
        let same_name: UInt<4> = reg_next(self.k, 0);
        rename(same_name, "K");
        self.y[13].set(same_name);
        self.y[14].set(0);
        self.y[15].set(1);
        if self.flag {
            self.y[14].set(2);
            if self.at == 2 {
                self.y[14].set(self.x);
                self.y[15].set(self.k);
            } else if self.at == 1 {
                self.y[15].set(self.x);
            }
        }
        hw_println!("{} {}", self.k, self.bias);
    }
}

/// With `x` at 3, after a cycle in reset and one out of it.
const DEFAULT: [u8; 16] = [4, 5, 3, 3, 3, 3, 15, 3, 9, 1, 15, 3, 4, 0, 0, 1];
/// With `k` at 5, `at` at 2, `flag` high and `bias` at 4.
const OVERRIDDEN: [u8; 16] = [4, 5, 8, 8, 13, 13, 10, 8, 7, 14, 1, 5, 6, 5, 3, 5];

fn digits(values: [u8; 16]) -> String {
    String::from_iter(values.map(|value| format!("{value:x}")))
}

/// Optimised or not, and straight or by way of FIRRTL.
fn circuits() -> Vec<Circuit> {
    let mut read = hdl_firrtl::read(hdl::firrtl(Awkward::new).unwrap().as_bytes(), "awkward.fir").unwrap();
    let (json, start) = read.annotations.unwrap();
    hdl_compiler::annotations::attach_json(&mut read.circuit, &json, start).unwrap();
    let compiled = [elaborate(Awkward::new).unwrap(), read.circuit].map(|circuit| {
        [true, false].map(|optimise| {
            let options = PipelineOptions::default().optimise(optimise);
            Pipeline::with_options(&options).run(circuit.clone()).unwrap().circuit
        })
    });
    compiled.concat()
}

#[test]
fn the_simulator_follows_them() -> hdl::Result<()> {
    for expected in [DEFAULT, OVERRIDDEN] {
        let (mut sim, dut) = Simulator::new(Awkward::new)?;
        if expected == OVERRIDDEN {
            sim.poke((dut.k, dut.at, dut.flag, dut.bias), (5, 2, true, 4));
        }
        sim.poke(dut.x, 3);
        sim.reset();
        sim.step(1);
        sim.expect(dut.y, expected);
    }
    Ok(())
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn the_verilog_follows_them() {
    let pins = String::from_iter((0..16).map(|at| format!(", .y_{at}(y[{}+:4])", 60 - 4 * at)));
    for circuit in circuits() {
        let text = to_verilog(&circuit).unwrap().to_string();
        for (overrides, expected) in [("", DEFAULT), ("#(.K(5), .AT(2), .FLAG(1), .BIAS(4))", OVERRIDDEN)] {
            let printed = icarus(&format!(
                "{text} module bench;
                  reg clock = 0, reset = 1;
                  wire [63:0] y;
                  Awkward {overrides} dut(.clock(clock), .reset(reset), .x(4'd3){pins});
                  initial begin repeat (2) begin #1 clock = 1; #1 clock = 0; reset = 0; end $display(\"%h\", y); end
                endmodule"
            ));
            let said = if expected == DEFAULT { "0 -1" } else { "5 4" };
            assert_eq!(printed, format!("{said}\n{}\n", digits(expected)), "{text}");
        }
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("all.v"), text).unwrap();
        run(&folder, "verilator", &["--lint-only", "all.v"]);
        run(&folder, "yosys", &["-q", "-p", "read_verilog all.v; synth -top Awkward; check -assert"]);
    }
}

#[test]
#[ignore = "needs ghdl"]
fn the_vhdl_follows_them() {
    let signals = "signal clock : std_logic := '0'; signal reset : std_logic := '1'; signal y : unsigned(63 downto 0);";
    let pins = String::from_iter((0..16).map(|at| format!(", y_{at} => y({} downto {})", 63 - 4 * at, 60 - 4 * at)));
    let generics = r#"generic map (K => 4d"5", AT => 2d"2", FLAG => '1', BIAS => 4d"4")"#;
    for circuit in &circuits() {
        let text = to_vhdl(circuit).unwrap();
        for (overrides, expected) in [("", DEFAULT), (generics, OVERRIDDEN)] {
            let body = format!(
                "dut : entity work.Awkward {overrides} port map (clock => clock, reset => reset, x => 4d\"3\"{pins});
                process begin
                  for cycle in 1 to 2 loop
                    wait for 1 ns; clock <= '1'; wait for 1 ns; clock <= '0'; reset <= '0';
                  end loop;
                  report to_hstring(y);
                  wait;
                end process;"
            );
            let printed = ghdl(&text, signals, &body).unwrap_or_else(|error| panic!("{error}\n{}", &*text));
            assert!(printed.contains(&digits(expected).to_uppercase()), "{printed}");
        }
    }
}

#[test]
fn inlining_does_not_excuse_a_value_that_changes() {
    let varying = report(|shell| {
        let offset = Offset::new(1);
        annotate_instance(offset.y, Inline);
        (offset.amount, offset.x).set((shell.a, shell.a));
    });
    assert_eq!(varying.matches("the parameter `amount` is not given a constant").count(), 1, "{varying}");
}

#[module]
struct TwoClocks {
    step: Input<UInt<4>>,
    other: Input<Clock>,
    y: Output<[UInt<4>; 2]>,
}

#[hardware]
impl Module for TwoClocks {
    fn build(&self) {
        parameter(self.step, 1);
        let count = || {
            let (offset, total): (_, UInt<4>) = (Offset::new(0), reg(DontCare));
            (offset.amount, offset.x).set((self.step, total));
            total.set(offset.y ^ self.step);
            total
        };
        self.y.set([count(), Domain::new(self.other).scope(count)]);
    }
}

#[test]
fn it_belongs_to_no_clock() -> hdl::Result<()> {
    assert_eq!(hdl::verilog(TwoClocks::new)?.matches(".AMOUNT(STEP)").count(), 2);
    Ok(())
}

/// Counts, unless it is switched off.
#[module]
struct Optional {
    off: Input<Bool>,
    count: Output<UInt<4>>,
}

#[hardware]
impl Module for Optional {
    fn build(&self) {
        parameter(self.off, true);
        let count: UInt<4> = Domain::current().reset(self.off).scope(|| reg(0));
        count.set(count + 1);
        self.count.set(count);
    }
}

#[test]
fn a_reset_of_the_simulator_leaves_a_parameter_alone() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(Optional::new)?;
    sim.reset();
    sim.step(3);
    sim.expect((dut.off, dut.count), (true, 0));
    Ok(())
}
