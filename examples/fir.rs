//! A generator: ordinary Rust works out the structure and the widths from run-time parameters.

use hdl::prelude::*;

/// A finite impulse response filter in transposed form, so that no path has more than one adder.
#[module]
struct Fir {
    taps: Param<Vec<i32>>,
    sample_bits: Param<usize>,
    sample: Input<SInt<{ sample_bits }>>,
    /// The weighted sum of this sample and those before it. It cannot overflow.
    filtered: Output<SInt<{ sample_bits + headroom(&taps) }>>,
}

/// The bits that a sum can grow by.
fn headroom(taps: &[i32]) -> usize {
    clog2(taps.iter().map(|tap| tap.unsigned_abs() as usize).sum::<usize>() + 1)
}

#[hardware]
impl Module for Fir {
    fn build(&self) {
        let wide = self.sample as SInt<{ self.filtered.width() }>;
        let products = self.taps.iter().rev().map(|&tap| wide * tap);
        let sum = products.reduce(|earlier, product| {
            let delayed = reg_next(earlier, 0);
            delayed + product
        });
        self.filtered.set(sum.unwrap_or(0.into()));
    }
}

fn low_pass() -> Fir {
    Fir::new(vec![-1, 4, 10, 4, -1], 12)
}

fn main() -> hdl::Result<()> {
    print!("{}", hdl::verilog(low_pass)?);
    Ok(())
}

#[test]
fn verilog() -> hdl::Result<()> {
    let options = hdl::OutputOptions::default().locators(false);
    insta::assert_snapshot!(hdl::verilog_with(low_pass, &options)?);
    Ok(())
}

#[test]
fn it_convolves_without_overflow() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(|| Fir::new(vec![-3, 0, 5, -8], 12))?;
    sim.reset();
    let samples = [1, 0, 0, 0, -2048, 2047, 0, -2048, -2048, 77];
    for (now, &sample) in samples.iter().enumerate() {
        sim.poke(dut.sample, sample);
        let sum: i32 = samples[..=now].iter().rev().zip(&dut.taps).map(|(sample, tap)| sample * tap).sum();
        sim.expect(dut.filtered, sum);
        sim.step(1);
    }
    Ok(())
}

#[test]
fn firrtl() -> hdl::Result<()> {
    insta::assert_snapshot!(hdl::firrtl(low_pass)?);
    Ok(())
}

#[cfg(test)]
#[path = "../tests/support/languages.rs"]
mod languages;

#[test]
#[ignore = "needs ghdl, iverilog, verilator and pyslang"]
fn every_language_behaves_alike() -> hdl::Result<()> {
    languages::agree(low_pass)
}
