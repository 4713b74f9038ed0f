//! Random typed expressions, each built beside the value that num-bigint gives it.

use fastrand::Rng;
use hdl::prelude::*;
use num_bigint::BigInt;

use crate::bench::Bench;

const SAMPLES: usize = 6;
const INPUTS: usize = 8;
const RESULTS: usize = 120;
const WIDEST: usize = 200;

type Values = [BigInt; SAMPLES];

#[derive(Clone, Copy)]
enum Number {
    Unsigned(DynUInt),
    Signed(DynSInt),
}

/// A signal, and what it must be for each sample of the inputs.
#[derive(Clone)]
struct Term {
    number: Number,
    width: usize,
    values: Values,
}

fn wrap(value: BigInt, width: usize, signed: bool) -> BigInt {
    let modulus = BigInt::from(1) << width;
    let bits: BigInt = value & (&modulus - 1);
    if signed && width > 0 && bits.bit(width as u64 - 1) { bits - modulus } else { bits }
}

fn unsigned(bits: impl Data) -> Number {
    Number::Unsigned(bits.pack().fit())
}

impl From<DynUInt> for Number {
    fn from(number: DynUInt) -> Self {
        Self::Unsigned(number)
    }
}

impl From<DynSInt> for Number {
    fn from(number: DynSInt) -> Self {
        Self::Signed(number)
    }
}

impl Term {
    fn new(number: impl Into<Number>, width: usize, signed: bool, value: impl Fn(usize) -> BigInt) -> Self {
        let values = std::array::from_fn(|sample| wrap(value(sample), width, signed));
        let term = Self { number: number.into(), width, values };
        assert_eq!((term.bits().width(), matches!(term.number, Number::Signed(_))), (width, signed));
        term
    }

    fn bits(&self) -> DynUInt {
        match self.number {
            Number::Unsigned(number) => number,
            Number::Signed(number) => number.pack(),
        }
    }

    fn raw(&self, sample: usize) -> BigInt {
        wrap(self.values[sample].clone(), self.width, false)
    }

    fn cast(&self, width: usize, signed: bool) -> Self {
        Self::new(cast(self.number, width, signed), width, signed, |sample| self.values[sample].clone())
    }
}

#[hardware]
fn cast(number: Number, width: usize, signed: bool) -> Number {
    match (number, signed) {
        (Number::Unsigned(x), false) => Number::Unsigned(x as UInt<{ width }>),
        (Number::Unsigned(x), true) => Number::Signed(x as SInt<{ width }>),
        (Number::Signed(x), false) => Number::Unsigned(x as UInt<{ width }>),
        (Number::Signed(x), true) => Number::Signed(x as SInt<{ width }>),
    }
}

/// What an operator may use. `x`, `y` and `k` have one type; `other` has their sign and any width.
struct Operands<N, U> {
    x: N,
    y: N,
    other: N,
    amount: U,
    k: i64,
    high: usize,
    low: usize,
}

/// The result of an operator: its width, its sign and its exact value.
type Outcome = (usize, bool, BigInt);

/// Makes `OPERATORS`, `model`, and the hardware for each sign, from rows of `hardware => model`.
macro_rules! operators {
    ($pattern:pat, $same:ident $bit:ident $width:ident $other_width:ident $signed:ident; $($hardware:expr => $model:expr;)*) => {
        const OPERATORS: &[&str] = &[$(stringify!($hardware)),*];

        operators!(@hardware build_unsigned DynUInt, $pattern, $($hardware),*);
        operators!(@hardware build_signed DynSInt, $pattern, $($hardware),*);

        fn model(operator: usize, operands: Operands<&BigInt, usize>, widths: [usize; 2], $signed: bool) -> Outcome {
            let ($pattern, [$width, $other_width]) = (operands, widths);
            let $same = |value: BigInt| ($width, $signed, value);
            let $bit = |value: bool| (1, false, BigInt::from(value));
            let rows: &[&dyn Fn() -> Outcome] = &[$(&|| $model),*];
            rows[operator]()
        }
    };
    (@hardware $name:ident $ty:ty, $pattern:pat, $($hardware:expr),*) => {
        #[hardware]
        fn $name(operator: usize, operands: Operands<$ty, DynUInt>) -> Number {
            let $pattern = operands;
            let rows: &[&dyn Fn() -> Number] = &[$(&|| Number::from($hardware)),*];
            rows[operator]()
        }
    };
}

operators! {
    Operands { x, y, other, amount, k, high, low }, same bit width other_width signed;
    x + y => same(x + y);
    x - y => same(x - y);
    x * y => same(x * y);
    if y == 0 { x } else { x / y } => same(x.checked_div(y).unwrap_or(x.clone()));
    if y != 0 { x % y } else { y } => same(if *y == BigInt::ZERO { BigInt::ZERO } else { x % y });
    x & y => same(x & y);
    x | y => same(x | y);
    x ^ y => same(x ^ y);
    !x => same(!x);
    -x => same(-x);
    x + k => same(x + k);
    k - x => same(k - x);
    k * x => same(k * x);
    x ^ k => same(x ^ BigInt::from(k));
    if k == 0 { x } else { x / k } => same(if k == 0 { x.clone() } else { x / k });
    if x == 0 { x } else { k % x } => same(if *x == BigInt::ZERO { BigInt::ZERO } else { k % x });
    x << amount => same(x << amount);
    x >> amount => same(x >> amount);
    x << high => same(x << high);
    x >> (high + low) => same(x >> (high + low));
    y ^ (k << amount) => same(y ^ (BigInt::from(k) << amount));
    y ^ (k >> amount) => same(y ^ (BigInt::from(k) >> amount));
    unsigned(x == y) => bit(x == y);
    unsigned(x != y) => bit(x != y);
    unsigned(x < y) => bit(x < y);
    unsigned(x <= y) => bit(x <= y);
    unsigned(x > y) => bit(x > y);
    unsigned(x >= y) => bit(x >= y);
    unsigned(k < x) => bit(BigInt::from(k) < *x);
    unsigned(x <= k && y >= k || x == y) => bit(*x <= k.into() && *y >= k.into() || x == y);
    unsigned((x, y) == (y, x)) => bit(x == y);
    unsigned(x.all()) => bit(wrap(!x, width, false) == BigInt::ZERO);
    unsigned(x.any()) => bit(*x != BigInt::ZERO);
    unsigned(x.parity()) => bit(wrap(x.clone(), width, false).magnitude().count_ones() % 2 == 1);
    unsigned(x[amount]) => bit(amount < width && x.bit(amount as u64));
    if x.width() == 0 { unsigned(x.any()) } else { unsigned(x[high]) } => bit(x.bit(high as u64));
    if x.width() == 0 { unsigned(x) } else { unsigned(x.bits(high, low)) } => (width.min(high - low + 1), false, x >> low);
    unsigned(cat!(x, other)) => (width + other_width, false, x << other_width | wrap(other.clone(), other_width, false));
    same_sign(x, x.widening_add(other)) => (width.max(other_width) + 1, signed, x + other);
    x.widening_sub(other).fit::<DynSInt>() => (width.max(other_width) + 1, true, x - other);
    same_sign(x, x.widening_mul(other)) => (width + other_width, signed, x * other);
    same_sign(x, x.widening_mul(k)) => (2 * width, signed, x * k);
    y - if x < y { x } else if other.any() { k } else { y } =>
        same(y - if x < y { x.clone() } else if *other != BigInt::ZERO { k.into() } else { y.clone() });
    x + if other.any() { k } else { 0 } => same(x + if *other != BigInt::ZERO { k } else { 0 });
    y - match amount as UInt<2> { 0 if x < y => x, 0 | 3 => y, 1..=2 if other.any() => k, _ => !x } =>
        same(y - match amount % 4 {
            0 if x < y => x.clone(),
            0 | 3 => y.clone(),
            1..=2 if *other != BigInt::ZERO => k.into(),
            _ => !x,
        });
    [x, y, !x][amount] => same([x.clone(), y.clone(), !x].get(amount).unwrap_or(x).clone());
    x ^ [k, 0, k / 2][amount] => same(x ^ BigInt::from(*[k, 0, k / 2].get(amount).unwrap_or(&k)));
}

fn same_sign<T: Data>(_: T, number: impl Data + hdl::types::Drives<T>) -> T {
    number.fit()
}

/// An amount that acts as this one does: too large for any shift or index, or else equal, and equal in its low bits.
fn clamp(amount: BigInt) -> usize {
    let low = usize::try_from(&amount % 4).unwrap();
    usize::try_from(amount).ok().filter(|&amount| amount < 1024).unwrap_or(1024 + low)
}

fn any_width(random: &mut Rng) -> usize {
    match random.u8(..4) {
        0 => random.usize(0..=3),
        1 => random.choice([31, 32, 33, 63, 64, 65, 128]).unwrap(),
        2 => random.usize(4..=12),
        _ => random.usize(0..=WIDEST),
    }
}

fn any_value(random: &mut Rng, width: usize) -> BigInt {
    let value = match random.u8(..6) {
        0 => BigInt::from(random.i8(-2..=2)),
        1 => (BigInt::from(1) << width.saturating_sub(1)) - random.u8(..2),
        _ => BigInt::from(random.u128(..)) << 128 | BigInt::from(random.u128(..)),
    };
    wrap(value, width, false)
}

fn stimulus(seed: u64) -> [Values; INPUTS] {
    let mut random = Rng::with_seed(!seed);
    std::array::from_fn(|_| std::array::from_fn(|_| any_value(&mut random, WIDEST)))
}

/// `RESULTS` expressions over the inputs and over each other, each with the text of its operator.
fn grow(seed: u64, inputs: [UInt<WIDEST>; INPUTS], values: &[Values; INPUTS]) -> Vec<(Term, &'static str)> {
    let random = &mut Rng::with_seed(seed);
    let input = |at: usize| Term::new(unsigned(inputs[at]), WIDEST, false, |sample| values[at][sample].clone());
    let mut pool = Vec::from_iter((0..INPUTS).map(input));
    let mut results = Vec::new();
    for _ in 0..RESULTS {
        let mut pick = || pool[if random.bool() { random.usize(..INPUTS) } else { random.usize(..pool.len()) }].clone();
        let (x, y, other, amount) = (pick(), pick(), pick(), pick());
        let keeps_width = x.width < WIDEST && random.bool();
        let (width, signed) = (if keeps_width { x.width } else { any_width(random) }, random.bool());
        let (x, y, other) = (x.cast(width, signed), y.cast(width, signed), other.cast(any_width(random), signed));
        let amount = amount.cast(random.choice([0, 1, 2, 2, 3, 6, 8, 33, 70]).unwrap(), false);
        let k = i64::try_from(wrap(any_value(random, 63), width.min(63), signed)).unwrap();
        let high = random.usize(..width.max(1));
        let (low, operator) = (random.usize(..=high), random.usize(..OPERATORS.len()));

        let number = match (x.number, y.number, other.number, amount.bits()) {
            (Number::Unsigned(x), Number::Unsigned(y), Number::Unsigned(other), amount) => {
                build_unsigned(operator, Operands { x, y, other, amount, k, high, low })
            }
            (Number::Signed(x), Number::Signed(y), Number::Signed(other), amount) => {
                build_signed(operator, Operands { x, y, other, amount, k, high, low })
            }
            _ => unreachable!("all were cast to one sign"),
        };
        let outcome = |sample: usize| {
            let (widths, amount) = ([width, other.width], clamp(amount.raw(sample)));
            let [x, y, other] = [&x, &y, &other].map(|term| &term.values[sample]);
            model(operator, Operands { x, y, other, amount, k, high, low }, widths, signed)
        };
        let term = Term::new(number, outcome(0).0, outcome(0).1, |sample| outcome(sample).2);
        pool.push(term.clone());
        results.push((term, OPERATORS[operator]));
    }
    results
}

#[module]
struct Expressions {
    seed: Param<u64>,
    inputs: Input<[UInt<WIDEST>; INPUTS]>,
    results: Output<[UInt<{ 2 * WIDEST }>; RESULTS]>,
}

impl Module for Expressions {
    fn build(&self) {
        for (result, (term, _)) in self.results.iter().zip(grow(self.seed, self.inputs, &stimulus(self.seed))) {
            result.set(term.cast(2 * WIDEST, false).bits());
        }
    }
}

/// Folds the expressions for one sample, checks them, and returns them.
fn fold(seed: u64, sample: usize) -> Vec<(Term, &'static str)> {
    let values = stimulus(seed);
    let results = grow(seed, values.each_ref().map(|values| values[sample].clone().into()), &values);
    for (term, operator) in &results {
        assert_eq!(term.bits().to_bigint(), term.raw(sample), "seed {seed}: {operator}, {} bits", term.width);
    }
    results
}

#[test]
fn constants_fold_to_what_big_integers_give() {
    let results = (0..40).flat_map(|seed| fold(seed, seed as usize % SAMPLES));
    let tried = std::collections::HashSet::<_>::from_iter(results.map(|(_, operator)| operator));
    assert_eq!(tried.len(), OPERATORS.len());
}

#[test]
fn signals_compute_what_big_integers_give() {
    for seed in 0..20 {
        let (values, expected) = (stimulus(seed), fold(seed, 0));
        let mut bench = Bench::new(|| Expressions::new(seed));
        for sample in 0..SAMPLES {
            for (input, values) in values.iter().enumerate() {
                bench.poke(&format!("inputs_{input}"), values[sample].clone());
            }
            for (result, (term, operator)) in expected.iter().enumerate() {
                let port = format!("results_{result} /* seed {seed}: {} */", operator.replace('\n', " "));
                bench.expect(&port, wrap(term.values[sample].clone(), 2 * WIDEST, false));
            }
        }
        bench.run();
    }
}
