//! Faults that other tools have shipped, each with its right value.

use hdl::prelude::*;

use crate::bench::{Bench, computes};

fn signed(nibble: i64) -> i64 {
    nibble << 60 >> 60
}

#[test]
fn signed_division_stays_signed_inside_an_unsigned_sum() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (dividend, divisor) = (a as SInt<4>, (b | 1) as SInt<4>);
        y.set(cat!(a + (dividend / divisor) as UInt<4>, a + (dividend % divisor) as UInt<4>));
    }
    computes(circuit, |a, b| (a + signed(a) / signed(b | 1)) << 4 | (a + signed(a) % signed(b | 1)) & 15);
}

#[test]
fn a_sum_wraps_inside_an_index() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let table = Vec::from_iter((0..16).map(|entry| entry * 3 + 1));
        y.set(table[a + 1]);
    }
    computes(circuit, |a, _| (a + 1) % 16 * 3 + 1);
}

#[test]
fn an_inverted_bit_is_widened_after_it_is_inverted() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set((a as UInt<1>).widening_add(!(b as UInt<1>)) as UInt<8>);
    }
    computes(circuit, |a, b| (a & 1) + (!b & 1));
}

#[test]
fn a_concatenation_can_be_negated_as_signed() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(-(cat!(a, b) as SInt<8>) as UInt<8>);
    }
    computes(circuit, |a, b| -(a << 4 | b));
}

#[test]
fn a_shift_amount_is_not_taken_modulo_the_word() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let amount = (b as UInt<8>) << 5;
        y.set(cat!(a >> amount, (a as SInt<4>) >> amount));
    }
    computes(circuit, |a, b| if b & 7 == 0 { a << 4 | a } else { signed(a) >> 4 & 15 });
}

#[test]
fn literals_and_whole_widths_can_be_shifted() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(cat!((a >> 4) | (h!("8'a5") >> b).bits(4, 1), ((a as SInt<4>) >> 9) ^ (sd!("4'-3") >> b)));
    }
    computes(circuit, |a, b| (0xA5 >> b >> 1) << 4 | (signed(a) >> 9 ^ -3 >> b) & 15);
}

#[test]
fn zero_bits_reduce_to_1_0_0() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let nothing = a as UInt<0>;
        y.set(cat!(nothing.all(), nothing, nothing.any(), nothing.parity()) as UInt<8>);
    }
    computes(circuit, |_, _| 0b100);
}

#[test]
fn a_one_hot_output_is_low_above_what_the_input_reaches() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        y.set(1 << a.bits(1, 0));
    }
    computes(circuit, |a, _| 1 << (a & 3));
}

#[test]
fn a_wide_or_with_minus_one_negates_to_one() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let negated = -(a as SInt<69> | sd!("16'-1") as SInt<69>);
        y.set((negated == 1) as UInt<8>);
    }
    computes(circuit, |_, _| 1);
}

#[test]
fn constant_division_truncates_toward_zero() {
    assert_eq!(((sd!("8'-5") / 2i8).to_i64(), (sd!("8'-5") % 2i8).to_i64()), (-2, -1));
}

#[bundle]
struct Awkward {
    b: UInt<4>,
    repeat: UInt<4>,
}

#[module]
struct Clash {
    a: Input<Awkward>,
    a_b: Input<UInt<4>>,
    repeat: Output<UInt<8>>,
}

#[hardware]
impl Module for Clash {
    fn build(&self) {
        self.repeat.set(cat!(self.a.b - self.a.repeat, self.a_b));
    }
}

#[test]
fn colliding_port_names_stay_apart_at_an_instance() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let clash = Clash::new();
        (clash.a.b, clash.a.repeat, clash.a_b).set((a, 1, b));
        y.set(clash.repeat);
    }
    computes(circuit, |a, b| (a - 1) << 4 | b);
}

#[test]
fn a_queue_of_depth_1_counts_its_item() {
    let mut bench = Bench::new(Queue::<UInt<8>, 1>::new);
    bench.poke("enq_valid", 1).poke("enq_bits", 7).poke("deq_ready", 0).reset();
    bench.expect("count", 0).step().expect("count", 1).run();
}
