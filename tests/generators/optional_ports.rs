use hdl::prelude::*;

use crate::support::verilog;

#[module]
struct Adder {
    width: Param<usize>,
    #[default(false)]
    chained: Param<bool>,
    #[present_if(chained)]
    carry_in: Option<Input<Bool>>,
    a: Input<UInt<{ width }>>,
    b: Input<UInt<{ width }>>,
    #[present_if(chained && width > 1)]
    #[rename("wide")]
    exact: Option<Output<UInt<{ width + 1 }>>>,
    sum: Output<UInt<{ width }>>,
}

#[hardware]
impl Module for Adder {
    fn build(&self) {
        let carry = self.carry_in.unwrap_or(false.into());
        let total = self.a.widening_add(self.b) + carry as UInt<{ self.width + 1 }>;
        self.sum.set(total as UInt<{ self.width }>);
        if let Some(exact) = self.exact {
            exact.set(total);
        }
    }
}

#[module]
struct Both {
    a: Input<UInt<4>>,
    plain: Output<UInt<4>>,
    chained: Output<UInt<5>>,
}

#[hardware]
impl Module for Both {
    fn build(&self) {
        let (plain, chained) = (Adder::new(4), Adder::builder(4).chained(true).instantiate());
        assert!(plain.carry_in.is_none() && plain.exact.is_none());
        [plain.a, plain.b, chained.a, chained.b].set([self.a; 4]);
        chained.carry_in.unwrap().set(true);
        self.plain.set(plain.sum);
        self.chained.set(chained.exact.unwrap());
    }
}

#[test]
fn a_port_is_there_only_if_its_condition_holds() {
    let (plain, chained) = (verilog(|| Adder::new(4)), verilog(|| Adder::builder(4).chained(true).instantiate()));
    assert!(!plain.contains("carry_in") && !plain.contains("wide"), "{plain}");
    assert!(chained.contains("carry_in") && chained.contains("[4:0] wide"), "{chained}");
}

#[test]
fn instances_with_and_without_it_stand_side_by_side() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(Both::new)?;
    sim.poke(dut.a, 9);
    sim.expect((dut.plain, dut.chained), (2, 19));
    Ok(())
}

#[test]
fn a_bench_reaches_it() -> hdl::Result<()> {
    let (mut sim, dut) = Simulator::new(|| Adder::builder(4).chained(true).instantiate())?;
    sim.poke((dut.a, dut.b, dut.carry_in.unwrap()), (15, 3, true));
    sim.expect((dut.sum, dut.exact.unwrap()), (3, 19));
    Ok(())
}

#[test]
fn one_that_is_there_must_be_driven() {
    let report = crate::support::report(|shell| {
        let adder = Adder::builder(4).chained(true).instantiate();
        [adder.a, adder.b].set([shell.a; 2]);
    });
    assert!(report.contains("`adder.carry_in` is "), "{report}");
}
