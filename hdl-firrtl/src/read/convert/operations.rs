//! FIRRTL's operators in terms of the IR's, which neither extend nor truncate.

use hdl_core::ir::{BinaryOp, BundleType, Constant, ExprId, ExprKind, Field, MAX_WIDTH, Sign, Type, TypeKind, UnaryOp};

use super::super::mistake::{Offset, shortened};
use super::super::syntax::{Operation, Primitive};
use super::converter::Converter;
use super::value::{Value, are_alike, integer, is_integer, members};

impl<'a> Converter<'a> {
    pub fn operation(&mut self, operation: Operation, operands: &[Value<'a>], at: Offset) -> Option<Value<'a>> {
        use Primitive::*;
        let primitive = operation.primitive;
        match primitive {
            Mux => {
                let selector = self.selector(operands[0], 1)?;
                return self.mux(selector, operands[1], operands[2], at);
            }
            AsUInt | AsSInt | AsClock | AsAsyncReset => return self.cast(primitive, operands[0], at),
            _ => self.check_signs(primitive, operands, at)?,
        }
        if primitive == Cat {
            return self.cat(operands, at);
        }
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        let (is_signed, sign, width) = (a.ty.is_signed(), Sign::of(a.ty), a.ty.width());
        self.check_range(operation, width, at)?;
        let ty =
            self.result_type(primitive.is_signed(is_signed), operation.width(is_signed, width, b.ty.width()), at)?;
        let (left, right) = (self.read(a)?, self.read(b)?);
        let [number, low] = operation.numbers;

        let mut binary = |op: BinaryOp| {
            let common = integer(is_signed, width.max(b.ty.width()).max(ty.width()));
            let (left, right) = (self.resize(left, a.ty, common), self.resize(right, b.ty, common));
            let result = if op.is_comparison() || common.width() == ty.width() { ty } else { common };
            let result = self.push(ExprKind::Binary(op, left, right), result);
            self.slice(result, 0, ty)
        };
        let expr = match primitive {
            Add => binary(BinaryOp::Add),
            Sub => binary(BinaryOp::Sub),
            Mul => binary(BinaryOp::Mul),
            Div => binary(BinaryOp::Div(sign)),
            Rem => binary(BinaryOp::Rem(sign)),
            Lt => binary(BinaryOp::Lt(sign)),
            Leq => binary(BinaryOp::Le(sign)),
            Gt => binary(BinaryOp::Gt(sign)),
            Geq => binary(BinaryOp::Ge(sign)),
            Eq => binary(BinaryOp::Eq),
            Neq => binary(BinaryOp::Ne),
            And => binary(BinaryOp::And),
            Or => binary(BinaryOp::Or),
            Xor => binary(BinaryOp::Xor),
            Shl if number > 0 => {
                let zeros = self.constant(Constant::ZERO, Type::uint(number));
                let parts = self.module.exprs.list([left, zeros]);
                self.push(ExprKind::Concat(parts), ty)
            }
            Shr | OldShr if width == 0 || (number >= width && !is_signed) => self.constant(Constant::ZERO, ty),
            Shr | OldShr | Head => self.slice(left, width - ty.width(), ty),
            Bits => self.slice(left, low, ty),
            Dshl => {
                let value = self.resize(left, a.ty, ty);
                self.push(ExprKind::Binary(BinaryOp::Shl, value, right), ty)
            }
            Dshr => self.push(ExprKind::Binary(BinaryOp::Shr(sign), left, right), ty),
            Neg => {
                let value = self.resize(left, a.ty, ty);
                self.push(ExprKind::Unary(UnaryOp::Neg, value), ty)
            }
            Not => self.push(ExprKind::Unary(UnaryOp::Not, left), ty),
            Andr => self.push(ExprKind::Unary(UnaryOp::All, left), ty),
            Orr => self.push(ExprKind::Unary(UnaryOp::Any, left), ty),
            Xorr => self.push(ExprKind::Unary(UnaryOp::Parity, left), ty),
            Pad | Cvt | Tail | Shl => self.resize(left, a.ty, ty),
            Mux | Cat | AsUInt | AsSInt | AsClock | AsAsyncReset => unreachable!("these have returned"),
        };
        let is_resized = matches!(primitive, Pad | Tail);
        let expr = if is_resized { expr } else { self.tables.resets.computed(&mut self.module.exprs, expr, left) };
        Some(Value::computed(expr, ty, at))
    }

    fn check_signs(&mut self, primitive: Primitive, operands: &[Value<'a>], at: Offset) -> Option<()> {
        if let Some(wrong) = operands.iter().find(|operand| !is_integer(operand.ty)) {
            let (name, ty) = (self.spelling(at), shortened(wrong.ty));
            return self.fail(wrong.at, format!("an operand of `{name}` must be a `UInt` or an `SInt`, not `{ty}`"));
        }
        if matches!(primitive, Primitive::Dshl | Primitive::Dshr) {
            return self.unsigned(operands[1], "the amount of a shift").map(drop);
        }
        if let Some(other) = operands.iter().find(|operand| !are_alike(operand.ty, operands[0].ty)) {
            let (name, first) = (self.spelling(at), operands[0].ty);
            return self.fail(at, format!("the operands of `{name}` differ in sign: `{first}` and `{}`", other.ty));
        }
        Some(())
    }

    fn check_range(&mut self, operation: Operation, width: u32, at: Offset) -> Option<()> {
        match (operation.primitive, operation.numbers) {
            (Primitive::Bits, [high, low]) if high < low => {
                self.fail(at, format!("`bits` takes the high bit first, but {high} is below {low}"))
            }
            (Primitive::Bits, [high, _]) if high >= width => {
                self.fail_in_width(at, format!("there is no bit {high} in a value of {width} bits"))
            }
            (Primitive::Head | Primitive::Tail, [count, _]) if count > width => {
                self.fail_in_width(at, format!("`{}` cannot take {count} bits of {width}", self.spelling(at)))
            }
            _ => Some(()),
        }
    }

    fn result_type(&mut self, is_signed: bool, width: u32, at: Offset) -> Option<Type> {
        if width > MAX_WIDTH {
            let message = format!("the result of `{}` is too wide: the limit is {MAX_WIDTH} bits", self.spelling(at));
            return self.fail_in_width(at, message);
        }
        Some(integer(is_signed, width))
    }

    fn cast(&mut self, primitive: Primitive, value: Value<'a>, at: Offset) -> Option<Value<'a>> {
        let expr = self.typed(value, value.ty.is_ground(), "the operand of a cast", "of a ground type")?;
        let ty = match primitive {
            Primitive::AsClock => Type::CLOCK,
            Primitive::AsAsyncReset => Type::ASYNC_RESET,
            _ => integer(primitive == Primitive::AsSInt, value.ty.width()),
        };
        if ty.width() != value.ty.width() {
            return self.fail_in_width(at, format!("`{}` takes one bit, not `{}`", self.spelling(at), value.ty));
        }
        let expr = if is_integer(ty) { self.tables.resets.computed(&mut self.module.exprs, expr, expr) } else { expr };
        Some(Value::computed(expr, ty, at))
    }

    fn cat(&mut self, operands: &[Value<'a>], at: Offset) -> Option<Value<'a>> {
        let ty =
            self.result_type(false, operands.iter().map(|part| part.ty.width()).fold(0, u32::saturating_add), at)?;
        let parts: Vec<_> = operands.iter().map(|&part| self.read(part)).collect::<Option<_>>()?;
        let parts = self.module.exprs.list(parts);
        Some(Value::computed(self.push(ExprKind::Concat(parts), ty), ty, at))
    }

    /// What chooses in a multiplexer, padded to `width`.
    pub fn selector(&mut self, selector: Value<'a>, width: u32) -> Option<ExprId> {
        let (expr, ty) = (self.unsigned(selector, "the selector of a multiplexer")?, Type::uint(width));
        if selector.ty.width() > width {
            let message = format!("the selector of this multiplexer must be a `{ty}`, not `{}`", selector.ty);
            return self.fail_in_width(selector.at, message);
        }
        Some(self.resize(expr, selector.ty, ty))
    }

    pub fn mux(&mut self, condition: ExprId, high: Value<'a>, low: Value<'a>, at: Offset) -> Option<Value<'a>> {
        let (then, otherwise) = (self.read(high)?, self.read(low)?);
        let Some(ty) = common_type(high.ty, low.ty) else {
            let (high, low) = (shortened(high.ty), shortened(low.ty));
            return self.fail(at, format!("the two sides of this multiplexer differ in type: `{high}` and `{low}`"));
        };
        let (then, otherwise) = (self.refit(then, high.ty, ty), self.refit(otherwise, low.ty, ty));
        Some(Value::computed(self.push(ExprKind::Mux { condition, then, otherwise, branch: None }, ty), ty, at))
    }

    /// Resizes each leaf. The types must have a [`common_type`].
    pub fn refit(&mut self, value: ExprId, from: Type, to: Type) -> ExprId {
        if from == to {
            return value;
        }
        if to.is_ground() {
            return self.resize(value, from, to);
        }
        let fitted = members(from).zip(members(to)).map(|((position, from), (_, to))| {
            let member = self.member_expr(value, position, from);
            self.refit(member, from, to)
        });
        let fitted = fitted.collect();
        self.aggregate(fitted, to)
    }
}

/// The narrowest type that holds both, if they differ only in widths.
pub fn common_type(a: Type, b: Type) -> Option<Type> {
    match (a.kind(), b.kind()) {
        _ if are_alike(a, b) => Some(if a.width() < b.width() { b } else { a }),
        (TypeKind::Vector(a, length), TypeKind::Vector(b, other)) if length == other => {
            Some(Type::vector(common_type(a, b)?, length))
        }
        (TypeKind::Bundle(a), TypeKind::Bundle(b)) if a.fields.len() == b.fields.len() => {
            let fields = a.fields.iter().zip(&b.fields);
            let fields = fields.map(|(a, b)| {
                Some(Field::new(a.name, common_type(a.ty, b.ty).filter(|_| a.name == b.name)?, a.flipped))
            });
            Some(Type::bundle(BundleType::new(fields.collect::<Option<_>>()?)))
        }
        _ => None,
    }
}
