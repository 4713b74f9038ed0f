use hdl::logic::Lfsr;
use num_bigint::BigUint;

use super::rig::{Trial, any, constant};

/// Factors of numbers 2ⁿ − 1 that trial division would be slow to find. A wrong one would divide nothing, or fail the
/// test of primes.
#[rustfmt::skip]
const LARGE_FACTORS: [u128; 15] = [
    2298041, 3887047, 4036961, 26295457, 48544121, 107367629, 112901153, 193707721, 202029703, 420778751, 745988807,
    2550183799, 62983048367, 269089806001, 7432339208719,
];

/// Miller and Rabin's test.
fn is_prime(number: u128) -> bool {
    let (modulus, twos) = (BigUint::from(number), (number - 1).trailing_zeros());
    [2u8, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].into_iter().all(|base| {
        let power = |halvings: u32| BigUint::from(base).modpow(&((number - 1) >> halvings).into(), &modulus);
        number == base.into() || power(twos) == 1u8.into() || (1..=twos).any(|it| power(it) == (number - 1).into())
    })
}

/// Adds the prime factors of 2^`width` − 1 to those for all lesser widths. A new one is 1 modulo `width`.
fn add_factors(primes: &mut Vec<u128>, width: usize) {
    let mut rest = u128::MAX >> (128 - width);
    for factor in primes.clone().into_iter().chain((1..=20_000).map(|k| k * width as u128 + 1)).chain(LARGE_FACTORS) {
        while rest.is_multiple_of(factor) {
            rest /= factor;
            if !primes.contains(&factor) {
                assert!(is_prime(factor), "{factor}");
                primes.push(factor);
            }
        }
    }
    if rest > 1 {
        assert!(is_prime(rest), "{rest} of width {width}");
        primes.push(rest);
    }
}

/// Polynomials modulo one of degree `width`, whose lower terms are `terms`.
struct Ring {
    width: usize,
    terms: u128,
}

impl Ring {
    fn times_x(&self, value: u128) -> u128 {
        (value << 1 & u128::MAX >> (128 - self.width)) ^ ((value >> (self.width - 1)) * self.terms)
    }

    fn square(&self, value: u128) -> u128 {
        (0..self.width).rfold(0, |sum, bit| self.times_x(sum) ^ ((value >> bit & 1) * value))
    }

    /// The state that `steps` steps make of 1.
    fn power_of_x(&self, steps: u128) -> u128 {
        (0..128 - steps.leading_zeros()).rfold(1, |power, bit| match steps >> bit & 1 {
            1 => self.times_x(self.square(power)),
            _ => self.square(power),
        })
    }
}

#[test]
fn the_period_is_maximal_at_every_width() {
    let mut primes = Vec::new();
    for width in 1..=128 {
        let next = |state: u128| u128::try_from(Lfsr::maximal(width).next(state).to_bigint()).unwrap();
        let (ring, period) = (Ring { width, terms: next(1 << (width - 1)) }, u128::MAX >> (128 - width));
        let state = fastrand::Rng::with_seed(width as u64).u128(..=period);
        assert_eq!(next(state), ring.times_x(state));

        add_factors(&mut primes, width);
        assert_eq!(ring.power_of_x(period), 1, "width {width}");
        for prime in primes.iter().filter(|&&prime| period.is_multiple_of(prime)) {
            assert_ne!(ring.power_of_x(period / prime), 1, "width {width}");
        }
    }
}

#[test]
fn a_small_one_visits_every_value_but_zero() {
    for width in 1..=8 {
        let lfsr = Lfsr::maximal(width);
        let states = std::iter::successors(Some(1), |&state| Some(lfsr.next(state).to_u64()));
        let mut states = Vec::from_iter(states.take((1 << width) - 1));
        states.sort_unstable();
        assert!(states.into_iter().eq(1..1 << width));
    }
}

#[test]
fn any_polynomial_steps_while_enabled() {
    let mut random = fastrand::Rng::with_seed(1);
    for (width, steps) in [1, 2, 7, 64, 150].into_iter().flat_map(|width| [0, 1, 3, 70].map(|steps| (width, steps))) {
        let [polynomial, mut state] = [(); 2].map(|()| any(width, &mut random) | BigUint::from(1u8));
        let lfsr = Lfsr::new(constant(&polynomial, width)).seed(&state).steps(steps);
        let mut trial = Trial::new([1, 0, width], move |a, _| lfsr.generate(a[0]));
        for _ in 0..30 {
            let enable = random.bool();
            trial.cycle(enable, 0u8, state.clone());
            for _ in 0..if enable { steps } else { 0 } {
                state <<= 1;
                if state.bit(width as u64) {
                    state ^= &polynomial | BigUint::from(1u8) << width;
                }
            }
        }
        trial.run();
    }
}

#[test]
fn one_of_no_bits_is_nothing() {
    Trial::new([1, 0, 0], |a, _| Lfsr::maximal(0).generate(a[0])).computes(|_, _| BigUint::ZERO);
}
