//! FIRRTL's operators, and the one statement of their result types that inference and conversion share.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Primitive {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Lt,
    Leq,
    Gt,
    Geq,
    Eq,
    Neq,
    Pad,
    AsUInt,
    AsSInt,
    AsClock,
    AsAsyncReset,
    Shl,
    Shr,
    /// `shr` before version 4.0.0, which leaves at least one bit.
    OldShr,
    Dshl,
    Dshr,
    Cvt,
    Neg,
    Not,
    And,
    Or,
    Xor,
    Andr,
    Orr,
    Xorr,
    Cat,
    Bits,
    Head,
    Tail,
    Mux,
}

#[derive(Clone, Copy)]
pub struct Operation {
    pub primitive: Primitive,
    /// The integers after the operands. For `cat`, the number of operands.
    pub numbers: [u32; 2],
}

impl Primitive {
    pub fn named(name: &str) -> Option<Self> {
        use Primitive::*;
        Some(match name {
            "add" => Add,
            "sub" => Sub,
            "mul" => Mul,
            "div" => Div,
            "rem" => Rem,
            "lt" => Lt,
            "leq" => Leq,
            "gt" => Gt,
            "geq" => Geq,
            "eq" => Eq,
            "neq" => Neq,
            "pad" => Pad,
            "asUInt" => AsUInt,
            "asSInt" => AsSInt,
            "asClock" => AsClock,
            "asAsyncReset" => AsAsyncReset,
            "shl" => Shl,
            "shr" => Shr,
            "dshl" => Dshl,
            "dshr" => Dshr,
            "cvt" => Cvt,
            "neg" => Neg,
            "not" => Not,
            "and" => And,
            "or" => Or,
            "xor" => Xor,
            "andr" => Andr,
            "orr" => Orr,
            "xorr" => Xorr,
            "cat" => Cat,
            "bits" => Bits,
            "head" => Head,
            "tail" => Tail,
            "mux" => Mux,
            _ => return None,
        })
    }

    /// `None` for any number.
    pub fn operands(self) -> Option<u32> {
        use Primitive::*;
        match self {
            Cat => None,
            Mux => Some(3),
            Add | Sub | Mul | Div | Rem | Lt | Leq | Gt | Geq | Eq | Neq | Dshl | Dshr | And | Or | Xor => Some(2),
            _ => Some(1),
        }
    }

    pub fn numbers(self) -> usize {
        use Primitive::*;
        match self {
            Bits => 2,
            Pad | Shl | Shr | OldShr | Head | Tail => 1,
            _ => 0,
        }
    }

    /// Whether the result is signed, given whether the first operand is.
    pub fn is_signed(self, is_signed: bool) -> bool {
        use Primitive::*;
        match self {
            Add | Sub | Mul | Div | Rem | Pad | Shl | Shr | OldShr | Dshl | Dshr | Mux => is_signed,
            AsSInt | Cvt | Neg => true,
            _ => false,
        }
    }

    /// Whether the width of the result is the same for all operands.
    pub fn has_fixed_width(self) -> bool {
        use Primitive::*;
        matches!(self, Lt | Leq | Gt | Geq | Eq | Neq | Andr | Orr | Xorr | AsClock | AsAsyncReset | Bits | Head)
    }
}

impl Operation {
    pub fn of(primitive: Primitive) -> Self {
        Self { primitive, numbers: [0; 2] }
    }

    pub fn operands(self) -> usize {
        self.primitive.operands().unwrap_or(self.numbers[0]) as usize
    }

    /// The width of the result, from those of two operands. It never shrinks as they grow, and it saturates.
    pub fn width(self, is_signed: bool, a: u32, b: u32) -> u32 {
        use Primitive::*;
        let [number, low] = self.numbers;
        match self.primitive {
            Add | Sub => a.max(b).saturating_add(1),
            Mul | Cat => a.saturating_add(b),
            Div => a.saturating_add(is_signed.into()),
            Rem => a.min(b),
            Lt | Leq | Gt | Geq | Eq | Neq | Andr | Orr | Xorr | AsClock | AsAsyncReset => 1,
            Pad => a.max(number),
            AsUInt | AsSInt | Not | Dshr => a,
            Shl => a.saturating_add(number),
            Shr => a.saturating_sub(number).max(is_signed.into()),
            OldShr => a.saturating_sub(number).max(1),
            Dshl => 1u32.checked_shl(b).map_or(u32::MAX, |positions| a.saturating_add(positions - 1)),
            Cvt => a.saturating_add((!is_signed).into()),
            Neg => a.saturating_add(1),
            And | Or | Xor | Mux => a.max(b),
            Bits => number.saturating_sub(low).saturating_add(1),
            Head => number,
            Tail => a.saturating_sub(number),
        }
    }
}
