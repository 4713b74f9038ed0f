//! Random high-form circuits, fully driven and free of loops: a signal depends only on those of a lower rank.

use fastrand::Rng;
use hdl_core::ir::*;
use num_bigint::BigInt;

use super::memories::random_memory;
use super::sketch::{Sketch, bundle, uint};

/// The rank of what no signal depends on within a cycle, or whose readers see only its state.
const LAST: u32 = 100;

/// A module that may instantiate `children`. Only a top has outputs that may be invalid.
pub fn random_module(random: &mut Rng, children: &[Sketch], is_top: bool) -> Sketch {
    let sketch = Sketch::new(if random.bool() { "A" } else { "B" });
    let generator =
        Generator { random, sketch, signals: Vec::new(), pairs: Vec::new(), shared: Vec::new(), is_tying: false };
    generator.module(children, is_top)
}

/// Often a value at which operators turn.
pub fn random_bits(random: &mut Rng, width: u32) -> BigInt {
    let top = BigInt::from(1) << width.saturating_sub(1);
    match random.u32(..10) {
        0 => BigInt::ZERO,
        1 => BigInt::from(1),
        2 => BigInt::from(-1),
        3 => top - random.u8(..2),
        4 => BigInt::from(random.u32(..=width + 1)),
        _ => (0..4).fold(BigInt::ZERO, |bits, _| bits << 64 | BigInt::from(random.u64(..))),
    }
}

#[derive(Clone, Copy)]
struct Declared {
    read: ExprId,
    /// What drives it reads lower ranks than this.
    rank: u32,
    /// What reads it has a higher rank than this.
    read_rank: u32,
}

struct Generator<'a> {
    random: &'a mut Rng,
    sketch: Sketch,
    signals: Vec<Declared>,
    /// Signals with flips, of one rank, that may be connected this way round. The second may be a vector of the first.
    pairs: Vec<(Declared, Declared)>,
    /// Ground expressions to use again, each with the rank it was made for.
    shared: Vec<(ExprId, u32)>,
    /// While set, most values are zero or another constant.
    is_tying: bool,
}

impl Generator<'_> {
    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn sign(&mut self) -> Sign {
        self.pick(&[Sign::Unsigned, Sign::Signed])
    }

    fn width(&mut self) -> u32 {
        match self.random.u32(..12) {
            0 => 0,
            1..=3 => 1,
            4 => self.random.u32(62..=66),
            5 => self.random.u32(..=200),
            _ => self.random.u32(2..=8),
        }
    }

    fn ty(&mut self, depth: u32, with_flips: bool) -> Type {
        match self.random.u32(..4) {
            0 if depth > 0 => Type::vector(self.ty(depth - 1, with_flips), self.random.u32(1..=3)),
            1 if depth > 0 => {
                let field = |names: [&'static str; 2]| {
                    (names[usize::from(with_flips && self.one_in(3))], self.ty(depth - 1, with_flips))
                };
                bundle(&[["a", "!a"], ["a_a", "!a_a"], ["a_0", "!a_0"]].map(field)[..self.random.usize(..=3)])
            }
            2 => Type::sint(self.width()),
            _ => uint(self.width()),
        }
    }

    /// Short, so that flattened names collide.
    fn name(&mut self, may_be_none: bool) -> String {
        let count = self.sketch.module.signals.len();
        let stem = self.pick(&["", "_a", "_0"]);
        let name = format!("s{}{stem}", count / 3);
        let is_taken = self.sketch.module.signals.values().any(|signal| signal.name == Some(name.as_str().into()));
        if may_be_none && self.one_in(3) {
            String::new()
        } else if is_taken {
            format!("t{count}")
        } else {
            name
        }
    }

    fn module(mut self, children: &[Sketch], is_top: bool) -> Sketch {
        let clock = self.sketch.input("clock", Type::CLOCK);
        for _ in 0..4 {
            let (name, ty) = (self.name(false), self.ty(2, false));
            let read = self.sketch.input(&name, ty);
            self.signals.push(Declared { read, rank: 0, read_rank: 0 });
        }
        let registers: Vec<_> = (0..self.random.u32(..3)).map(|_| self.register(clock)).collect();
        for rank in 1..7 {
            match self.random.u32(..8) {
                0 | 1 | 5 if !children.is_empty() => self.instance(children, rank),
                2 => self.pair(rank),
                3 => {
                    let (memory, ports) = random_memory(self.random, &format!("memory{rank}"));
                    for read in self.sketch.memory_with(memory, &ports) {
                        self.add(read, rank);
                    }
                }
                4 => drop(self.signal(SignalKind::Output, rank)),
                _ => drop(self.signal(SignalKind::Wire, rank)),
            }
        }
        for register in registers {
            let (condition, value) = (self.ground(1, LAST, 1), self.value(self.sketch.ty(register), LAST, 1));
            // The interpreter sees only a whole register as its own reset value, so this hides parts of it in a wire.
            let wire = self.sketch.wire("", self.sketch.ty(register));
            self.sketch.set(wire, value);
            let value = self.pick(&[wire, wire, wire, register]);
            let asynchronous = self.one_in(3);
            self.sketch.reset(register, Reset { condition, value, asynchronous });
        }
        let results: Vec<_> = (0..3).map(|_| self.signal(SignalKind::Output, LAST)).collect();
        for _ in 0..4 {
            self.block(1, 3, if is_top { &results } else { &[] }, clock);
        }
        for Declared { read, read_rank, .. } in self.signals.clone() {
            if read_rank < LAST && self.one_in(2) {
                let name = self.name(false);
                let output = self.sketch.output(&name, self.sketch.ty(read).passive());
                self.sketch.set(output, read);
            }
        }
        self.sketch
    }

    fn register(&mut self, clock: ExprId) -> ExprId {
        let (name, ty) = (self.name(false), self.ty(2, false));
        let read = self.sketch.register(&name, ty, clock);
        self.signals.push(Declared { read, rank: LAST, read_rank: 0 });
        read
    }

    fn signal(&mut self, kind: SignalKind, rank: u32) -> Declared {
        let (name, ty) = (self.name(kind == SignalKind::Wire), self.ty(2, rank < LAST));
        let read = self.sketch.declare(&name, ty, kind);
        if self.one_in(10) {
            self.sketch.keep(read);
        }
        self.add(read, rank)
    }

    fn instance(&mut self, children: &[Sketch], rank: u32) {
        let position = self.random.usize(..children.len());
        for read in self.sketch.instance(&format!("child{rank}"), &children[position], position) {
            self.is_tying = self.random.bool();
            self.add(read, rank);
        }
        self.is_tying = false;
    }

    fn pair(&mut self, rank: u32) {
        let ty = bundle(&[("a", self.ty(1, true)), ("!b", self.ty(1, true))]);
        let far_ty = if self.random.bool() { Type::vector(ty, 3) } else { ty };
        let [near, far] = [(ty, SignalKind::Output), (far_ty, SignalKind::Input)].map(|(ty, port)| {
            let (name, kind) = (self.name(false), self.pick(&[port, SignalKind::Wire]));
            let read = self.sketch.declare(&name, ty, kind);
            self.add(read, rank)
        });
        self.pairs.push((near, far));
    }

    fn kind(&self, read: ExprId) -> SignalKind {
        self.sketch.module.signals[self.sketch.signal_of(read)].kind
    }

    fn add(&mut self, read: ExprId, rank: u32) -> Declared {
        self.drive_all(read, self.kind(read), rank);
        self.signals.push(Declared { read, rank, read_rank: rank });
        self.signals[self.signals.len() - 1]
    }

    fn member(&mut self, whole: ExprId, position: u32, kind: SignalKind) -> (ExprId, SignalKind) {
        let is_flipped = matches!(self.sketch.ty(whole).kind(), TypeKind::Bundle(bundle) if bundle.fields[position as usize].flipped);
        (self.sketch.member(whole, position), if is_flipped { kind.flipped() } else { kind })
    }

    fn member_count(&self, ty: Type) -> u32 {
        (0..).take_while(|&position| ty.member(position).is_some()).count() as u32
    }

    fn drive_all(&mut self, place: ExprId, kind: SignalKind, rank: u32) {
        let ty = self.sketch.ty(place);
        if !ty.is_passive() {
            for position in 0..self.member_count(ty) {
                let (member, kind) = self.member(place, position, kind);
                self.drive_all(member, kind, rank);
            }
        } else if kind.is_sink() {
            let value = self.value(ty, rank, 2);
            self.sketch.set(place, value);
        }
    }

    /// One step into an aggregate that has members.
    fn descend(&mut self, whole: ExprId, kind: SignalKind, rank: u32) -> (ExprId, SignalKind) {
        let ty = self.sketch.ty(whole);
        if matches!(ty.kind(), TypeKind::Vector(..)) && self.one_in(2) {
            let width = self.pick(&[0, 1, 2, 2, 3, 70]);
            let index = self.ground(width, rank, 0);
            return (self.sketch.element(whole, index), kind);
        }
        let position = self.random.u32(..self.member_count(ty));
        self.member(whole, position, kind)
    }

    /// Statements that drive only what has at least the rank `floor`. Only `unread` signals are invalidated.
    fn block(&mut self, floor: u32, depth: u32, unread: &[Declared], clock: ExprId) {
        for _ in 0..self.random.u32(..5) {
            match self.random.u32(..16) {
                0..=4 if depth > 0 => {
                    let rank = self.random.u32(floor..floor + 3);
                    let condition = self.ground(1, rank, 1);
                    self.sketch.when(condition);
                    self.block(rank, depth - 1, unread, clock);
                    if self.random.bool() {
                        self.sketch.otherwise();
                        self.block(rank, depth - 1, unread, clock);
                    }
                    self.sketch.end();
                }
                5 => drop(self.signal(SignalKind::Wire, floor)),
                6 => {
                    let (name, ty) = (self.name(true), self.ty(1, false));
                    let value = self.value(ty, floor, 2);
                    let read = self.sketch.node(&name, value);
                    self.signals.push(Declared { read, rank: 0, read_rank: floor });
                }
                7 => {
                    let width = self.width();
                    let (enable, value) = (self.ground(1, LAST, 0), self.ground(width, LAST, 1));
                    self.sketch.effect(EffectKind::Print, clock, enable, &[value]);
                }
                8 if !unread.is_empty() => {
                    let signal = self.pick(unread);
                    self.place(signal).into_iter().for_each(|place| self.sketch.invalidate(place));
                }
                9 | 10 => {
                    let Some((near, far)) = self.random.choice(self.pairs.clone()).filter(|pair| pair.0.rank >= floor)
                    else {
                        continue;
                    };
                    let is_vector = self.sketch.ty(near.read) != self.sketch.ty(far.read);
                    let far = if is_vector { self.descend(far.read, SignalKind::Wire, far.rank).0 } else { far.read };
                    self.sketch.set(near.read, far);
                }
                _ => {
                    let sinks: Vec<_> = self.signals.iter().copied().filter(|signal| signal.rank >= floor).collect();
                    let signal = self.pick(&sinks);
                    let Some(place) = self.place(signal) else { continue };
                    let value = self.value(self.sketch.ty(place), signal.rank, 3);
                    self.sketch.set(place, value);
                }
            }
        }
    }

    fn place(&mut self, signal: Declared) -> Option<ExprId> {
        let (mut place, mut kind) = (signal.read, self.kind(signal.read));
        while self.sketch.ty(place).member(0).is_some() && (!self.sketch.ty(place).is_passive() || !self.one_in(3)) {
            (place, kind) = self.descend(place, kind, signal.rank);
        }
        let ty = self.sketch.ty(place);
        if ty.is_ground() && self.one_in(2) {
            let low = self.random.u32(..=ty.width() / 2);
            place = self.sketch.slice(place, low, self.random.u32(..=ty.width() - low));
        }
        kind.is_sink().then_some(place)
    }

    fn value(&mut self, ty: Type, rank: u32, depth: u32) -> ExprId {
        if ty.is_ground() {
            return self.ground(ty.width(), rank, depth);
        }
        let alike = self.signals.iter().find(|signal| signal.read_rank < rank && self.sketch.ty(signal.read) == ty);
        match alike.map(|signal| signal.read) {
            Some(read) if self.one_in(2) => read,
            _ if depth > 0 && self.one_in(4) => {
                let (condition, then, otherwise) =
                    (self.ground(1, rank, 0), self.value(ty, rank, 0), self.value(ty, rank, 0));
                self.sketch.mux(condition, then, otherwise)
            }
            _ => {
                let types = (0..).map_while(|position| ty.member(position));
                let members: Vec<_> = types.map(|(ty, _)| self.value(ty, rank, depth.min(1))).collect();
                self.sketch.aggregate(ty, &members)
            }
        }
    }

    fn constant(&mut self, width: u32) -> ExprId {
        let bits = random_bits(self.random, width);
        self.sketch.constant(bits, uint(width))
    }

    fn fit(&mut self, value: ExprId, width: u32) -> ExprId {
        match self.sketch.ty(value).width().checked_sub(width) {
            Some(0) if !self.one_in(8) => value,
            Some(spare) => {
                let any = self.random.u32(..=spare);
                let low = self.pick(&[0, any]);
                self.sketch.slice(value, low, width)
            }
            None => {
                let sign = self.sign();
                self.sketch.extend(sign, value, width)
            }
        }
    }

    fn read(&mut self, rank: u32) -> ExprId {
        let sources: Vec<_> =
            self.signals.iter().filter(|signal| signal.read_rank < rank).map(|signal| signal.read).collect();
        let mut value = self.pick(&sources);
        while self.sketch.ty(value).member(0).is_some() {
            value = self.descend(value, SignalKind::Wire, rank).0;
        }
        if self.sketch.ty(value).is_ground() { value } else { self.constant(3) }
    }

    fn ground(&mut self, width: u32, rank: u32, depth: u32) -> ExprId {
        if self.is_tying && !self.one_in(8) {
            return if self.random.bool() { self.constant(width) } else { self.sketch.constant(0, uint(width)) };
        }
        let recent = self.shared.iter().rev().take(4).filter(|shared| shared.1 <= rank).map(|shared| shared.0);
        let recent = self.random.choice(Vec::from_iter(recent));
        let value = match (self.random.u32(..10), recent) {
            (0 | 1, _) => return self.constant(width),
            (2, Some(recent)) => recent,
            (0..=3, _) => self.read(rank),
            _ if depth == 0 => self.read(rank),
            _ => {
                let other = self.width();
                let inner = self.pick(&[width, width, width + 1, other]).min(200);
                self.operator(inner, rank, depth - 1)
            }
        };
        let value = self.fit(value, width);
        self.shared.push((value, rank));
        value
    }

    fn operator(&mut self, width: u32, rank: u32, depth: u32) -> ExprId {
        use BinaryOp::*;
        let (first, sign, other_width) = (self.ground(width, rank, depth), self.sign(), self.width());
        let (op, second_width) = match self.random.u32(..12) {
            0 | 1 => {
                let op =
                    self.pick(&[UnaryOp::Not, UnaryOp::Not, UnaryOp::Neg, UnaryOp::All, UnaryOp::Any, UnaryOp::Parity]);
                return self.sketch.unary(op, first);
            }
            2 => {
                let parts = [self.ground(other_width, rank, depth), first, self.ground(2, rank, 0)];
                return self.sketch.concat(&parts[..self.random.usize(..=3)]);
            }
            3 => {
                let (condition, otherwise) = (self.ground(1, rank, depth), self.ground(width, rank, depth));
                return self.sketch.mux(condition, first, otherwise);
            }
            4 => {
                let index = self.ground(other_width, rank, depth);
                let options = [first, self.ground(width, rank, 0), self.ground(width, rank, 0)];
                return self.sketch.select(index, &options[..self.random.usize(1..=3)]);
            }
            5 | 6 => (self.pick(&[Shl, Shr(sign)]), other_width),
            7 | 8 => (self.pick(&[Eq, Ne, Lt(sign), Le(sign), Gt(sign), Ge(sign)]), width),
            _ => (self.pick(&[Add, Sub, Mul, Div(sign), Rem(sign), And, Or, Xor]), width),
        };
        let second = self.ground(second_width, rank, depth);
        self.sketch.binary(op, first, second)
    }
}
