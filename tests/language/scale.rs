//! Designs that are long, wide or deep, on a test thread's stack.

use hdl::prelude::*;
use num_bigint::BigInt;

use crate::bench::{Bench, Body, Shell};

const STEPS: usize = 100_000;

fn gives(body: Body, a: u8, b: u8, y: usize) {
    Bench::new(|| Shell::new(body)).poke("a", a).poke("b", b).reset().expect("y", y % 256).run();
}

#[test]
#[hardware]
fn a_long_sum_without_names() {
    gives(|a, b, y| y.set((0..STEPS).fold(a as UInt<8>, |sum, _| sum + b as UInt<8>)), 3, 7, 3 + 7 * STEPS);
}

#[test]
fn a_long_sum_with_a_let_for_each_step() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let mut sum = a as UInt<8>;
        for _ in 0..STEPS {
            let next = sum + b as UInt<8>;
            sum = next;
        }
        y.set(sum);
    }
    gives(circuit, 3, 7, 3 + 7 * STEPS);
}

#[test]
fn ten_thousand_ifs() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0);
        for code in 0..10_000 {
            if cat!(a, b, a, b) == code {
                y.set(code % 251);
            }
        }
    }
    gives(circuit, 1, 2, 0x1212 % 251);
}

#[test]
fn a_let_over_a_long_vector_in_a_loop() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        let length = 10_000;
        let lanes: [UInt<4>; length] = wire();
        lanes[0].set(a);
        for index in 1..length {
            let all = lanes;
            let previous = all[index - 1];
            all[index].set(previous + b);
        }
        y.set(lanes[length - 1] as UInt<8>);
    }
    gives(circuit, 3, 7, (3 + 7 * 9_999) % 16);
}

#[module]
struct Wide {
    a: Input<UInt<16>>,
    parity: Output<Bool>,
    top: Output<UInt<16>>,
    reversed: Output<UInt<65536>>,
}

#[hardware]
impl Module for Wide {
    fn build(&self) {
        let below = (d!("65536'1") << self.a) - 1;
        self.parity.set(below.parity());
        self.top.set((below ^ !d!("65536'5")).bits(65535, 65520));
        for low in (0..65536).step_by(256) {
            self.reversed.bits(low + 255, low).set(below.bits(65535 - low, 65280 - low));
        }
    }
}

#[test]
fn values_of_65536_bits() {
    let mut bench = Bench::new(Wide::new);
    bench.poke("a", 65523).expect("parity", 1).expect("top", 0xFFF8);
    bench.expect("reversed", (BigInt::from(-1) << 256) + (BigInt::from(1) << 243) - 1).run();
}

#[test]
fn a_queue_of_depth_1024_fills_and_drains() {
    let mut bench = Bench::new(Queue::<UInt<16>, 1024>::new);
    bench.poke("enq_valid", 1).poke("deq_ready", 0).reset();
    for item in 0..1024 {
        bench.poke("enq_bits", item).step();
    }
    bench.expect("count", 1024).expect("enq_ready", 0).poke("enq_valid", 0).poke("deq_ready", 1);
    for item in 0..1024 {
        bench.expect("deq_bits", item).step();
    }
    bench.expect("deq_valid", 0).run();
}

#[module]
struct Nest {
    levels: Param<usize>,
    a: Input<UInt<16>>,
    y: Output<UInt<16>>,
}

#[hardware]
impl Module for Nest {
    fn build(&self) {
        self.y.set(self.a);
        if self.levels > 0 {
            let inner = Nest::new(self.levels - 1);
            inner.a.set(self.a + 1);
            self.y.set(inner.y);
        }
    }
}

#[test]
fn modules_nest_250_deep() {
    Bench::new(|| Nest::new(250)).poke("a", 5).expect("y", 255).run();
}
