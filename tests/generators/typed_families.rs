//! A family in SystemVerilog, whose variants have structs and enums for ports.

use hdl::prelude::*;
use hdl::{Family, OutputOptions};

use crate::system_verilog::{lint, simulate};

#[bundle]
enum Pace {
    Slow,
    Quick,
    Still,
}

#[module]
struct Adder<const N: usize> {
    step: Input<UInt<4>>,
    pace: Input<Enum<Pace>>,
    given: Input<Valid<UInt<N>>>,
    sum: Output<Valid<UInt<N>>>,
}

#[hardware]
impl<const N: usize> Module for Adder<N> {
    fn build(&self) {
        parameter(self.step, 1);
        let step: UInt<N> = if self.pace == Pace::Quick { self.step as UInt<N> } else { 0 };
        self.sum.set(Valid { valid: self.given.valid, bits: self.given.bits + step });
    }
}

fn adders() -> hdl::SystemVerilog {
    let family = Family::new(["N"]).variant([8], Adder::<8>::new).variant([4], Adder::<4>::new);
    family.system_verilog_with(&OutputOptions::default().locators(false)).unwrap()
}

#[test]
fn a_port_keeps_its_type_where_the_variants_agree_on_it() {
    insta::assert_snapshot!(adders().units().next_back().unwrap().1);
}

#[test]
#[ignore = "needs verilator and pyslang"]
fn tools_choose_a_variant_and_stop_at_any_other_value() {
    lint(&adders(), "");
    let bench = |size: u8| {
        format!(
            "{}module bench;
               wire [8:0] eight;
               wire [4:0] four;
               Adder plain(.pace(Adder_pkg::Pace_Quick), .given(9'h1fe), .sum(eight));
               Adder #(.N({size}), .STEP(5)) other(.pace(Adder_pkg::Pace_Quick), .given(5'h0e), .sum(four));
               initial begin #1 $display(\"%h %h\", eight, four); $finish; end
             endmodule\n",
            adders()
        )
    };
    assert_eq!(simulate(&bench(4), "").unwrap().lines().next(), Some("1ff 03"));
    let errors = simulate(&bench(5), "-Werror-USERFATAL").unwrap_err();
    assert!(errors.contains("Adder exists only where N is 8 or N is 4"), "{errors}");
}
