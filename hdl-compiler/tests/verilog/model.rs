//! What a module computes, worked out with big integers and none of the compiler's own arithmetic.

use std::collections::HashMap;

use hdl_core::ir::*;
use num_bigint::BigInt;

pub struct Model<'a> {
    module: &'a Module,
    drivers: HashMap<SignalId, ExprId>,
    /// Inputs and registers.
    state: HashMap<SignalId, BigInt>,
    values: Vec<BigInt>,
}

fn wrap(value: BigInt, width: u32) -> BigInt {
    value & ((BigInt::from(1) << width) - 1)
}

impl<'a> Model<'a> {
    pub fn new(module: &'a Module) -> Self {
        let drivers = module.body.iter().filter_map(|statement| match *statement {
            Statement::Connect { sink, value, .. } => match module.exprs[sink].kind {
                ExprKind::Signal(signal) => Some((signal, value)),
                _ => None,
            },
            _ => None,
        });
        Self { module, drivers: drivers.collect(), state: HashMap::new(), values: Vec::new() }
    }

    pub fn set(&mut self, input: SignalId, value: BigInt) {
        self.state.insert(input, value);
    }

    pub fn get(&self, signal: SignalId) -> BigInt {
        match self.module.signals[signal].kind {
            SignalKind::Input | SignalKind::Register(_) => self.state.get(&signal).cloned().unwrap_or_default(),
            _ => self.value(self.drivers[&signal]),
        }
    }

    pub fn settle(&mut self) {
        self.values.clear();
        for (_, expr) in self.module.exprs.iter() {
            self.values.push(wrap(self.compute(expr.kind), expr.ty.width()));
        }
    }

    /// A clock edge, after [`Self::settle`].
    pub fn tick(&mut self) {
        for (id, signal) in self.module.signals.iter() {
            if let SignalKind::Register(register) = signal.kind {
                let reset = self.module.registers[register].reset.filter(|reset| self.is_high(reset.condition));
                self.state.insert(id, self.value(reset.map_or(self.drivers[&id], |reset| reset.value)));
            }
        }
    }

    fn value(&self, expr: ExprId) -> BigInt {
        self.values[expr.as_u32() as usize].clone()
    }

    fn is_high(&self, expr: ExprId) -> bool {
        self.value(expr).bit(0)
    }

    fn number(&self, expr: ExprId, sign: Sign) -> BigInt {
        let (value, width) = (self.value(expr), self.module.exprs.width(expr));
        let negative = sign == Sign::Signed && width > 0 && value.bit((width - 1).into());
        if negative { value - (BigInt::from(1) << width) } else { value }
    }

    fn compute(&self, kind: ExprKind) -> BigInt {
        let exprs = &self.module.exprs;
        match kind {
            ExprKind::Constant(value) => value.to_biguint().into(),
            ExprKind::Signal(signal) => self.get(signal),
            ExprKind::Unary(op, value) => {
                let ones = self.value(value).magnitude().count_ones();
                match op {
                    UnaryOp::Not => -self.value(value) - 1,
                    UnaryOp::Neg => -self.value(value),
                    UnaryOp::All => (ones == u64::from(exprs.width(value))).into(),
                    UnaryOp::Any => (ones > 0).into(),
                    UnaryOp::Parity => (ones % 2).into(),
                    UnaryOp::Extend(sign) => self.number(value, sign),
                }
            }
            ExprKind::Binary(op, left, right) => self.binary(op, left, right),
            ExprKind::Slice { value, low } => self.value(value) >> low,
            ExprKind::Concat(parts) => {
                exprs[parts].iter().fold(BigInt::ZERO, |whole, &part| (whole << exprs.width(part)) + self.value(part))
            }
            ExprKind::Mux { condition, then, otherwise, .. } => {
                self.value(if self.is_high(condition) { then } else { otherwise })
            }
            ExprKind::Select { index, options } => {
                let chosen = usize::try_from(self.value(index)).ok().and_then(|index| exprs[options].get(index));
                self.value(*chosen.unwrap_or(&exprs[options][0]))
            }
            _ => panic!("the model has no aggregates"),
        }
    }

    fn binary(&self, op: BinaryOp, left: ExprId, right: ExprId) -> BigInt {
        let (a, b) = (self.value(left), self.value(right));
        let order = |sign| self.number(left, sign).cmp(&self.number(right, sign));
        let amount = u32::try_from(&b).unwrap_or(u32::MAX).min(self.module.exprs.width(left));
        match op {
            BinaryOp::Add => a + b,
            BinaryOp::Sub => a - b,
            BinaryOp::Mul => a * b,
            BinaryOp::Div(_) | BinaryOp::Rem(_) if self.module.exprs.width(left) == 0 => a,
            BinaryOp::Div(sign) => self.number(left, sign) / self.number(right, sign),
            BinaryOp::Rem(sign) => self.number(left, sign) % self.number(right, sign),
            BinaryOp::And => a & b,
            BinaryOp::Or => a | b,
            BinaryOp::Xor => a ^ b,
            BinaryOp::Shl => a << amount,
            BinaryOp::Shr(sign) => self.number(left, sign) >> amount,
            BinaryOp::Eq => (a == b).into(),
            BinaryOp::Ne => (a != b).into(),
            BinaryOp::Lt(sign) => order(sign).is_lt().into(),
            BinaryOp::Le(sign) => order(sign).is_le().into(),
            BinaryOp::Gt(sign) => order(sign).is_gt().into(),
            BinaryOp::Ge(sign) => order(sign).is_ge().into(),
        }
    }
}
