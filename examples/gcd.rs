//! Registers, a hardware `if`, and a width as a generic.

use hdl::prelude::*;

/// Euclid's algorithm: takes the smaller number from the larger until one is 0.
#[module]
struct Gcd<const N: usize> {
    /// Taken while no other pair is being worked on.
    operands: Input<Decoupled<[UInt<N>; 2]>>,
    /// Their greatest common divisor, for one cycle.
    divisor: Output<Valid<UInt<N>>>,
}

#[hardware]
impl<const N: usize> Module for Gcd<N> {
    fn build(&self) {
        let busy = reg(false);
        let a: UInt<N> = reg(DontCare);
        let b: UInt<N> = reg(DontCare);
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

fn main() -> hdl::Result<()> {
    print!("{}", hdl::verilog(Gcd::<16>::new)?);
    Ok(())
}

#[test]
fn verilog() -> hdl::Result<()> {
    insta::assert_snapshot!(hdl::verilog(Gcd::<16>::new)?);
    Ok(())
}

#[test]
fn it_finds_the_greatest_common_divisor() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::with_options(Gcd::<16>::new, &SimOptions::default().random_state(true))?;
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
    insta::assert_snapshot!(hdl::firrtl(Gcd::<16>::new)?);
    Ok(())
}
