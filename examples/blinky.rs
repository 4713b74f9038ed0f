//! The first design for any board.

use hdl::prelude::*;

/// Toggles `led` every `PERIOD` cycles.
#[module]
struct Blinky<const PERIOD: usize> {
    led: Output<Bool>,
}

#[hardware]
impl<const PERIOD: usize> Module for Blinky<PERIOD> {
    fn build(&self) {
        let timer = Counter::<PERIOD>::new();
        timer.enable.set(true);
        let lit = reg(false);
        if timer.wrap {
            lit.set(!lit);
        }
        self.led.set(lit);
    }
}

fn main() -> hdl::Result<()> {
    print!("{}", hdl::verilog(Blinky::<6_000_000>::new)?);
    Ok(())
}

#[test]
fn verilog() -> hdl::Result<()> {
    let options = hdl::OutputOptions::default().locators(false);
    insta::assert_snapshot!(hdl::verilog_with(Blinky::<6_000_000>::new, &options)?);
    Ok(())
}

#[test]
fn the_led_toggles_once_a_period() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(Blinky::<5>::new)?;
    sim.reset();
    for lit in [true, false, true] {
        assert_eq!(sim.step_until(10, |sim| sim.peek(dut.led).to_bool() == lit), 5);
    }
    Ok(())
}

#[test]
fn firrtl() -> hdl::Result<()> {
    insta::assert_snapshot!(hdl::firrtl(Blinky::<6_000_000>::new)?);
    Ok(())
}

#[cfg(test)]
#[path = "../tests/support/languages.rs"]
mod languages;

#[test]
#[ignore = "needs ghdl, iverilog, verilator and pyslang"]
fn every_language_behaves_alike() -> hdl::Result<()> {
    languages::agree(Blinky::<6>::new)
}
