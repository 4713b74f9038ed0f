//! The IR's operators wrap, and have operands of one width. FIRRTL's grow, and extend their operands themselves.
//!
//! So an operand loses the extension that FIRRTL would give it anyway, and the exact result is cut or padded to fit.

use hdl_core::ir::{BinaryOp, Constant, Sign, Type, UnaryOp, eval};

use crate::write::terms::{Op, TermId, Terms, integer};

impl Terms {
    pub(super) fn unary(&mut self, op: UnaryOp, value: TermId, width: u32) -> TermId {
        if self.width(value) == 0 {
            return self.literal(eval::unary(op, Constant::ZERO, 0, width), Type::uint(width));
        }
        let sign = if let UnaryOp::Extend(sign) = op { sign } else { Sign::of(self[value].ty) };
        let value = self.read_as(value, sign);
        match op {
            UnaryOp::Not => self.primitive("not", &[value], Type::uint(width)),
            UnaryOp::All => self.primitive("andr", &[value], Type::BOOL),
            UnaryOp::Any => self.primitive("orr", &[value], Type::BOOL),
            UnaryOp::Parity => self.primitive("xorr", &[value], Type::BOOL),
            UnaryOp::Extend(_) => self.fit(value, width),
            UnaryOp::Neg => {
                let value = self.narrowest(value, sign);
                let negated = self.primitive("neg", &[value], Type::sint(self.width(value) + 1));
                self.fit(negated, width)
            }
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: TermId, right: TermId) -> TermId {
        use BinaryOp::*;
        let [left, right] = [left, right].map(|it| if matches!(op, Eq | Ne) { self.uncast(it) } else { it });
        let (width, natural) = (self.width(left), Sign::of(self.common_type(left, right)));
        let (name, sign) = match op {
            _ if width == 0 => return self.literal(eval::binary(op, Constant::ZERO, Constant::ZERO, 0), Type::BOOL),
            Shl | Shr(_) if self.width(right) == 0 => return left,
            Shl => return self.shift_left(left, right),
            Shr(sign) => return self.shift_right(sign, left, right),
            And | Or | Xor => {
                let name = if op == And {
                    "and"
                } else if op == Or {
                    "or"
                } else {
                    "xor"
                };
                // firtool folds some of these wrongly on signed operands.
                let operands = [left, right].map(|operand| self.unsigned(operand));
                return self.primitive(name, &operands, Type::uint(width));
            }
            Add => ("add", natural),
            Sub => ("sub", natural),
            Mul => ("mul", natural),
            Eq | Ne => {
                let padded = [left, right].into_iter().find(|&operand| self[operand].op == Op::Pad);
                (if op == Eq { "eq" } else { "neq" }, padded.map_or(natural, |padded| Sign::of(self[padded].ty)))
            }
            Div(sign) => ("div", sign),
            Rem(sign) => ("rem", sign),
            Lt(sign) => ("lt", sign),
            Le(sign) => ("leq", sign),
            Gt(sign) => ("gt", sign),
            Ge(sign) => ("geq", sign),
        };
        let mut operands = [left, right].map(|operand| self.narrowest(operand, sign));
        if op != Mul {
            self.match_literals(&mut operands);
        }
        let [mut first, second] = operands.map(|operand| self.width(operand));
        // At one width, equality does not depend on the sign, so the operands may lose their casts.
        if matches!(op, Eq | Ne) && first == second && first < width {
            return self.binary(op, operands[0], operands[1]);
        }
        // An unsigned difference is not exact: it wraps at FIRRTL's width.
        if op == Sub && sign == Sign::Unsigned && first.max(second) + 1 < width {
            (operands[0], first) = (self.fit(operands[0], width - 1), width - 1);
        }
        let exact = match op {
            Add | Sub => first.max(second) + 1,
            Mul => first + second,
            Div(_) => first + u32::from(sign == Sign::Signed),
            Rem(_) => first.min(second),
            _ => return self.primitive(name, &operands, Type::BOOL),
        };
        let result = self.primitive(name, &operands, integer(sign, exact));
        self.fit(result, width)
    }

    /// Each bit of the amount doubles the width of `dshl`, so those that shift everything out are tested apart.
    fn shift_left(&mut self, value: TermId, amount: TermId) -> TermId {
        let width = self.width(value);
        if let Some(amount) = self.constant(amount) {
            let Some(amount) = amount.to_u64().filter(|&amount| amount < width.into()) else {
                return self.number(0, width);
            };
            let parts = [self.bits(value, 0, width - amount as u32), self.number(0, amount as u32)];
            return self.cat(&parts);
        }
        let (sign, amount) = (Sign::of(self[value].ty), self.narrowest(amount, Sign::Unsigned));
        let (all, value) = (self.width(amount), self.narrowest(value, sign));
        let useful = all.min(width.next_power_of_two().ilog2().max(1));
        let low = self.bits(amount, 0, useful);
        let shifted = if self.constant(low).is_some() {
            let value = self.fit(value, width);
            self.shift_left(value, low)
        } else {
            let operands = [value, self.unsigned(low)];
            let shifted = self.primitive("dshl", &operands, integer(sign, self.width(value) + (1 << useful) - 1));
            self.fit(shifted, width)
        };
        if useful == all {
            return shifted;
        }
        let high = self.bits(amount, useful, all - useful);
        let (too_far, zero) = (self.unary(UnaryOp::Any, high, 1), self.number(0, width));
        self.mux(too_far, zero, shifted)
    }

    fn shift_right(&mut self, sign: Sign, value: TermId, amount: TermId) -> TermId {
        // firtool crashes on an amount that turns out to be a constant beyond this.
        const MAX_AMOUNT_WIDTH: u32 = 30;
        let (width, mut amount) = (self.width(value), self.unsigned(amount));
        if self.width(amount) > MAX_AMOUNT_WIDTH {
            let useful = width.ilog2() + 1;
            let high = self.bits(amount, useful, self.width(amount) - useful);
            let (too_far, limit) = (self.unary(UnaryOp::Any, high, 1), self.number(width.into(), useful));
            let low = self.bits(amount, 0, useful);
            amount = self.mux(too_far, limit, low);
            amount = self.unsigned(amount);
        }
        let value = self.read_as(value, sign);
        self.primitive("dshr", &[value, amount], integer(sign, width))
    }

    pub(super) fn mux(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        let ty = self.common_type(then, otherwise);
        let operands = [self.unsigned(condition), self.cast(then, ty), self.cast(otherwise, ty)];
        self.primitive("mux", &operands, ty)
    }

    /// The ground type that takes the fewest casts. A literal takes none.
    fn common_type(&self, left: TermId, right: TermId) -> Type {
        let is_number = |term: TermId| self[term].ty == integer(Sign::of(self[term].ty), self.width(term));
        match [left, right].map(|term| self.constant(term).is_some()) {
            _ if self[left].ty == self[right].ty => self[left].ty,
            [false, true] if is_number(left) => self[left].ty,
            [true, false] if is_number(right) => self[right].ty,
            _ => Type::uint(self.width(left)),
        }
    }

    /// The same number without its padding.
    pub(super) fn narrowest(&mut self, term: TermId, sign: Sign) -> TermId {
        let term = self.read_as(term, sign);
        match self[term].op {
            Op::Pad => self[term].operands[0],
            Op::Literal(value) => {
                let width = self.width(term);
                let is_negative = sign == Sign::Signed && value.bit(width - 1);
                let digits = if is_negative { eval::unary(UnaryOp::Not, value, width, width) } else { value };
                let least = (digits.significant_bits() + u32::from(sign == Sign::Signed)).max(1);
                self.literal(eval::slice(value, 0, least), integer(sign, least))
            }
            _ => term,
        }
    }

    /// A literal gets the width of the other operand, if it fits.
    fn match_literals(&mut self, pair: &mut [TermId; 2]) {
        let widest = self.width(pair[0]).max(self.width(pair[1]));
        *pair = pair.map(|operand| if self.constant(operand).is_some() { self.fit(operand, widest) } else { operand });
    }
}
