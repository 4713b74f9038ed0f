//! What the text looks like.

use super::{agree, vhdl};
use crate::readability::{earlier_values, expressions, gcd, hierarchy, state_machine};
use crate::sharing::patterns;

#[test]
fn it_reads_as_a_person_would_write_it() {
    let designs = [gcd(), state_machine(), expressions(), hierarchy(), patterns()];
    insta::assert_snapshot!(Vec::from_iter(designs.iter().map(vhdl)).join("\n"));
}

#[test]
#[ignore = "needs ghdl and iverilog"]
fn the_snapshots_agree_with_the_verilog() {
    for design in [state_machine(), earlier_values(), expressions(), hierarchy(), patterns()] {
        agree(&design, 60);
    }
}
