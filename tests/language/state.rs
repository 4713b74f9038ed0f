//! Registers, wires and instances, also inside hardware branches.

use std::mem::replace;

use hdl::prelude::*;

use crate::bench::{Bench, Shell, behaves, computes};

#[test]
fn followers_ignore_the_branch_they_are_made_in() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0);
        if b[0] {
            y.set(cat!(reg_next(a, 5), reg_enable(a, b[1], 6)));
        }
    }
    let (mut next, mut enabled) = (5, 6);
    behaves(circuit, |a, b| {
        let now = next << 4 | enabled;
        (next, enabled) = (a, if b & 2 != 0 { a } else { enabled });
        now * (b & 1)
    });
}

#[test]
fn a_branch_guards_the_sets_of_a_register_made_in_it() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0);
        if b[0] {
            let sum: UInt<8> = reg(1);
            sum.set(sum + a as UInt<8>);
            y.set(sum);
        }
    }
    let mut sum = 1;
    behaves(circuit, |a, b| {
        let next = sum + a * (b & 1);
        replace(&mut sum, next) * (b & 1)
    });
}

#[test]
fn a_set_overrides_what_a_register_follows() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let late = reg_next(a, 0);
        if b[0] {
            late.bits(1, 0).set(3);
        }
        y.set(late as UInt<8>);
    }
    let mut late = 0;
    behaves(circuit, |a, b| replace(&mut late, a | (3 * (b & 1))));
}

#[test]
fn a_wire_made_in_a_branch_needs_a_driver_only_there() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(if a > b {
            let gap: UInt<4> = wire();
            if a[0] {
                gap.set(a - b)
            } else {
                gap.set(1)
            }
            gap as UInt<8>
        } else {
            0xFF
        });
    }
    computes(circuit, |a, b| match a & 1 {
        _ if a <= b => 0xFF,
        1 => a - b,
        _ => 1,
    });
}

#[test]
fn an_instance_made_in_a_branch_runs_in_every_cycle() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0xFF);
        if b[0] {
            let timer = Counter::<5>::new();
            timer.enable.set(a[0]);
            y.set(timer.value as UInt<8>);
        }
    }
    let mut count = 0;
    behaves(circuit, |a, b| {
        let next = (count + (a & 1)) % 5;
        replace(&mut count, next) | if b & 1 == 1 { 0 } else { 0xFF }
    });
}

#[test]
fn a_reset_passes_over_the_leaves_that_are_dont_care() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let pair: (UInt<4>, UInt<4>) = reg((9, DontCare));
        if a != 0 {
            pair.set((a, b));
        }
        y.set(pair.pack());
    }
    let mut bench = Bench::new(|| Shell::new(circuit));
    bench.poke("a", 1).poke("b", 2).reset().expect("y", 0x92).step().expect("y", 0x12);
    bench.poke("a", 0).poke("b", 7).reset().expect("y", 0x92).run();
}

#[module]
struct Declared {
    reset: Input<Reset>,
    clock: Input<Clock>,
    count: Output<UInt<2>>,
    late: Output<UInt<2>>,
}

#[hardware]
impl Module for Declared {
    fn build(&self) {
        let timer = Counter::<4>::new();
        timer.enable.set(true);
        self.count.set(timer.value);
        self.late.set(reg_next(timer.value, 3));
    }
}

#[test]
fn declared_clock_and_reset_ports_serve_registers_and_children() {
    let mut bench = Bench::new(Declared::new);
    bench.reset().expect("count", 0).expect("late", 3).step().step().expect("count", 2).expect("late", 1).run();
}
