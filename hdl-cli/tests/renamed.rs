//! The macros find the library under whatever name a manifest gives it.

use other_name::prelude::*;

#[bundle]
struct Pair {
    high: UInt<4>,
    low: UInt<4>,
}

#[module]
struct Swap {
    pair: Input<Pair>,
    swapped: Output<UInt<8>>,
}

#[hardware]
impl Module for Swap {
    fn build(&self) {
        let Pair { high, low } = self.pair;
        self.swapped.set(if high == low { h!("ff") } else { cat!(low, high) });
    }
}

#[test]
fn a_renamed_dependency_works() {
    let (mut sim, dut) = Simulator::new(Swap::new).unwrap();
    sim.poke((dut.pair.high, dut.pair.low), (1, 2));
    sim.expect(dut.swapped, 0x21);
}
