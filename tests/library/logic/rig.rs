//! Gives logic of any widths ports, and compares it with a model.

use std::sync::Arc;

use hdl::prelude::*;
use num_bigint::BigUint;

use crate::bench::Bench;

/// Inputs of up to this many bits in all are tried exhaustively.
const EXHAUSTIVE: usize = 9;

/// Each port has a bit more than the logic sees, since one of no bits is not in the Verilog. That of `y` is high, so
/// a result of the wrong width shows.
#[module]
pub struct Rig {
    logic: Param<Arc<dyn Fn(DynUInt, DynUInt) -> DynUInt + Send + Sync>>,
    a_width: Param<usize>,
    b_width: Param<usize>,
    y_width: Param<usize>,
    a: Input<UInt<{ a_width + 1 }>>,
    b: Input<UInt<{ b_width + 1 }>>,
    y: Output<UInt<{ y_width + 1 }>>,
}

#[hardware]
impl Module for Rig {
    fn build(&self) {
        let (a, b) = (self.a as UInt<{ self.a_width }>, self.b as UInt<{ self.b_width }>);
        self.y.set(cat!(true, (self.logic)(a, b)));
    }
}

pub struct Trial {
    bench: Bench,
    widths: [usize; 3],
}

impl Trial {
    /// The widths are those of the two inputs and of the result.
    pub fn new(widths: [usize; 3], logic: impl Fn(DynUInt, DynUInt) -> DynUInt + Send + Sync + 'static) -> Self {
        let logic = Arc::new(logic);
        let mut bench = Bench::new(|| Rig::new(logic.clone(), widths[0], widths[1], widths[2]));
        bench.reset();
        Self { bench, widths }
    }

    /// Checks the result for these inputs, and then runs a cycle.
    #[track_caller]
    pub fn cycle(&mut self, a: impl Into<BigUint>, b: impl Into<BigUint>, y: impl Into<BigUint>) {
        self.bench.poke("a", a.into()).poke("b", b.into());
        self.bench.expect("y", y.into() + (BigUint::from(1u8) << self.widths[2])).step();
    }

    pub fn run(&self) {
        self.bench.run();
    }

    /// Compares logic without state with a model, which has bit 0 first.
    #[track_caller]
    pub fn computes(mut self, model: impl Fn(Vec<bool>, BigUint) -> BigUint) {
        let [a_width, b_width, _] = self.widths;
        let mut random = fastrand::Rng::with_seed(a_width as u64);
        let inputs: Vec<(BigUint, BigUint)> = if a_width + b_width <= EXHAUSTIVE {
            (0..1u32 << (a_width + b_width)).map(|it| ((it % (1 << a_width)).into(), (it >> a_width).into())).collect()
        } else {
            let mut values = Vec::from_iter((0..a_width).map(|bit| BigUint::from(1u8) << bit));
            values.extend([BigUint::ZERO, number(vec![true; a_width])]);
            values.extend((0..60).map(|_| clustered(a_width, &mut random)));
            values.into_iter().map(|a| (a, any(b_width, &mut random))).collect()
        };
        for (a, b) in inputs {
            self.cycle(a.clone(), b.clone(), model(bits(&a, a_width), b));
        }
        self.run();
    }
}

pub fn number(bits: impl IntoIterator<Item = bool>) -> BigUint {
    let mut number = BigUint::ZERO;
    bits.into_iter().enumerate().for_each(|(index, bit)| number.set_bit(index as u64, bit));
    number
}

pub fn bits(number: &BigUint, width: usize) -> Vec<bool> {
    (0..width as u64).map(|index| number.bit(index)).collect()
}

pub fn any(width: usize, random: &mut fastrand::Rng) -> BigUint {
    number((0..width).map(|_| random.bool()))
}

/// Random bits between long runs of equal ones.
fn clustered(width: usize, random: &mut fastrand::Rng) -> BigUint {
    let (low, around) = (random.usize(..=width), random.bool());
    let cluster = low..random.usize(low..=width);
    number((0..width).map(|index| if cluster.contains(&index) { random.bool() } else { around }))
}

#[hardware]
pub fn constant(value: &BigUint, width: usize) -> DynUInt {
    value.clone() as UInt<{ width }>
}

/// `bits` in pieces of `width`, the lowest first.
pub fn lanes(bits: DynUInt, width: usize) -> Vec<DynUInt> {
    (0..bits.width() / width).map(|lane| bits.bits(lane * width + width - 1, lane * width).fit()).collect()
}
