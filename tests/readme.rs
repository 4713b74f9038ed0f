//! The README shows what its design really gives.

use hdl::prelude::*;

#[module]
struct Pwm<const N: usize> {
    duty: Input<UInt<N>>,
    out: Output<Bool>,
}

#[hardware]
impl<const N: usize> Module for Pwm<N> {
    fn build(&self) {
        let phase: UInt<N> = reg(0);
        phase.set(phase + 1);
        self.out.set(phase < self.duty);
    }
}

fn block(language: &str) -> &'static str {
    let (_, rest) = include_str!("../README.md").split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

#[test]
fn the_verilog_is_that_of_the_design() {
    let (design, _) = block("rust").split_once("fn main").unwrap();
    assert!(include_str!("readme.rs").contains(design));
    let verilog = hdl::verilog_with(Pwm::<8>::new, &hdl::OutputOptions::default().locators(false)).unwrap();
    assert_eq!(&*verilog, block("verilog"));
}
