//! The report for each mistake that elaboration finds.

use std::cell::Cell;
use std::panic::catch_unwind;

use hdl::prelude::*;
use insta::assert_snapshot;

use crate::bench::{Body, Shell};

pub fn report(body: Body) -> String {
    hdl::verilog(|| Shell::new(body)).unwrap_err().to_string()
}

#[test]
#[hardware]
fn sinks_without_drivers() {
    let report = report(|a, b, y| {
        let idle: UInt<4> = reg(0);
        let [loose, _]: [UInt<4>; 2] = wire();
        let timer = Counter::<4>::new();
        if a > b {
            y.set(cat!(idle + loose, timer.value, timer.value));
        }
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn what_cannot_be_driven() {
    let report = report(|a, b, y| {
        let fifo = Queue::<UInt<4>, 2>::new();
        (fifo.enq, fifo.deq).set((DontCare, DontCare));
        a.set(1);
        fifo.count.set(0);
        (y + 1).set(0);
        d!("4'3").set(b);
        fifo.enq.set(fifo.deq);
        y.set(0);
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn sizes_that_differ() {
    let report = report(|a, b, y| {
        let (width, length) = (5, 3);
        let wide = b as UInt<{ width }>;
        let sum = wide + a;
        y.set(sum * 2);
        let lanes: [Bool; length] = wire();
        lanes.set([true, false]);
        let _: UInt<{ width }> = a;
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn integers_out_of_range() {
    let report = report(|a, b, y| {
        let (large, negative, zero, past) = (16, -1, 0, 4);
        let any: DynUInt = a;
        y.bits(3, 0).set(b + large);
        y.bits(7, 4).set((b << negative) + b / zero);
        y[0].set(any[past] ^ any.bits(past, 0).any() ^ any.bits(0, past).any());
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn integers_without_a_width() {
    let report = report(|a, _, y| {
        y.set(((1u8 << a) > 4) as UInt<8>);
        y[0].set(DynUInt::from(3).parity());
    });
    assert_snapshot!(report);
}

#[bundle]
enum Phase {
    Rising,
    Falling,
}

#[test]
#[hardware]
fn matches_that_miss_values_or_overshoot() {
    let report = report(|a, b, y| {
        match (Enum::<Phase>::unpack(b as UInt<1>), a) {
            (Phase::Rising, _) => y.set(0),
            (Phase::Falling, 0..=11) => y.set(1),
        }
        match a {
            16.. => y.set(2),
            _ => y.set(3),
        }
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn connections_without_a_direction() {
    let report = report(|a, b, y| {
        a.connect(b);
        y.bits(3, 0).connect(y.bits(7, 4));
        let left: Bool = wire();
        let right: Bool = wire();
        left.connect(right);
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn a_loop_through_an_instance() {
    let report = report(|_, _, y| {
        let timer = Counter::<3>::new();
        timer.enable.set(!timer.wrap);
        y.set(0);
    });
    assert_snapshot!(report);
}

#[module]
struct Borrower {
    stranger: Param<UInt<4>>,
    y: Output<UInt<4>>,
}

impl Module for Borrower {
    fn build(&self) {
        self.y.set(self.stranger + 1);
    }
}

thread_local!(static KEPT: Cell<Option<UInt<4>>> = const { Cell::new(None) });

#[test]
#[hardware]
fn signals_out_of_their_place() {
    let keep: Body = |a, _, y| {
        KEPT.set(Some(a));
        y.set(0);
    };
    hdl::verilog(|| Shell::new(keep)).unwrap();
    assert_snapshot!(report(|a, _, y| y.set(cat!(Borrower::new(a).y, KEPT.get().unwrap()))));
}

#[test]
#[hardware]
fn mistakes_that_stop_the_generator() {
    let bodies: [Body; 6] = [
        |a, _, y| y.set(a.to_u64()),
        |_, _, y| y.set(wire::<DynUInt>()),
        |_, _, y| y.set(wire::<Vector<Bool>>().pack()),
        |a, _, y| y.set(a as UInt<{ y.width() - 9 }>),
        |a, _, _| Vec::<Bool>::new()[a].set(true),
        |_, _, _| _ = wire::<[[UInt<65536>; 32]; 32]>(),
    ];
    assert_snapshot!(bodies.map(report).join("\n\n"));
}

#[test]
#[hardware]
fn a_counter_of_nothing() {
    let report = report(|a, _, y| y.set(counter(a[0], 0).1 as UInt<8>));
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn one_register_repeated_in_an_array() {
    let report = report(|a, b, y| {
        let pair: [UInt<4>; 2] = [reg(0); 2];
        pair.set([a, b]);
        y.set(pair.pack());
    });
    assert_snapshot!(report);
}

fn increment(count: &mut u8) {
    *count += 1;
}

macro_rules! leave {
    () => {
        return
    };
}

#[test]
fn effects_that_a_branch_cannot_guard() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let mut count = 0;
        if a[0] {
            increment(&mut count);
        }
        if a[1] {
            leave!();
        }
        y.set(count);
    }
    assert_snapshot!(report(circuit));
}

#[module]
struct Endless {}

impl Module for Endless {
    fn build(&self) {
        Endless::new();
    }
}

#[test]
fn designs_without_one_top() {
    let errors = [
        hdl::verilog(|| ()),
        hdl::verilog(|| (Counter::<2>::new(), Counter::<3>::new())),
        hdl::verilog(|| Counter::<2>::new().enable.set(true)),
        hdl::verilog(Endless::new),
    ];
    assert_snapshot!(errors.map(|it| it.unwrap_err().to_string()).join("\n\n"));
}

#[test]
fn hardware_outside_a_design_panics_with_a_report() {
    assert_snapshot!(catch_unwind(|| wire::<Bool>()).unwrap_err().downcast::<String>().unwrap());
}

#[test]
fn a_thread_elaborates_again_after_a_panic() {
    #[hardware]
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let width = 3;
        if a[0] {
            let _: UInt<{ width }> = Shell::new(|_, _, _| panic!("the generator's own")).y as UInt<3>;
        }
        y.set(0);
    }
    let good = || hdl::verilog(Queue::<UInt<8>, 2>::new).unwrap().to_string();
    let before = good();
    let panic = catch_unwind(|| hdl::verilog(|| Shell::new(circuit))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"the generator's own"));
    assert_eq!(good(), before);
    assert!(catch_unwind(|| wire::<Bool>()).is_err(), "the design that failed is still open");
}
