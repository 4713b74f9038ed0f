//! Widths and lengths that are chosen when the generator runs, and the modules that differ by them.

use hdl::prelude::*;

use crate::bench::{behaves, computes};

/// `value` a cycle later, or at once in the first cycle.
#[hardware]
fn through<T: Data>(enq: Decoupled<T>, deq: Decoupled<T>, value: T) -> T {
    (enq.valid, enq.bits, deq.ready).set((true, value, true));
    if deq.valid { deq.bits } else { value }
}

#[hardware]
fn delayed<T: Data>(value: T) -> T {
    let enq: Decoupled<T> = wire();
    through(enq, queue(enq, 3), value)
}

fn a_cycle_late() -> impl FnMut(i64, i64) -> i64 {
    let mut last = None;
    move |a, b| last.replace(a << 4 | b).unwrap_or(a << 4 | b)
}

#[test]
fn instances_of_one_generic_module_keep_their_own_widths() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        for (high, low) in [(2, 0), (7, 3)] {
            let width = high - low + 1;
            let fifo = Queue::<UInt<{ width }>, 4>::new();
            y.bits(high, low).set(through(fifo.enq, fifo.deq, cat!(a, b).bits(high, low).fit()));
        }
    }
    behaves(circuit, a_cycle_late());
}

#[test]
fn nested_lengths_pass_through_generic_code() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (rows, columns, width) = (1, 4, 2);
        let grid: [[UInt<{ width }>; columns]; rows] = wire();
        grid.pack().set(cat!(a, b));
        y.set(delayed(grid).pack());
    }
    behaves(circuit, a_cycle_late());
}

#[test]
fn two_widths_in_one_type_pass_through_generic_code() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let (high, low) = (3, 5);
        let pair: (UInt<{ high }>, UInt<{ low }>) = wire();
        pair.pack().set(cat!(a, b));
        y.set(delayed(pair).pack());
    }
    behaves(circuit, a_cycle_late());
}

/// Its `Debug` hides what tells two of them apart.
struct Secret(u8);

impl std::fmt::Debug for Secret {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Secret")
    }
}

#[module]
struct Offset {
    secret: Param<Secret>,
    y: Output<UInt<2>>,
}

#[module]
struct WidthOf {
    constant: Param<DynUInt>,
    y: Output<UInt<2>>,
}

#[module]
struct Pick<const N: usize> {
    values: Param<Vec<u8>>,
    y: Output<UInt<2>>,
}

impl Module for Offset {
    fn build(&self) {
        self.y.set(self.secret.0);
    }
}

impl Module for WidthOf {
    fn build(&self) {
        self.y.set(self.constant.width());
    }
}

impl<const N: usize> Module for Pick<N> {
    fn build(&self) {
        self.y.set(self.values[N]);
    }
}

#[test]
fn instances_share_a_definition_only_if_their_parameters_are_equal() {
    #[hardware]
    fn alike_in_print(_: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let (narrow, wide) = (WidthOf::new(d!("1'1").fit()), WidthOf::new(d!("3'1").fit()));
        y.set(cat!(Offset::new(Secret(1)).y, Offset::new(Secret(2)).y, narrow.y, wide.y));
    }
    computes(alike_in_print, |_, _| 0b01_10_01_11);

    #[hardware]
    fn plain(_: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let [first, second, third] = [vec![1, 2], vec![3, 2], vec![1, 2]].map(|values| Pick::<0>::new(values).y);
        y.set(cat!(first, second, third, Pick::<1>::new(vec![1, 2]).y));
    }
    computes(plain, |_, _| 0b01_11_01_10);
}
