//! A newcomer's mistakes that elaboration finds, and what the messages of `compile_errors/fail/habits.rs` say to write.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use hdl::prelude::*;
use insta::assert_snapshot;

use crate::bench::Shell;
use crate::errors::report;

#[module]
struct Mended {
    a: Input<UInt<8>>,
    enable: Input<Bool>,
    marked: Output<UInt<8>>,
    count: Output<UInt<8>>,
    square: Output<UInt<16>>,
    total: Output<UInt<9>>,
    chosen: Output<UInt<8>>,
    stored: Output<UInt<8>>,
    wrap: Output<Bool>,
}

#[hardware]
impl Module for Mended {
    fn build(&self) {
        self.marked.set(cat!(d!("4'0"), self.a.bits(7, 4)));
        if self.a != 0 {
            self.marked[7].set(self.enable);
        }
        let count: UInt<8> = reg(0);
        count.set(count + self.enable as UInt<8>);
        self.count.set(count);
        let timer = Counter::<4>::new();
        timer.enable.set(self.enable);
        self.wrap.set(timer.wrap);
        self.square.set(self.a.widening_mul(self.a));
        self.total.set([self.a, self.a].widening_sum());
        self.chosen.set([self.a, count][self.enable]);
        let words = Memory::<UInt<8>>::new(256);
        words.write(self.a, count);
        self.stored.set(words.read(self.a));
        hw_assert!(count < 10);
    }
}

#[test]
fn what_the_messages_say_to_write_does_what_was_meant() {
    let (mut sim, dut) = Simulator::new(Mended::new).unwrap();
    sim.reset();
    sim.poke((dut.a, dut.enable), (0xc8, true));
    sim.step(3);
    sim.expect((dut.marked, dut.count, dut.square, dut.total), (0x8c, 3, 40_000, 400));
    sim.expect((dut.chosen, dut.stored, dut.wrap), (3, 2, true));
}

#[test]
#[hardware]
fn a_register_that_is_only_assigned() {
    let report = report(|_, _, y| {
        let mut count: UInt<8> = reg(0);
        count = count + 1;
        y.set(count);
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn a_latch_and_an_open_input() {
    let report = report(|a, b, y| {
        let timer = Counter::<4>::new();
        if timer.wrap {
            y.set(cat!(a, b));
        }
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn a_counter_without_a_register() {
    let report = report(|_, _, y| y.set(y + 1));
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn a_signal_read_as_a_rust_number() {
    let report = report(|a, _, y| y.set(a.to_u64() * 2));
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn a_collection_changed_under_a_signal() {
    let report = report(|a, b, y| {
        let (mut candidates, mut best) = (vec![a], None);
        if b > a {
            candidates.push(b);
        }
        match a {
            0 => _ = best.insert(b),
            _ => y.set(0),
        }
        y.set(candidates[candidates.len() - 1] as UInt<8>);
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn collections_still_change_where_no_signal_is_lost() {
    let verilog = hdl::verilog(|| {
        Shell::new(|a, b, y| {
            let (mut terms, mut built) = (vec![a], Vec::new());
            if terms.len() == 1 {
                terms.push(b);
            }
            if b > a {
                built.push("the branch");
                #[rust]
                terms.push(b);
            }
            assert_eq!((terms.len(), built), (3, vec!["the branch"]));
            y.set(terms.widening_sum() as UInt<8>);
        })
    });
    assert!(verilog.is_ok());
}

#[test]
fn a_signal_kept_from_another_module() {
    thread_local!(static KEPT: Cell<Option<UInt<4>>> = const { Cell::new(None) });
    let report = report(|a, b, y| {
        let child = Shell::new(|a, b, y| {
            KEPT.set(Some(a + b));
            y.set(0);
        });
        (child.a, child.b).set((a, b));
        y.set(cat!(KEPT.get().unwrap(), a));
    });
    assert_snapshot!(report);
}

#[test]
fn set_in_a_test_bench() {
    let (_sim, dut) = Simulator::new(Mended::new).unwrap();
    let panic = catch_unwind(AssertUnwindSafe(|| dut.a.set(1))).unwrap_err();
    assert_snapshot!(panic.downcast_ref::<String>().unwrap());
}

#[module]
struct Conveniences {
    a: Input<SInt<4>>,
    b: Input<SInt<4>>,
    extremes: Output<(SInt<4>, SInt<4>, UInt<4>, UInt<4>)>,
    reduced: Output<[Bool; 5]>,
    delayed: Output<Valid<SInt<4>>>,
}

#[hardware]
impl Module for Conveniences {
    fn build(&self) {
        let (a, b) = (self.a, self.b);
        self.extremes.set((a.min(b), a.max(b), a.pack().min(b.pack()), a.pack().max(9)));
        let (bits, none) = (vec![a[0], a[1], b[0]], Vec::<Bool>::new());
        self.reduced.set([bits.all(), bits.any(), bits.parity(), none.all(), none.any()]);
        self.delayed.set(reg_next(Valid { valid: a < b, bits: a }, Valid { valid: false, bits: DontCare }));
    }
}

#[test]
fn extremes_and_reductions_of_lists_agree_with_rust() {
    let (mut sim, dut) = Simulator::new(Conveniences::new).unwrap();
    for (a, b) in (-8..8i32).flat_map(|a| (-8..8i32).map(move |b| (a, b))) {
        sim.poke((dut.a, dut.b), (a, b));
        sim.step(1);
        sim.expect(dut.extremes, (a.min(b), a.max(b), (a & 15).min(b & 15), (a & 15).max(9)));
        let ones = (a & 3).count_ones() + (b & 1).count_ones();
        sim.expect(dut.reduced, [ones == 3, ones > 0, ones % 2 == 1, true, false]);
        sim.expect((dut.delayed.valid, dut.delayed.bits), (a < b, a));
    }
}

#[test]
#[hardware]
fn the_right_side_of_a_comparison_may_get_its_type_later() {
    let five = d!("4'5");
    let is = |other| five == other;
    assert!(is(d!("4'5")).to_bool() && !is(d!("4'6")).to_bool());
}

#[test]
#[hardware]
#[expect(clippy::needless_late_init, clippy::single_element_loop, reason = "these forms are what is tested")]
fn variables_that_are_not_mut_still_take_what_rust_lets_them() {
    let (mut pairs, late) = ([(1, 2), (3, 4)], std::hint::black_box(true));
    for pair in &mut pairs {
        pair.0 = pair.1;
    }
    let signal;
    if late {
        signal = d!("4'1");
    } else {
        signal = d!("4'2");
    }
    let mut signals = [signal; 2];
    let borrowed = signals.each_mut();
    *borrowed[0] = d!("4'7");
    for slot in [&mut signals] {
        slot[1] = d!("4'8");
    }
    let (index, mut turns) = (pairs[0].0 as u8, 0);
    while turns < pairs[1].0 {
        turns += [1, 1, 2][index as usize];
    }
    assert_eq!((pairs, signals.map(|it| it.to_u64()), turns), ([(2, 2), (4, 4)], [7, 8], 4));
}
