//! Random FIRRTL, with the value that the specification gives each expression under each of a few inputs.

use std::array::from_fn;
use std::fmt::Write;

use num_bigint::{BigInt, Sign};

pub const TRIALS: usize = 8;

#[derive(Clone)]
pub struct Term {
    pub text: String,
    pub is_signed: bool,
    pub width: u32,
    pub values: [BigInt; TRIALS],
}

pub struct Generator {
    random: fastrand::Rng,
    is_old: bool,
    pub inputs: Vec<Term>,
    /// What can be read.
    pub terms: Vec<Term>,
    pub body: String,
}

/// The number that the lowest `width` bits of `value` stand for.
pub fn wrap(value: &BigInt, is_signed: bool, width: u32) -> BigInt {
    let range = BigInt::from(1) << width;
    let bits: BigInt = value & (&range - 1);
    if is_signed && width > 0 && bits.bit((width - 1).into()) { bits - range } else { bits }
}

fn term(text: String, is_signed: bool, width: u32, value: impl Fn(usize) -> BigInt) -> Term {
    Term { text, is_signed, width, values: from_fn(|trial| wrap(&value(trial), is_signed, width)) }
}

impl Term {
    pub fn ty(&self) -> String {
        format!("{}Int<{}>", if self.is_signed { 'S' } else { 'U' }, self.width)
    }

    pub fn bits(&self, trial: usize) -> BigInt {
        wrap(&self.values[trial], false, self.width)
    }

    fn is_high(&self, trial: usize) -> bool {
        self.values[trial].sign() != Sign::NoSign
    }

    fn cast(self, is_signed: bool) -> Self {
        let text = format!("as{}Int({})", if is_signed { 'S' } else { 'U' }, self.text);
        if is_signed == self.is_signed { self } else { term(text, is_signed, self.width, |t| self.values[t].clone()) }
    }

    fn at_most(self, width: u32) -> Self {
        let text = format!("tail({}, {})", self.text, self.width.saturating_sub(width));
        if self.width <= width { self } else { term(text, false, width, |t| self.values[t].clone()) }
    }

    fn drive(&mut self, value: &Self, is_active: impl Fn(usize) -> bool) {
        for trial in (0..TRIALS).filter(|&trial| is_active(trial)) {
            self.values[trial] = wrap(&value.values[trial], self.is_signed, self.width);
        }
    }
}

impl Generator {
    /// An old one writes FIRRTL without a version.
    pub fn new(seed: u64, is_old: bool) -> Self {
        let (inputs, terms, body) = Default::default();
        let mut generator = Self { random: fastrand::Rng::with_seed(seed), is_old, inputs, terms, body };
        generator.inputs = Vec::from_iter((0..8).map(|number| generator.arbitrary(format!("i{number}"))));
        generator.terms = generator.inputs.clone();
        generator
    }

    fn arbitrary(&mut self, text: String) -> Term {
        let width = self.random.choice([0, 1, 1, 2, 3, 4, 5, 8, 13, 31, 32, 33, 63, 64, 65, 70]).unwrap();
        let values: [i128; TRIALS] = from_fn(|_| {
            let corners = [0, 1, -1, 1 << width.max(1) >> 1, self.random.i128(..), self.random.i128(..)];
            corners[self.random.usize(..6)]
        });
        term(text, self.random.bool(), width, |trial| values[trial].into())
    }

    fn expression(&mut self, depth: u32) -> Term {
        if depth == 0 && self.random.u8(..5) == 0 {
            let like = self.arbitrary(String::new());
            let value = &like.values[0];
            let hexadecimal =
                if self.is_old { format!("\"h{value:x}\"") } else { format!("{value:#x}").replace('x', "h") };
            return term(format!("{}({hexadecimal})", like.ty()), like.is_signed, like.width, |_| value.clone());
        }
        if depth == 0 {
            return self.terms[self.random.usize(..self.terms.len())].clone();
        }
        let a = self.expression(depth - 1).at_most(100);
        if self.random.u8(..5) < 2 {
            return self.unary(&a);
        }
        let depth = self.random.u32(..depth);
        let b = self.expression(depth).at_most(100);
        self.binary(&a, b)
    }

    fn condition(&mut self) -> Term {
        let a = self.expression(1);
        term(format!("xorr({})", a.text), false, 1, |t| a.bits(t).magnitude().count_ones().into())
    }

    fn unary(&mut self, a: &Term) -> Term {
        let (signed, w, x) = (a.is_signed, a.width, |trial: usize| a.values[trial].clone());
        let (n, within) = (self.random.u32(..=w + 3), self.random.u32(..=w));
        let names = ["pad", "shl", "shr", "head", "tail", "bits", "cvt", "neg", "not", "andr", "orr", "xorr"];
        let name = self.random.choice(names).unwrap();
        let (plain, with) = (format!("{name}({})", a.text), |n| format!("{name}({}, {n})", a.text));
        match name {
            "pad" => term(with(n), signed, w.max(n), x),
            "shl" => term(with(n), signed, w + n, |t| x(t) << n),
            "shr" => term(with(n), signed, w.saturating_sub(n).max((signed || self.is_old).into()), |t| x(t) >> n),
            "head" => term(with(within), false, within, |t| x(t) >> (w - within)),
            "tail" => term(with(within), false, w - within, x),
            "bits" if within < w => {
                let low = self.random.u32(..=within);
                term(format!("bits({}, {within}, {low})", a.text), false, within - low + 1, |t| x(t) >> low)
            }
            "cvt" => term(plain, true, w + u32::from(!signed), x),
            "neg" => term(plain, true, w + 1, |t| -x(t)),
            "not" => term(plain, false, w, |t| !x(t)),
            "andr" => term(plain, false, 1, |t| (a.bits(t).magnitude().count_ones() == u64::from(w)).into()),
            "orr" => term(plain, false, 1, |t| a.is_high(t).into()),
            "xorr" => term(plain, false, 1, |t| a.bits(t).magnitude().count_ones().into()),
            _ => a.clone().cast(!signed),
        }
    }

    fn binary(&mut self, a: &Term, b: Term) -> Term {
        let names = "add sub mul div rem lt leq gt geq eq neq and or xor cat dshl dshr mux";
        let name = names.split(' ').nth(self.random.usize(..18)).unwrap();
        let mut b = match name {
            "dshl" => b.at_most(5).cast(false),
            "dshr" => b.at_most(self.random.choice([3, 7, 70]).unwrap()).cast(false),
            _ => b.cast(a.is_signed),
        };
        // A division by zero is undefined.
        if matches!(name, "div" | "rem") && !(0..TRIALS).all(|trial| b.is_high(trial)) {
            let text = format!("cat(asUInt({}), UInt<1>(1))", b.text);
            b = term(text, false, b.width + 1, |t| b.bits(t) * 2 + 1).cast(a.is_signed);
        }
        let (text, signed, widest) = (format!("{name}({}, {})", a.text, b.text), a.is_signed, a.width.max(b.width));
        let (x, y) = (|trial: usize| &a.values[trial], |trial: usize| &b.values[trial]);
        let amount = |trial| u32::try_from(y(trial)).unwrap_or(u32::MAX);
        match name {
            "add" => term(text, signed, widest + 1, |t| x(t) + y(t)),
            "sub" => term(text, signed, widest + 1, |t| x(t) - y(t)),
            "mul" => term(text, signed, a.width + b.width, |t| x(t) * y(t)),
            "div" => term(text, signed, a.width + u32::from(signed), |t| x(t) / y(t)),
            "rem" => term(text, signed, a.width.min(b.width), |t| x(t) % y(t)),
            "lt" => term(text, false, 1, |t| (x(t) < y(t)).into()),
            "leq" => term(text, false, 1, |t| (x(t) <= y(t)).into()),
            "gt" => term(text, false, 1, |t| (x(t) > y(t)).into()),
            "geq" => term(text, false, 1, |t| (x(t) >= y(t)).into()),
            "eq" => term(text, false, 1, |t| (x(t) == y(t)).into()),
            "neq" => term(text, false, 1, |t| (x(t) != y(t)).into()),
            "and" => term(text, false, widest, |t| x(t) & y(t)),
            "or" => term(text, false, widest, |t| x(t) | y(t)),
            "xor" => term(text, false, widest, |t| x(t) ^ y(t)),
            "cat" => term(text, false, a.width + b.width, |t| a.bits(t) << b.width | b.bits(t)),
            "dshl" => term(text, signed, a.width + (1 << b.width) - 1, |t| x(t) << amount(t)),
            "dshr" => term(text, signed, a.width, |t| x(t) >> amount(t)),
            _ => mux(&self.condition(), a, &b),
        }
    }

    pub fn connect(&mut self, depth: usize, sink: &str, value: &str) {
        let line = if self.is_old { format!("{sink} <= {value}") } else { format!("connect {sink}, {value}") };
        writeln!(self.body, "{}{line}", "  ".repeat(depth)).unwrap();
    }

    /// Adds a node, a wire whose width is inferred, or an aggregate.
    pub fn declare(&mut self, number: usize) {
        let name = format!("{}n{number}", if self.random.bool() { "_" } else { "" });
        let value = self.expression(3);
        match self.random.u8(..6) {
            0 => return self.aggregates(&name),
            1 | 2 => {
                writeln!(self.body, "wire {name} : {}", &value.ty()[..4]).unwrap();
                self.connect(0, &name, &value.text);
            }
            _ => writeln!(self.body, "node {name} = {}", value.text).unwrap(),
        }
        self.terms.push(Term { text: name, ..value });
    }

    /// Two vectors of bundles, alike but for their widths; a multiplexer of them; and a connection from that.
    fn aggregates(&mut self, name: &str) {
        let (length, signs) = (self.random.usize(1..4), [self.random.bool(), self.random.bool()]);
        let [a, b] = ["a", "b"].map(|side| {
            let name = format!("{name}{side}");
            let mut leaves = self.vector(&name, length, signs);
            for leaf in leaves.iter_mut().flatten() {
                let value = self.expression(1).cast(leaf.is_signed);
                self.connect(0, &leaf.text, &value.text);
                leaf.drive(&value, |_| true);
            }
            self.block(&name, &mut leaves, 0, [true; TRIALS]);
            leaves
        });
        let (condition, mut result) = (self.condition(), self.vector(name, length, signs));
        self.connect(0, name, &format!("mux({}, {name}a, {name}b)", condition.text));
        for (leaf, (a, b)) in result.iter_mut().flatten().zip(a.iter().flatten().zip(b.iter().flatten())) {
            leaf.drive(&mux(&condition, a, b), |_| true);
        }
        let index = self.expression(1).at_most(2).cast(false);
        // The specification leaves an index out of range open, so this is firtool's choice.
        let position = |t: usize| usize::try_from(&index.values[t]).unwrap();
        let chosen = |t: usize| result.get(position(t) % length.next_power_of_two()).unwrap_or(&result[0]);
        let text = format!("{name}[{}].y", index.text);
        self.terms.push(term(text, signs[1], result[0][1].width, |t| chosen(t)[1].values[t].clone()));
        self.terms.extend(result.into_iter().chain(a).flatten());
    }

    fn vector(&mut self, name: &str, length: usize, signs: [bool; 2]) -> Vec<[Term; 2]> {
        let [x, y] = signs.map(|is_signed| self.arbitrary(String::new()).cast(is_signed));
        writeln!(self.body, "wire {name} : {{ x : {}, y : {} }}[{length}]", x.ty(), y.ty()).unwrap();
        let leaf = |index, field, like: &Term| Term { text: format!("{name}[{index}].{field}"), ..like.clone() };
        Vec::from_iter((0..length).map(|index| [leaf(index, "x", &x), leaf(index, "y", &y)]))
    }

    fn block(&mut self, name: &str, leaves: &mut [[Term; 2]], depth: usize, active: [bool; TRIALS]) {
        for _ in 0..self.random.usize(1..3) {
            if depth < 3 && self.random.bool() {
                let (condition, indent) = (self.condition(), "  ".repeat(depth));
                writeln!(self.body, "{indent}when {} :", condition.text).unwrap();
                self.block(name, leaves, depth + 1, from_fn(|t| active[t] && condition.is_high(t)));
                if self.random.bool() {
                    writeln!(self.body, "{indent}else :").unwrap();
                    self.block(name, leaves, depth + 1, from_fn(|t| active[t] && !condition.is_high(t)));
                }
                continue;
            }
            let (field, fixed) = (self.random.usize(..2), self.random.usize(..leaves.len()));
            let index = match self.random.bool() {
                true => term(fixed.to_string(), false, 2, |_| fixed.into()),
                false => self.expression(1).at_most(2).cast(false),
            };
            let value = self.expression(1).cast(leaves[0][field].is_signed);
            self.connect(depth, &format!("{name}[{}].{}", index.text, ["x", "y"][field]), &value.text);
            for (position, element) in leaves.iter_mut().enumerate() {
                element[field].drive(&value, |t| active[t] && index.values[t] == position.into());
            }
        }
    }
}

fn mux(condition: &Term, a: &Term, b: &Term) -> Term {
    let text = format!("mux({}, {}, {})", condition.text, a.text, b.text);
    term(text, a.is_signed, a.width.max(b.width), |t| if condition.is_high(t) { a } else { b }.values[t].clone())
}
