//! Everything that `set` drives, and the layout of packed data.

use hdl::prelude::*;

use crate::bench::computes;

#[bundle]
struct Header {
    kind: UInt<2>,
    nothing: UInt<0>,
    lanes: [SInt<2>; 3],
}

#[test]
fn the_last_set_in_force_wins() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(1);
        if a[0] {
            y.set(2);
            if b[0] {
                y.set(3);
            }
        } else if a[1] {
            y.set(4);
        }
        if b == 7 {
            y.set(5);
        }
    }
    computes(circuit, |a, b| match (a & 3, b) {
        (_, 7) => 5,
        (1 | 3, _) => 2 + b % 2,
        (2, _) => 4,
        _ => 1,
    });
}

#[test]
fn overlapping_slices_keep_the_bits_around_them() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0xFF);
        y.bits(5, 2).set(a);
        if b[0] {
            y.bits(7, 1).bits(5, 3).set(b.bits(3, 1));
        }
        y[3].set(false);
    }
    computes(circuit, |a, b| {
        let first = 0xC3 | a << 2;
        (if b & 1 == 1 { first & 0x8F | b >> 1 << 4 } else { first }) & !8
    });
}

#[test]
fn a_chosen_bit_is_driven_only_in_range() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0);
        y.bits(6, 1)[a].set(b[0]);
        cat!(y[0], y[7])[b].set(true);
    }
    computes(circuit, |a, b| (if a < 6 { (b & 1) << (a + 1) } else { 0 }) | i64::from(b == 0) << 7 | i64::from(b == 1));
}

#[test]
fn a_chosen_element_is_driven_only_in_range() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let slots: [UInt<2>; 3] = wire_with([1, 2, 3]);
        slots[a].set(b as UInt<2>);
        y.set(slots.pack() as UInt<8>);
    }
    computes(circuit, |a, b| if a < 3 { 0x39 & !(3 << (2 * a)) | (b & 3) << (2 * a) } else { 0x39 });
}

#[test]
fn a_constant_index_out_of_range_drives_nothing_and_reads_element_0() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let slots: [UInt<4>; 2] = wire_with([a, b]);
        slots[d!("2'2")].set(0);
        slots[0][d!("3'4")].set(true);
        y.set(cat!(slots[d!("2'3")], slots[1]));
    }
    computes(circuit, |a, b| a << 4 | b);
}

#[test]
fn a_narrow_index_reaches_only_the_first_elements() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let slots: [UInt<2>; 4] = wire_with([0; 4]);
        slots[a[0]].set(1);
        slots[a as UInt<0>][1].set(b[0]);
        y.set(slots.pack());
    }
    computes(circuit, |a, b| 1 << (2 * (a & 1)) | (b & 1) << 1);
}

#[test]
fn choices_nest() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let grid: [[UInt<2>; 2]; 2] = wire_with([[0; 2]; 2]);
        grid[a.bits(1, 0)][a.bits(3, 2)][b].set(true);
        y.set(grid.pack());
    }
    computes(circuit, |a, b| if a & 0b1010 == 0 && b < 2 { 1 << (4 * (a & 1) + 2 * (a >> 2) + b) } else { 0 });
}

#[test]
fn tuples_and_concatenations_split_their_value() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (high, middle, low): (UInt<3>, SInt<2>, UInt<3>) = (wire(), wire(), wire());
        cat!(high, cat!(middle, low)).set(cat!(a, b));
        if a == b {
            cat!(high, middle, low).bits(5, 2).set(0b1001);
        }
        (y.bits(2, 0), (y.bits(4, 3), y.bits(7, 5))).set((high, (middle as UInt<2>, low)));
    }
    computes(circuit, |a, b| {
        let all = if a == b { (a << 4 | b) & 0xC3 | 0x24 } else { a << 4 | b };
        all >> 5 | all & 0x18 | (all & 7) << 5
    });
}

#[test]
fn a_field_of_a_chosen_bundle_is_a_sink() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let headers: [Header; 2] = wire_with([Header::unpack(0); 2]);
        headers[a[0]].lanes[a.bits(2, 1)].set(-1);
        headers[b[0]].kind.set(2);
        y.set(headers[1].pack());
    }
    computes(circuit, |a, b| (b & 1) << 7 | if a & 1 == 1 && a & 6 != 6 { 3 << (a & 6) } else { 0 });
}

#[test]
fn unpack_puts_the_first_field_highest_and_element_0_lowest() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let Header { kind, nothing, lanes } = Header::unpack(cat!(a, b));
        y.set(cat!(lanes[0] as SInt<4>, nothing, kind, lanes[2]));
    }
    computes(circuit, |a, b| (b << 62 >> 62) << 4 | a);
}

#[test]
fn dont_care_leaves_the_other_paths_alone() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (low, high): (UInt<4>, UInt<4>) = wire();
        (low, high).set((DontCare, b));
        if a > 3 {
            low.set(a);
        }
        y.set(cat!(high, if a > 3 { low } else { 0 }));
    }
    computes(circuit, |a, b| b << 4 | if a > 3 { a } else { 0 });
}

#[test]
fn zero_bits_need_no_driver() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let nothing: UInt<0> = wire();
        let held: SInt<0> = reg(0);
        let none: [Bool; 0] = wire();
        y.set(cat!(a, nothing, none, b) + held as UInt<8> + (nothing == 0) as UInt<8>);
    }
    computes(circuit, |a, b| (a << 4 | b) + 1);
}
