//! Random interval arithmetic against a model. The values are small enough for `f64` to be exact.

use std::cell::RefCell;

use fastrand::Rng;
use hdl::fixed::{DynInterval, Fixed, Interval};
use hdl::prelude::*;
use num_bigint::BigInt;

use crate::bench::Bench;

const RESULTS: usize = 40;
const STIMULI: usize = 48;

/// A signal, and what the model gives it: its fraction bits, and its value under each stimulus.
#[derive(Clone)]
struct Term {
    signal: DynInterval,
    point: usize,
    values: Vec<f64>,
}

fn step(point: usize) -> f64 {
    0.5f64.powi(point as i32)
}

/// The bits of `a`, `b`, `c` and `amount`. The first 16 are the corners.
fn stimuli(seed: u64) -> Vec<[i64; 4]> {
    let mut random = Rng::with_seed(seed);
    let stimulus = |index: usize| {
        let ends = [(-10, 18), (2, 11), (-16, 15), (0, 3)];
        std::array::from_fn(|input| match ends[input] {
            (least, greatest) if index < 16 => [least, greatest][index >> input & 1],
            (least, greatest) => random.i64(least..=greatest),
        })
    };
    (0..STIMULI).map(stimulus).collect()
}

#[hardware]
fn either(amount: UInt<2>, x: DynInterval, y: DynInterval) -> DynInterval {
    if amount[0] { x } else { y }
}

#[hardware]
fn compared(x: DynInterval, y: DynInterval) -> DynInterval {
    if x < y {
        -1
    } else if x == y {
        0
    } else {
        DynInterval::new(2)
    }
}

fn random_term(random: &mut Rng, x: &Term, y: &Term, amount: UInt<2>, amounts: &[f64]) -> Term {
    let term = |signal, point, model: &dyn Fn(f64, f64, f64) -> f64| {
        let values = (0..STIMULI).map(|at| model(x.values[at], y.values[at], amounts[at])).collect();
        Term { signal, point, values }
    };
    let (a, b, finest, n) = (x.signal, y.signal, x.point.max(y.point), random.usize(0..5));
    let floor = |value: f64, point| (value / step(point)).floor() * step(point);
    let low = random.i32(-20..20) as f64 * step(x.point);
    let high = low + random.i32(0..40) as f64 * step(x.point);
    let wrapped = |value: f64, low: f64, end: f64| (value - low).rem_euclid(end - low) + low;
    match random.usize(0..23) {
        0 => term(a + b, finest, &|a, b, _| a + b),
        1 => term(a - b, finest, &|a, b, _| a - b),
        2 => term(a * b, x.point + y.point, &|a, b, _| a * b),
        3 => term(-a, x.point, &|a, _, _| -a),
        4 => term(a.abs(), x.point, &|a, _, _| a.abs()),
        5 => term(a.min(b), finest, &|a, b, _| a.min(b)),
        6 => term(a.max(b), finest, &|a, b, _| a.max(b)),
        7 => term(a << n, x.point.saturating_sub(n), &|a, _, _| a / step(n)),
        8 => term(a >> n, x.point + n, &|a, _, _| a * step(n)),
        9 => term(a << amount, x.point, &|a, _, by| a * by.exp2()),
        10 => term(a >> amount, x.point + 3, &|a, _, by| a / by.exp2()),
        11 => term(either(amount, a, b), finest, &|a, b, by| if by % 2.0 == 1.0 { a } else { b }),
        12 => term(a.floor(n), n, &|a, _, _| floor(a, n)),
        13 => term(a.round(n), n, &|a, _, _| floor(a + step(n + 1), n)),
        14 => term(a.clip(low..=high), x.point, &|a, _, _| a.clamp(low, high)),
        15 | 16 => term(a.wrap(low..=high), x.point, &|a, _, _| wrapped(a, low, high + step(x.point))),
        17 => term(a.wrap(-1..3), x.point, &|a, _, _| wrapped(a, -1.0, 3.0)),
        18 => {
            let signal = DynInterval::new(a.floor(1).wrap(Fixed::<5, 2>::RANGE));
            term(signal, 2, &|a, _, _| wrapped(floor(a, 1), -4.0, 4.0))
        }
        19 => {
            let (least, greatest) = x.values.iter().fold((f64::MAX, f64::MIN), |(l, g), &it| (l.min(it), g.max(it)));
            term(a.squeeze(least..=greatest), x.point, &|a, _, _| a)
        }
        20 => term(compared(a, b), 0, &|a, b, _| if a == b { 0.0 } else { [2.0, -1.0][usize::from(a < b)] }),
        21 => term(a * -0.75 + n, x.point + 2, &|a, _, _| a * -0.75 + n as f64),
        _ => term(a.floor(x.point + n).floor(n), n, &|a, _, _| floor(a, n)),
    }
}

fn check_range(term: &Term) {
    let (range, step) = (term.signal.range(), step(term.point));
    assert_eq!(term.signal.point(), term.point);
    for value in &term.values {
        assert!(range.contains(value) && value % step == 0.0, "{value} is not a value of {:?}", term.signal);
    }
    let (least, greatest) = (range.start() / step, range.end() / step);
    let holds = |&bits: &i32| match least < 0.0 {
        true => -least <= 2f64.powi(bits - 1) && greatest < 2f64.powi(bits - 1),
        false => greatest < 2f64.powi(bits),
    };
    assert_eq!(Some(term.signal.width() as i32), (0..64).find(holds), "{:?}", term.signal);
}

#[module]
struct Program<'a> {
    seed: Param<u64>,
    terms: Param<&'a RefCell<Vec<Term>>>,
    a: Input<Interval<-5, 9, 1>>,
    b: Input<Interval<2, 11>>,
    c: Input<Fixed<5, 3>>,
    amount: Input<UInt<2>>,
    y: Output<UInt<{ 64 * RESULTS }>>,
}

impl Module for Program<'_> {
    fn build(&self) {
        let (mut random, stimuli) = (Rng::with_seed(self.seed), stimuli(self.seed));
        let values = |input: usize, point| Vec::from_iter(stimuli.iter().map(|it| it[input] as f64 * step(point)));
        let mut operands = vec![
            Term { signal: DynInterval::new(self.a), point: 1, values: values(0, 1) },
            Term { signal: DynInterval::new(self.b), point: 0, values: values(1, 0) },
            Term { signal: DynInterval::new(self.c), point: 3, values: values(2, 3) },
            Term { signal: DynInterval::new(self.amount), point: 0, values: values(3, 0) },
        ];
        let terms: [Term; RESULTS] = std::array::from_fn(|_| {
            let [x, y] = [(); 2].map(|()| &operands[random.usize(..operands.len())]);
            let term = random_term(&mut random, x, y, self.amount, &values(3, 0));
            check_range(&term);
            if term.point <= 10 && term.signal.abs().range().end() <= &1024.0 {
                operands.push(term.clone());
            }
            term
        });
        self.y.set(terms.each_ref().map(|term| term.signal.fit::<Fixed<64, 24>>()).pack());
        self.terms.replace(terms.into());
    }
}

/// What the model gives `y` under one stimulus.
fn expected(terms: &[Term], stimulus: usize) -> BigInt {
    let bits = |term: &Term| (term.values[stimulus] / step(24)) as i64 as u64;
    terms.iter().rev().fold(BigInt::ZERO, |y, term| (y << 64u8) + bits(term))
}

#[test]
fn every_result_is_exact_and_stays_in_its_range() {
    for seed in 0..30 {
        let terms = RefCell::default();
        let mut bench = Bench::new(|| Program::new(seed, &terms));
        for (at, [a, b, c, amount]) in stimuli(seed).into_iter().enumerate() {
            bench.poke("a", a).poke("b", b).poke("c", c).poke("amount", amount);
            bench.expect("y", expected(&terms.borrow(), at));
        }
        bench.run();
    }
}

#[test]
fn the_firrtl_gives_the_same_results() {
    for seed in 30..40 {
        let terms = RefCell::default();
        let firrtl = hdl::firrtl(|| Program::new(seed, &terms)).unwrap();
        let design = hdl_firrtl::read(firrtl.as_bytes(), "program.fir").unwrap();
        let mut simulation = hdl_sim::Simulation::new(design.circuit, &SimOptions::default()).unwrap();
        for (at, stimulus) in stimuli(seed).into_iter().enumerate() {
            for (port, value) in ["a", "b", "c", "amount"].into_iter().zip(stimulus) {
                simulation.poke(port, &value.into()).unwrap();
            }
            assert_eq!(simulation.peek("y").unwrap().to_bigint(), expected(&terms.borrow(), at), "seed {seed}");
        }
    }
}
