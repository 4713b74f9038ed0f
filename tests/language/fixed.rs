//! Fixed-point numbers and intervals as a design uses them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use hdl::fixed::{DynInterval, Fixed, Interval};
use hdl::prelude::*;
use insta::assert_snapshot;

use crate::bench::{Shell, behaves, computes};
use crate::errors::report;

type Sample = Fixed<8, 6>;

#[module]
struct Average {
    input: Input<Sample>,
    output: Output<Sample>,
    level: Output<Interval<0, 1, 2>>,
}

#[hardware]
impl Module for Average {
    fn build(&self) {
        let mean: Sample = reg(0.5);
        let next = mean * 0.75 + (self.input >> 2);
        mean.set(next.round(6));
        self.output.set(mean);
        self.level.set(if mean > 1.0 { 1 } else { mean.abs().floor(2).clip(self.level) });
        hw_println!("{mean}");
    }
}

#[test]
fn a_bench_pokes_and_peeks_real_numbers() {
    let (mut sim, dut) = Simulator::new(Average::new).unwrap();
    sim.reset();
    sim.poke(dut.input, -1.75);
    sim.expect((dut.output, dut.level), (0.5, 0.5));
    sim.step(1);
    assert_eq!(sim.peek(dut.output).to_f64(), -0.0625);
    sim.poke(dut.input, 1);
    let exact = sim.peek(dut.output) * 0.75 + 0.25;
    sim.step(1);
    sim.expect(dut.output, exact);
    assert_eq!(sim.printed(), "32/64\n-4/64\n");
}

#[test]
fn a_bench_is_told_of_values_in_their_own_terms() {
    let failure = |act: fn(&mut Simulator, &Average)| {
        let (mut sim, dut) = Simulator::new(Average::new).unwrap();
        *catch_unwind(AssertUnwindSafe(|| act(&mut sim, &dut))).unwrap_err().downcast::<String>().unwrap()
    };
    assert!(failure(|sim, dut| sim.poke(dut.input, 2)).contains("2 does not fit in `Fixed<8, 6>`"));
    assert!(failure(|sim, dut| sim.poke(dut.input, 0.1)).contains("0.1 is not a multiple of 0.015625"));
    assert!(failure(|sim, dut| sim.expect(dut.output, -0.25)).contains("`output` is 0, not -0.25"));
}

#[test]
fn the_verilog_is_integer_arithmetic() {
    let verilog = hdl::verilog(Average::new).unwrap().to_string();
    assert_snapshot!(Vec::from_iter(verilog.lines().map(|line| line.split(" // @").next().unwrap())).join("\n"));
}

#[test]
#[hardware]
fn a_counter_wraps_in_its_range() {
    fn circuit(a: UInt<4>, _: UInt<4>, y: UInt<8>) {
        let hour: Interval<1, 12> = reg(12);
        hour.set((hour + a).wrap(hour));
        y.set(hour.to_uint() as UInt<8>);
    }
    let mut hour = 12;
    behaves(circuit, |a, _| {
        let next = (hour + a - 1) % 12 + 1;
        std::mem::replace(&mut hour, next)
    });
}

#[test]
#[hardware]
fn choices_have_the_range_of_all_their_arms() {
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let small = DynInterval::new(a).clip(Interval::<0, 3>::RANGE);
        let negative = Fixed::<4, 1>::from_bits(b as SInt<4>);
        let chosen = match a {
            0..4 => small,
            4..8 => negative,
            8 => 9,
            _ => [0.25, 5.5][b[0] as UInt<1>],
        };
        let offset = DynInterval::new(if b[1] { 3 } else { 5 });
        assert_eq!((chosen.range(), chosen.point(), offset.range()), (-4.0..=9.0, 2, 3.0..=5.0));
        let other = if a[3] { small } else { Interval::<-2, 0>::from(-2) };
        assert_eq!(other.range(), -2.0..=3.0);
        y.set(((chosen << 2) + offset).to_sint() as UInt<8>);
    }
    computes(circuit, |a, b| {
        let chosen = [(a < 4, a * 4), (a < 8, (b - (b & 8) * 2) * 2), (a == 8, 36), (b & 1 == 0, 1), (true, 22)];
        chosen.iter().find(|it| it.0).unwrap().1 + [5, 3][b as usize >> 1 & 1]
    });
}

#[test]
#[hardware]
fn registers_wires_and_generic_code_keep_a_range() {
    fn copied<T: Data>(value: T) -> T {
        let copy: T = wire();
        copy.set(value);
        copy
    }
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let difference = copied(reg_next((DynInterval::new(a) - b) >> 1, 0));
        assert_eq!((difference.range(), difference.width()), (-7.5..=7.5, 5));
        y.set((2 * difference).round(0).to_sint() as UInt<8>);
    }
    let mut before = 0;
    behaves(circuit, |a, b| std::mem::replace(&mut before, a - b));
}

#[test]
#[hardware]
fn an_index_reads_and_drives_fixed_point_elements() {
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let slots: [Fixed<8, 2>; 2] = reg([1.5, -2.0]);
        slots[a.bits(0, 0)].set(DynInterval::new(b) >> 1);
        y.set(slots[a.bits(1, 1)].pack());
    }
    let mut slots = [6, -8];
    behaves(circuit, |a, b| {
        let read = slots[a as usize >> 1 & 1];
        slots[a as usize & 1] = b * 2;
        read
    });
}

#[test]
#[hardware]
fn a_sum_takes_only_the_bits_of_its_range() {
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let ones: DynInterval = (0..6).map(|bit| cat!(a, b).bits(bit, bit)).sum();
        assert_eq!((ones.range(), ones.width()), (0.0..=6.0, 3));
        y.set(ones.to_uint() as UInt<8>);
    }
    computes(circuit, |a, b| ((a << 4 | b) & 63).count_ones().into());
}

#[test]
fn every_f64_converts_exactly() {
    for value in [0.0, 0.1, -1.0 / 3.0, 1e300, -2f64.powi(63), f64::MAX, f64::MIN_POSITIVE, 5e-324] {
        assert_eq!(DynInterval::from(value).to_f64(), value);
    }
    let rounded = [0.124, 0.125, -0.125, -0.126].map(|value| Fixed::<4, 2>::from_f64(value).to_f64());
    assert_eq!(rounded, [0.0, 0.25, 0.0, -0.25]);
}

#[test]
fn a_type_is_as_wide_as_its_signals() {
    fn widths<T: Data>() -> (usize, usize) {
        (T::WIDTH, T::unpack(0).width())
    }
    assert_eq!([widths::<Interval<0, 0, 3>>(), widths::<Fixed<0, 2>>()], [(0, 0); 2]);
    assert_eq!([widths::<Interval<-4, 3>>(), widths::<Interval<0, 7>>(), widths::<Interval<-1, 0, 2>>()], [(3, 3); 3]);
    assert_eq!([widths::<Interval<-5, 3>>(), widths::<Interval<-4, 4>>(), widths::<Interval<0, 1, 3>>()], [(4, 4); 3]);
    assert_eq!(widths::<Interval<5, 9>>(), (4, 4));
    assert_eq!(widths::<Interval<{ i64::MIN }, { i64::MAX }, 2>>(), (66, 66));
}

#[test]
#[hardware]
fn modules_are_named_for_their_formats() {
    let body = |a: UInt<4>, b: UInt<4>, y: UInt<8>| {
        let (coarse, fine) = (Queue::<Interval<-1, 1, 1>, 1>::new(), Queue::<Fixed<4, 3>, 1>::new());
        (coarse.enq.valid, coarse.deq.ready, fine.enq.valid, fine.deq.ready).set((b[0], b[1], b[2], b[3]));
        (coarse.enq.bits, fine.enq.bits).set((DynInterval::new(a).clip(0..=1), Fixed::<4, 3>::unpack(a)));
        y.set(cat!(coarse.deq.bits, fine.deq.bits) as UInt<8>);
    };
    let verilog = hdl::verilog(|| Shell::new(body)).unwrap().to_string();
    assert!(verilog.contains("Queue_Intervalminus1_1_1_1") && verilog.contains("Queue_Fixed4_3_1"), "{verilog}");
}

#[test]
#[hardware]
fn nothing_is_lost_silently() {
    let report = report(|a, b, y| {
        let (x, digit): (Fixed<4, 2>, Interval<0, 9>) = (wire_with(0.1), wire_with(10));
        x.set(x + x);
        x.set(x * x);
        x.set((x * x).clip(x));
        digit.set(1 << a);
        digit.set(if b[0] { 1 } else { 12 });
        digit.fit::<Interval<0, 15>>().set(15);
        y.set((x * f64::NAN).pack());
        y.set(x.to_sint() as UInt<8>);
        y.set((digit - 1).to_uint() as UInt<8>);
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn ranges_and_amounts_that_make_no_sense() {
    let report = report(|a, b, y| {
        let x = DynInterval::new(a);
        let _ = [x.clip(0.25..=0.75), x.squeeze(20..30), x.floor(usize::MAX), x << -1, x >> (b as UInt<32>)];
        let _ = Fixed::<4, 2>::from_f64(1.9);
        y.set(wire::<DynInterval>().pack());
    });
    assert_snapshot!(report);
}

#[test]
#[hardware]
fn a_memory_aligns_what_is_written() {
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let slots = Memory::<Fixed<8, 3>>::new(16);
        slots.write(a, (DynInterval::new(b) - 8) >> 1);
        y.set((slots.read(a) * 8).round(0).to_sint() as UInt<8>);
    }
    let mut bench = crate::bench::Bench::new(|| Shell::new(circuit));
    bench.poke("a", 2).poke("b", 3).step().expect("y", -20 & 0xFF).run();
}

#[bundle]
enum Command {
    Idle,
    Move(Fixed<6, 2>),
}

#[test]
#[hardware]
fn a_payload_keeps_its_binary_point() {
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let command: Enum<Command> = wire();
        command.set(if b[0] { Command::Move((DynInterval::new(a) * -0.5).fit()) } else { Command::Idle });
        let distance = match command {
            Command::Move(by) => by.abs(),
            Command::Idle => 0.25,
        };
        y.set((distance << 2).to_uint() as UInt<8>);
    }
    computes(circuit, |a, b| if b & 1 == 1 { a * 2 } else { 1 });
}
