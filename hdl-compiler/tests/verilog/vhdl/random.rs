//! Random modules behave as their Verilog does.

use super::agree;
use crate::generator::Generator;
use crate::random::seeds;

#[test]
#[ignore = "needs ghdl and iverilog"]
fn ghdl_agrees_with_icarus() {
    for seed in seeds(0..2) {
        println!("seed {seed}");
        agree(&Generator::design(seed, (seed % 2) as u32), 16);
    }
}
