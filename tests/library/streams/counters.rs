use fastrand::Rng;
use hdl::prelude::*;

use crate::bench::{Bench, Shell, behaves};

const CYCLES: usize = 300;

fn counters<const N: usize>() {
    let (mut bench, mut random, mut count) = (Bench::new(Counter::<N>::new), Rng::with_seed(1), 0);
    bench.reset();
    for _ in 0..CYCLES {
        let enable = random.bool();
        bench.poke("enable", enable).expect("wrap", enable && count == N - 1);
        if N > 1 {
            bench.expect("value", count);
        }
        bench.step();
        count = (count + usize::from(enable)) % N;
    }
    bench.run();
}

#[test]
fn counters_wrap() {
    [counters::<1>, counters::<2>, counters::<3>, counters::<5>, counters::<8>].iter().for_each(|check| check());
}

#[test]
fn a_counter_made_in_a_branch_counts_in_every_cycle() {
    #[hardware]
    fn circuit(a: UInt<4>, b: UInt<4>, y: UInt<8>) {
        y.set(0);
        if b[0] {
            let (value, wrap) = counter(a[0], 6);
            y.set(cat!(wrap, value as UInt<7>));
        }
    }
    let mut count = 0;
    behaves(circuit, |a, b| {
        let now = i64::from(count == 5 && a & 1 == 1) << 7 | count;
        count = (count + (a & 1)) % 6;
        now * (b & 1)
    });
}

#[test]
fn a_counter_of_no_values_is_an_error_on_the_line_that_makes_it() {
    let (line, circuit) = (line!(), |_, _, y: UInt<8>| y.bits(0, 0).set(Counter::<0>::new().wrap.pack()));
    let error = hdl::verilog(|| Shell::new(circuit)).unwrap_err().to_string();
    assert!(error.contains("a counter of 0 values") && error.contains(&format!("{}:{line}:", file!())), "{error}");
}
