//! Rust constants and `DontCare` in the fields of struct literals and variants.

use hdl::prelude::*;

use crate::bench::{Bench, Shell, behaves};

#[bundle]
enum Mode {
    Off,
    On,
}

#[bundle]
struct Entry {
    live: Bool,
    mode: Enum<Mode>,
    low: UInt<4>,
    step: SInt<2>,
}

#[bundle]
enum Order {
    Wait(UInt<40>),
    Go { mode: Enum<Mode>, by: Enum<Option<UInt<2>>> },
}

const NINE: u8 = 9;

#[test]
fn constants_take_the_types_of_their_fields() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let entry = if a[0] {
            Entry { live: true, mode: Mode::Off, low: NINE, step: -2 }
        } else {
            Entry { live: false, mode: Mode::On, low: 1 << 2, step: 1 }
        };
        y.set(entry.pack());
    }
    behaves(circuit, |a, _| if a & 1 == 1 { 0b1010_0110 } else { 0b0101_0001 });
}

#[test]
fn constants_take_the_types_of_a_variants_fields() {
    #[hardware]
    fn orders() -> (Enum<Order>, Enum<Order>) {
        (Order::Wait(0xFF_0000_0001), Order::Go { mode: Mode::On, by: None })
    }
    assert_eq!(format!("{:?}", orders()), "(Wait(1095216660481), Go { mode: On, by: None })");
}

#[test]
fn a_reset_passes_over_a_field_that_is_dont_care() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let stage: Valid<UInt<4>> = reg(Valid { valid: false, bits: DontCare });
        if a != 0 {
            stage.set(Valid { valid: true, bits: b });
        }
        y.set(stage.pack() as UInt<8>);
    }
    let mut bench = Bench::new(|| Shell::new(circuit));
    bench.poke("a", 1).poke("b", 2).reset().expect("y", 0x02).step().expect("y", 0x12);
    bench.poke("a", 0).reset().expect("y", 0x02).run();
}

#[test]
fn a_field_that_is_dont_care_needs_no_multiplexer_and_is_zero_to_an_operator() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let none = Valid::<UInt<4>> { valid: false, bits: DontCare };
        let chosen = if a[0] { none } else { Valid { valid: true, bits: b } };
        y.set(cat!(chosen.bits, a & none.bits));
    }
    behaves(circuit, |_, b| b << 4);
}

#[test]
fn a_bench_does_not_compare_a_field_that_is_dont_care() {
    #[hardware]
    fn offer(valid: bool) -> (Bool, Valid<UInt<8>>) {
        (valid, Valid::<UInt<8>> { valid: true, bits: DontCare })
    }
    let (mut sim, dut) = Simulator::new(Queue::<Valid<UInt<8>>, 0>::new).unwrap();
    sim.poke((dut.enq.valid, dut.enq.bits.valid, dut.enq.bits.bits), (true, true, 7));
    sim.expect((dut.deq.valid, dut.deq.bits), offer(true));
}
