//! Random modules: every operator, both signs, shared terms, and `when`s on registers and wires.

use fastrand::Rng;
use hdl_core::ir::BinaryOp::*;
use hdl_core::ir::*;
use num_bigint::BigInt;

use crate::design::{Design, synchronous};

pub const MAX_WIDTH: u32 = 200;

/// Corner values as often as not.
pub fn random_bits(random: &mut Rng, width: u32) -> BigInt {
    let ones: BigInt = (BigInt::from(1) << width) - 1;
    let value = match random.u32(..10) {
        0 => BigInt::ZERO,
        1 => ones.clone(),
        2 => BigInt::from(1) << width.saturating_sub(1),
        3 => BigInt::from(1) << random.u32(..=width),
        4 => random.u32(..4).into(),
        5 => random.u32(..70).into(),
        _ => (0..width.div_ceil(64)).fold(BigInt::ZERO, |bits, _| (bits << 64) + random.u64(..)),
    };
    value & ones
}

pub struct Generator {
    design: Design,
    random: Rng,
    least_width: u32,
    /// Values to use again.
    pool: Vec<ExprId>,
    selectors: Vec<ExprId>,
}

impl Generator {
    /// The first two ports are `clock` and `reset`.
    pub fn design(seed: u64, least_width: u32) -> Design {
        let (design, random) = (Design::new("Random"), Rng::with_seed(seed));
        let mut generator = Self { design, random, least_width, pool: Vec::new(), selectors: Vec::new() };
        generator.fill();
        generator.design
    }

    fn fill(&mut self) {
        let (clock, reset) = (self.design.clock(), self.design.input("reset", 1));
        self.selectors = [2, 3].map(|width| self.design.input(&format!("selector_{width}"), width)).into();
        for index in 0..12 {
            let width = if index < 4 { 1 } else { self.width() };
            self.pool.push(self.design.input(&format!("in_{index}"), width));
        }
        let registers = Vec::from_iter((0..4).map(|index| {
            let width = self.width();
            let initial = self.constant(width);
            self.design.register(&format!("state_{index}"), Type::uint(width), clock, synchronous(reset, initial))
        }));
        self.pool.extend(registers.iter().map(|register| register.1));

        let mut results = Vec::from_iter(registers.iter().map(|register| register.1));
        for index in 0..24 {
            let (width, depth) = (self.width(), self.random.u32(1..6));
            let mut value = self.expression(width, depth);
            if index % 4 == 0 {
                let mut values = [value];
                self.statements(&mut values, 3);
                value = values[0];
            }
            if self.random.u32(..4) == 0 {
                value =
                    self.design.wire(&if self.random.bool() { format!("wire_{index}") } else { String::new() }, value);
                self.pool.push(value);
            }
            results.push(value);
        }
        results.extend([self.tower(), self.tangle()]);
        (0..3).for_each(|index| results.extend(self.decoder(index)));

        let mut next = Vec::from_iter(registers.iter().map(|register| register.1));
        // One decoder sees registers alone, and one is seen by registers alone: both may share more.
        let pool = std::mem::replace(&mut self.pool, next.clone());
        results.extend(self.decoder(3));
        self.pool = pool;
        for (next, value) in next.iter_mut().zip(self.decoder(4)) {
            let (value, enable) = (self.resize(value, self.design.width(*next)), self.expression(1, 0));
            *next = self.design.when(enable, value, *next);
        }
        (0..2).for_each(|_| self.statements(&mut next, 3));
        registers.iter().zip(next).for_each(|(register, next)| self.design.connect(register.0, next));
        for (index, result) in results.into_iter().enumerate() {
            self.design.output(&format!("out_{index}"), result);
        }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn width(&mut self) -> u32 {
        match self.random.u32(..4) {
            0 => self.pick(&[self.least_width, 1, 1, 31, 32, 32, 33, 63, 64, 64, 65, 128]),
            1 => self.random.u32(self.least_width..=MAX_WIDTH),
            _ => self.random.u32(self.least_width..=9),
        }
    }

    fn sign(&mut self) -> Sign {
        self.pick(&[Sign::Unsigned, Sign::Signed])
    }

    fn constant(&mut self, width: u32) -> ExprId {
        let ty = self.pick(&[Type::uint(width), Type::sint(width)]);
        self.design.constant(random_bits(&mut self.random, width), ty)
    }

    fn resize(&mut self, value: ExprId, width: u32) -> ExprId {
        let sign = self.sign();
        match self.design.width(value).checked_sub(width) {
            Some(0) => value,
            Some(spare) => self.design.slice(value, self.random.u32(..=spare), width),
            None => self.design.extend(sign, value, width),
        }
    }

    fn expression(&mut self, width: u32, depth: u32) -> ExprId {
        if depth == 0 {
            let value = self.pool[self.random.usize(..self.pool.len())];
            return if self.random.u32(..6) == 0 { self.constant(width) } else { self.resize(value, width) };
        }
        let depth = depth - 1 - u32::from(depth > 1 && self.random.bool());
        let first = self.expression(width, depth);
        let value = self.operation(first, depth);
        if self.random.u32(..8) == 0 {
            self.pool.push(value);
        }
        value
    }

    /// Something as wide as `first`, and mostly made from it.
    fn operation(&mut self, first: ExprId, depth: u32) -> ExprId {
        let (width, other_width, sign) = (self.design.width(first), self.width(), self.sign());
        match self.random.u32(..if width == 1 { 20 } else { 14 }) {
            0..4 => {
                let (op, second) = (self.pick(&[Add, Sub, Mul, And, Or, Xor]), self.expression(width, depth));
                let (left, right) = self.pick(&[(first, second), (second, first)]);
                self.design.binary(op, left, right)
            }
            4 => {
                let (divisor, one) = (self.expression(width, depth), self.design.number(1, width));
                let is_zero = self.design.with(Eq, divisor, 0);
                let (op, divisor) = (self.pick(&[Div(sign), Rem(sign)]), self.design.mux(is_zero, one, divisor));
                self.design.binary(op, first, divisor)
            }
            5 | 6 => {
                let (op, amount) = (self.pick(&[Shl, Shr(sign), Shr(sign)]), self.expression(other_width, depth));
                self.design.binary(op, first, amount)
            }
            7 => {
                let op = self.pick(&[UnaryOp::Not, UnaryOp::Neg]);
                self.design.unary(op, first)
            }
            8 => {
                let (condition, second) = (self.expression(1, depth), self.expression(width, depth));
                self.design.mux(condition, first, second)
            }
            9 => {
                let mut options = Vec::from_iter((0..self.random.u32(..5)).map(|_| self.expression(width, depth / 2)));
                options.push(first);
                let index_width = self.pick(&[1, 2, 3, other_width]);
                let index = self.expression(index_width, depth);
                self.design.select(index, &options)
            }
            10 | 11 => {
                let second = self.expression(other_width, depth);
                let parts = [(); 3].map(|()| self.pick(&[first, second]));
                let whole = self.design.concat(&parts);
                self.resize(whole, width)
            }
            12 => {
                let value = self.expression(other_width, depth + 1);
                self.resize(value, width)
            }
            13 => {
                let (bits, index) = (self.expression(8, depth), self.expression(3, depth));
                let options = Vec::from_iter((0..8).map(|low| self.design.slice(bits, low, 1)));
                let shifted = self.design.binary(Shr(sign), bits, index);
                let forms = [self.design.select(index, &options), self.design.slice(shifted, 0, 1)];
                let bit = self.pick(&forms);
                self.resize(bit, width)
            }
            14 | 15 => {
                let op = self.pick(&[UnaryOp::All, UnaryOp::Any, UnaryOp::Parity]);
                let value = self.expression(other_width, depth);
                self.design.unary(op, value)
            }
            _ => {
                let op = self.pick(&[Eq, Ne, Lt(sign), Le(sign), Gt(sign), Ge(sign)]);
                let [left, right] = [(); 2].map(|()| self.expression(other_width, depth));
                self.design.binary(op, left, right)
            }
        }
    }

    /// Deep enough to be cut.
    fn tower(&mut self) -> ExprId {
        let width = self.width();
        (0..70).fold(self.expression(width, 0), |below, _| {
            let (op, term) = (self.pick(&[Add, Sub, Xor]), self.expression(width, 0));
            let (left, right) = self.pick(&[(below, term), (term, below)]);
            self.design.binary(op, left, right)
        })
    }

    /// `when`s that share their arms in ways that no source would, as an optimiser may leave them.
    fn tangle(&mut self) -> ExprId {
        let mut values = Vec::from_iter((0..3).map(|_| self.expression(8, 0)));
        for _ in 0..12 {
            let [then, otherwise] = [(); 2].map(|()| self.pick(&values[values.len().saturating_sub(4)..]));
            let condition = self.expression(1, 0);
            values.push(self.design.when(condition, then, otherwise));
        }
        values[values.len() - 1]
    }

    /// Several values that one chain of patterns chooses. Arms repeat values, and a value may read an earlier one.
    fn decoder(&mut self, index: u32) -> Vec<ExprId> {
        let width = self.pick(&[3, 4, 5, 14, 64, 65]);
        let word = self.expression(width, 0);
        let low_bits = self.design.slice(word, 0, 3);
        let field = self.design.wire(&format!("field_{index}"), low_bits);
        let conditions = Vec::from_iter((0..self.random.u32(2..8)).map(|_| self.pattern_test(word, field)));
        let mut results = Vec::new();
        for leaf in 0..4 {
            let mut values = vec![self.constant(4), self.constant(4), self.expression(4, 0)];
            values.extend(results.last().filter(|_| self.random.u32(..4) == 0));
            let mut arms = Vec::from_iter(conditions.iter().map(|&condition| (condition, self.pick(&values))));
            arms.retain(|_| self.random.u32(..8) > 0);
            let value = self.design.chain(&arms, values[0]);
            results.push(self.design.wire(&format!("decoded_{index}_{leaf}"), value));
        }
        results
    }

    /// Patterns fix only a few bits, so that random words match them.
    fn pattern_test(&mut self, word: ExprId, field: ExprId) -> ExprId {
        let top = BigInt::from(1) << (self.design.width(word) - 1);
        let [first, second] = [(); 2].map(|()| {
            let mask =
                BigInt::from(self.pick(&[3, 3, 3, 3, 7, 7, 6, 1])) | (&top * u32::from(self.random.u32(..4) == 0));
            let value = (BigInt::from(self.random.u32(..8)) | (&top * self.random.u32(..2))) & &mask;
            let masked = if self.random.u32(..8) == 0 { word } else { self.design.with(And, word, mask) };
            self.design.with(Eq, masked, value)
        });
        let test = if self.random.u32(..4) == 0 { self.design.binary(Or, first, second) } else { first };
        let guard = match self.random.u32(..8) {
            0 => self.expression(1, 0),
            1 | 2 => {
                let op = self.pick(&[Ne, Ne, Le(Sign::Unsigned), Gt(Sign::Signed)]);
                self.design.with(op, field, self.random.u32(..7))
            }
            3 => {
                let differs = self.design.with(Eq, word, self.random.u32(..4));
                self.design.unary(UnaryOp::Not, differs)
            }
            _ => return test,
        };
        self.design.binary(And, test, guard)
    }

    /// Runs random statements on the values of several sinks.
    fn statements(&mut self, sinks: &mut [ExprId], depth: u32) {
        for _ in 0..self.random.u32(1..=2) {
            if depth == 0 || self.random.u32(..4) == 0 {
                let sink = self.random.usize(..sinks.len());
                sinks[sink] = self.expression(self.design.width(sinks[sink]), 1);
                continue;
            }
            let selector = self.random.choice(&self.selectors).copied().filter(|_| self.random.bool());
            let arms = Vec::from_iter((0..self.random.u32(1..=3)).map(|_| {
                let mut inside = sinks.to_vec();
                self.statements(&mut inside, depth - 1);
                (self.condition(selector), inside)
            }));
            if self.random.u32(..3) == 0 {
                self.statements(sinks, depth - 1);
            }
            for (condition, inside) in arms {
                for (sink, then) in sinks.iter_mut().zip(inside).filter(|(sink, then)| *sink != then) {
                    *sink = self.design.when(condition, then, *sink);
                }
            }
        }
    }

    fn condition(&mut self, selector: Option<ExprId>) -> ExprId {
        let Some(selector) = selector else {
            let depth = self.random.u32(..2);
            return self.expression(1, depth);
        };
        let [first, second] = [(); 2].map(|()| self.design.with(Eq, selector, self.random.u32(..8)));
        let [low, high] =
            [[Ge(Sign::Unsigned), Gt(Sign::Unsigned)], [Le(Sign::Unsigned), Lt(Sign::Unsigned)]].map(|ops| {
                let op = self.pick(&ops);
                self.design.with(op, selector, self.random.u32(..8))
            });
        let test = match self.random.u32(..10) {
            0 | 1 => self.design.binary(Or, first, second),
            2 => self.design.binary(And, low, high),
            3 => self.pick(&[low, high]),
            _ => first,
        };
        let guard = (self.random.u32(..4) == 0).then(|| self.expression(1, 0));
        guard.map_or(test, |guard| self.design.binary(And, test, guard))
    }
}
