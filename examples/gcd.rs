//! Registers, a hardware `if`, and a width that is a flag: `cargo run --example gcd -- --width 12`.

use hdl::prelude::*;

/// Euclid's algorithm: takes the smaller number from the larger until one is 0.
#[module]
struct Gcd {
    /// The number of bits in each operand.
    #[default(16)]
    width: Param<usize>,
    /// Taken while no other pair is being worked on.
    operands: Input<Decoupled<[UInt<{ width }>; 2]>>,
    /// Their greatest common divisor, for one cycle.
    divisor: Output<Valid<UInt<{ width }>>>,
}

#[hardware]
impl Module for Gcd {
    fn build(&self) {
        let busy = reg(false);
        let a: UInt<{ self.width }> = reg(DontCare);
        let b: UInt<{ self.width }> = reg(DontCare);
        let done = busy && (a == 0 || b == 0);

        if self.operands.fire() {
            [a, b].set(self.operands.bits);
            busy.set(true);
        } else if done {
            busy.set(false);
        } else if a > b {
            a.set(a - b);
        } else {
            b.set(b - a);
        }

        self.operands.ready.set(!busy);
        self.divisor.set(Valid { valid: done, bits: a | b });
    }
}

fn main() -> std::process::ExitCode {
    hdl::main::<Gcd>()
}

#[test]
fn verilog() -> hdl::Result<()> {
    insta::assert_snapshot!(hdl::verilog(Gcd::new)?);
    Ok(())
}

#[test]
fn it_finds_the_greatest_common_divisor() -> hdl::Result<()> {
    let top = hdl::configure::<Gcd>(["--width", "12"])?;
    let (mut sim, dut) = Simulator::with_options(top, &SimOptions::default().random_state(true))?;
    sim.reset();
    for (a, b, divisor) in [(48, 18, 6), (17, 5, 1), (0, 9, 9), (1000, 0, 1000), (0, 0, 0)] {
        sim.expect(dut.operands.ready, true);
        sim.poke((dut.operands.valid, dut.operands.bits), (true, [a, b]));
        sim.step(1);
        sim.poke(dut.operands.valid, false);
        sim.step_until(100, |sim| sim.peek(dut.divisor.valid).to_bool());
        sim.expect(dut.divisor.bits, divisor);
        sim.step(1);
    }
    Ok(())
}

#[test]
fn firrtl() -> hdl::Result<()> {
    insta::assert_snapshot!(hdl::firrtl(Gcd::new)?);
    Ok(())
}

#[cfg(test)]
#[path = "../tests/support/languages.rs"]
mod languages;

#[test]
#[ignore = "needs ghdl, iverilog, verilator and pyslang"]
fn every_language_behaves_alike() -> hdl::Result<()> {
    languages::agree(Gcd::new)
}
