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
    let options = hdl::VerilogOptions::default().locators(false);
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
#[path = "../tests/support/replay.rs"]
mod replay;

#[test]
#[ignore = "needs ghdl and iverilog"]
fn the_vhdl_behaves_as_the_verilog() -> hdl::Result<()> {
    replay::agree(&hdl::verilog(Blinky::<6>::new)?, &hdl::vhdl(Blinky::<6>::new)?, 300);
    Ok(())
}

#[cfg(test)]
#[path = "../tests/support/system_verilog.rs"]
mod system;

#[test]
#[ignore = "needs verilator and pyslang"]
fn the_system_verilog_behaves_as_the_verilog() -> hdl::Result<()> {
    system::agree(&hdl::verilog(Blinky::<6>::new)?, &hdl::system_verilog(Blinky::<6>::new)?, 2000);
    Ok(())
}
