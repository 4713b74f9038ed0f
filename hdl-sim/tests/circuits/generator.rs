//! Random sequential circuits. After a few cycles of reset, none of their state is unknown to a four-state simulator.

use fastrand::Rng;
use hdl_core::ir::*;
use num_bigint::BigInt;

use super::builder::Builder;

/// Every module's first ports, in this order. `gate` changes only while `clock` is low.
pub const CONTROLS: [&str; 5] = ["clock", "other", "reset", "clear", "gate"];

pub fn number(random: &mut Rng, width: u32) -> Constant {
    let value = match random.u8(..8) {
        0 => BigInt::ZERO,
        1 => BigInt::from(-1),
        2 => BigInt::from(1) << width.saturating_sub(1),
        3 => random.u8(..).into(),
        _ => (0..4).fold(BigInt::ZERO, |high, _| high << 64 | BigInt::from(random.u64(..))) >> random.u8(..64),
    };
    Constant::wrapping(&value, width)
}

struct Generator<'a> {
    random: &'a mut Rng,
    b: Builder,
    values: Vec<ExprId>,
    is_provable: bool,
}

/// One that `is_provable` has narrow values, no gated or divided clock, and no read that is not enabled.
pub fn circuit(random: &mut Rng, is_provable: bool) -> Circuit {
    let child = module(random, "Child", None, is_provable).module;
    module(random, "Top", Some(&child), is_provable).circuit(vec![child])
}

fn module(random: &mut Rng, name: &str, child: Option<&Module>, is_provable: bool) -> Builder {
    let mut g = Generator { random, b: Builder::new(name), values: Vec::new(), is_provable };
    let controls =
        CONTROLS.map(|name| g.b.input(name, if matches!(name, "clock" | "other") { Type::CLOCK } else { Type::BOOL }));
    let [clock, other, reset, clear, gate] = controls;
    for number in 0..3 {
        let ty = Type::uint(g.width().max(1));
        g.values.push(g.b.input(&format!("in{number}"), ty));
    }
    let low = g.b.constant(0, 1);
    let half = g.b.register("half", 1, clock, Some(Reset { condition: clear, value: low, asynchronous: true }));
    let (toggled, gated) = (g.b.not(half), g.b.binary(BinaryOp::And, clock, gate));
    g.b.connect(half, toggled);
    // Verilog has a race where a divided clock samples what its source's registers give, so those take only inputs.
    let (divided, inputs) = (if child.is_some() { half } else { clock }, g.values.clone());
    let registers = Vec::from_iter((0..6).map(|number| {
        let (width, clock) =
            (g.width(), g.pick(&[clock, clock, other, divided, gated][..if is_provable { 3 } else { 5 }]));
        let asynchronous = clock == half || clock == gated || g.random.bool();
        let reset =
            Reset { condition: if asynchronous { clear } else { reset }, value: g.constant(width), asynchronous };
        (g.b.register(&format!("r{number}"), width, clock, Some(reset)), clock == half)
    }));
    let banks = [(); 3].map(|()| g.bank([clock, clock, other], reset));
    g.values.extend(registers.iter().map(|register| register.0).chain(banks.iter().flatten().copied()));
    for round in 0..3 {
        (0..8).for_each(|_| g.operation());
        (0..6).for_each(|_| g.control());
        g.memory(round, [clock, other], reset);
        if let Some(child) = child.filter(|_| round < 2) {
            for (position, port) in g.b.instance(&format!("child{round}"), 0, child).into_iter().enumerate() {
                if child.signals[child.ports[position]].kind == SignalKind::Output {
                    g.values.push(port);
                } else {
                    let value = controls.get(position).copied().unwrap_or_else(|| g.sized(g.b.width(port)));
                    g.b.connect(port, value);
                }
            }
        }
    }
    for (register, is_divided) in registers {
        let all = is_divided.then(|| std::mem::replace(&mut g.values, inputs.clone()));
        let (enable, next) = (g.sized(1), g.sized(g.b.width(register)));
        g.values = all.unwrap_or(g.values);
        let next = g.b.mux(enable, next, register);
        g.b.connect(register, next);
    }
    banks.iter().for_each(|bank| g.load(bank, banks.as_flattened()));
    let shown = if child.is_some() { g.values.split_off(3) } else { g.values.split_off(g.values.len() - 4) };
    shown.into_iter().enumerate().for_each(|(number, value)| g.b.output(&format!("out{number}"), value));
    g.b
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    fn width(&mut self) -> u32 {
        let (small, any) = (self.random.u32(0..=9), self.random.u32(0..=200));
        if self.is_provable { small } else { self.pick(&[small, small, small, any, any, 32, 63, 64, 65, 128, 129]) }
    }

    fn constant(&mut self, width: u32) -> ExprId {
        self.b.expr(ExprKind::Constant(number(self.random, width)), width)
    }

    fn sign(&mut self) -> Sign {
        self.pick(&[Sign::Signed, Sign::Unsigned])
    }

    fn sized(&mut self, width: u32) -> ExprId {
        let (value, sign) = (self.values[self.random.usize(..self.values.len())], self.sign());
        match self.b.width(value).checked_sub(width) {
            _ if self.random.u8(..10) == 0 => self.constant(width),
            Some(spare) => self.b.slice(value, self.random.u32(..=spare), width),
            None => self.b.expr(ExprKind::Unary(UnaryOp::Extend(sign), value), width),
        }
    }

    fn operation(&mut self) {
        use BinaryOp::*;
        let (width, sign, other_width) = (self.width(), self.sign(), self.width());
        let (a, b, other) = (self.sized(width), self.sized(width), self.sized(other_width));
        let value = match self.random.u8(..12) {
            0 => {
                let op = self.pick(&[UnaryOp::Not, UnaryOp::Neg, UnaryOp::All, UnaryOp::Any, UnaryOp::Parity]);
                self.b.expr(ExprKind::Unary(op, a), if matches!(op, UnaryOp::Not | UnaryOp::Neg) { width } else { 1 })
            }
            1 | 2 => {
                let (op, bits) = (self.pick(&[Shl, Shr(sign)]), self.pick(&[3, 6, 7, 8, 70]));
                let amount = self.sized(bits);
                self.b.binary(op, a, amount)
            }
            3 | 4 => {
                // Division by zero may give any value.
                let (op, zero, one) =
                    (self.pick(&[Div(sign), Rem(sign)]), self.b.constant(0, width), self.b.constant(1, width));
                let is_zero = self.b.binary(Eq, b, zero);
                let divisor = self.b.mux(is_zero, one, b);
                self.b.binary(op, a, divisor)
            }
            5 => self.b.concat(&[a, other, b]),
            6 => {
                let (bits, options) = (self.pick(&[1, 2, 3, 66]), Vec::from_iter((0..5).map(|_| self.sized(width))));
                let (index, options) = (self.sized(bits), self.b.module.exprs.list(options));
                self.b.expr(ExprKind::Select { index, options }, width)
            }
            7 | 8 => {
                let op = self.pick(&[Eq, Ne, Lt(sign), Le(sign), Gt(sign), Ge(sign)]);
                self.b.binary(op, a, b)
            }
            _ => {
                let op = self.pick(&[Add, Add, Sub, Sub, Mul, Mul, And, Or, Xor]);
                self.b.binary(op, a, b)
            }
        };
        self.values.push(value);
    }

    /// Logic of few bits, whose values often stay the same.
    fn control(&mut self) {
        let width = self.pick(&[1, 1, 3, 33]);
        let (bit, a, b, constant) = (self.sized(1), self.sized(width), self.sized(width), self.constant(width));
        let (op, inverse) = (self.pick(&[BinaryOp::And, BinaryOp::Or, BinaryOp::Xor]), self.b.not(b));
        let operand = self.pick(&[b, inverse]);
        let combined = self.b.binary(op, a, operand);
        let [then, otherwise] = self.pick(&[[combined, constant], [constant, combined], [combined, a]]);
        let value = self.b.mux(bit, then, otherwise);
        self.values.push(value);
    }

    /// Registers that will share their enables.
    fn bank(&mut self, clocks: [ExprId; 3], reset: ExprId) -> [ExprId; 3] {
        let clock = self.pick(&clocks);
        [1, 5, 40].map(|width| {
            let reset = Reset { condition: reset, value: self.constant(width), asynchronous: false };
            self.b.register(&format!("bank{}", self.b.module.signals.len()), width, clock, Some(reset))
        })
    }

    /// Banks take each other's values, so the order of their writes matters.
    fn load(&mut self, bank: &[ExprId; 3], all: &[ExprId]) {
        let enables = [(); 2].map(|()| self.sized(1));
        for (position, &register) in bank.iter().enumerate() {
            let (fresh, other) = (self.sized(self.b.width(register)), all[3 * self.random.usize(..3) + position]);
            let moved = self.b.mux(enables[0], other, register);
            let next = self.b.mux(enables[1], fresh, moved);
            self.b.connect(register, next);
        }
    }

    fn memory(&mut self, number: u32, clocks: [ExprId; 2], reset: ExprId) {
        let lanes = Vec::from_iter((0..self.random.usize(1..4)).map(|_| self.width().clamp(1, 70)));
        let mut memory = Memory::new(format!("m{number}").as_str().into(), lanes.clone(), 4, Locator::UNKNOWN);
        memory.synchronous = self.random.bool();
        memory.read_under_write = self.pick(&[ReadUnderWrite::Old, ReadUnderWrite::New]);
        let width = memory.width();
        memory.initial = Some(Contents::Words((0..4).map(|_| self::number(self.random, width)).collect()));
        let (id, write_clock) = (self.b.module.memories.push(memory), self.pick(&clocks));
        let mut read = Vec::new();
        for (reads, writes) in [(true, false), (self.random.bool(), true), (false, true)] {
            // During the reset, every port reads address 0.
            let mut settled = |width, value| {
                let (fixed, free) = (self.b.constant(value, width), self.sized(width));
                self.b.mux(reset, fixed, free)
            };
            let (address, enable, mode) = (settled(2, 0), settled(1, reads.into()), settled(1, 0));
            let always_reads = [self.b.constant(1, 1), self.b.constant(0, 1)];
            let [enable, mode] = if self.is_provable && reads { always_reads } else { [enable, mode] };
            let write = [self.sized(width), self.sized(lanes.len() as u32), mode];
            let clock = if writes { write_clock } else { self.pick(&clocks) };
            let write = &write[..if writes { 2 + usize::from(reads) } else { 0 }];
            read.extend(self.b.memory_port(id, [clock, address, enable], reads, write));
        }
        self.values.extend(read);
    }
}
