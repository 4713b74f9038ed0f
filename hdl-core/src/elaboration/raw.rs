use std::fmt;
use std::marker::PhantomPinned;

use num_bigint::{BigInt, BigUint, Sign as BigSign};

use crate::ir::{Constant, ExprId, Sign, Type, eval};

/// One ground value, without its Rust type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Raw {
    /// Means nothing for a value that [is unsized](Self::is_unsized).
    pub(crate) ty: Type,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    Constant(Constant),
    /// A wide constant made in a `const`, where nothing can be interned. The lowest digit comes first.
    Digits(&'static &'static [u32]),
    /// `DontCare` with a type. To an operator it is 0.
    Unspecified,
    Expr(Owner, ExprId),
    /// An integer that waits for a width.
    Integer {
        negative: bool,
        magnitude: Constant,
    },
    /// Logic on such integers, in its module's `Pendings`.
    Pending(Owner, u32),
    /// The result of a mistake that has been reported. It raises no further ones.
    Poison,
}

/// The module that a value belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Owner {
    pub design: u32,
    pub module: u32,
    /// Any type with a signal in it is then not `Unpin`, by which `expansion::lending` knows it.
    mark: PhantomPinned,
}

impl Owner {
    pub const fn new(design: u32, module: u32) -> Self {
        Self { design, module, mark: PhantomPinned }
    }
}

impl Raw {
    pub(crate) const fn constant(ty: Type, value: Constant) -> Self {
        Self { ty, origin: Origin::Constant(value) }
    }

    pub(crate) const fn from_digits(ty: Type, digits: &'static &'static [u32]) -> Self {
        match **digits {
            [] => Self::constant(ty, Constant::ZERO),
            [low] => Self::constant(ty, Constant::from_u64(low as u64)),
            [low, high] => Self::constant(ty, Constant::from_u64((high as u64) << 32 | low as u64)),
            _ => Self { ty, origin: Origin::Digits(digits) },
        }
    }

    pub(crate) const fn bool(value: bool) -> Self {
        Self::constant(Type::BOOL, Constant::from_u64(value as u64))
    }

    pub(crate) const fn poison(ty: Type) -> Self {
        Self { ty, origin: Origin::Poison }
    }

    pub(crate) fn integer(value: &BigInt) -> Self {
        let (negative, magnitude) = (value.sign() == BigSign::Minus, Constant::from_biguint(value.magnitude()));
        Self { ty: Type::uint(0), origin: Origin::Integer { negative, magnitude } }
    }

    pub(crate) fn width(self) -> u32 {
        self.ty.width()
    }

    pub(crate) fn sign(self) -> Sign {
        Sign::of(self.ty)
    }

    /// The same bits under another type of their width.
    pub(crate) fn retyped(self, ty: Type) -> Self {
        Self { ty, ..self }
    }

    /// `DontCare` in the type of a constant, if that has one.
    pub(crate) fn unspecified(self) -> Self {
        if self.bits().is_some() { Self { origin: Origin::Unspecified, ..self } } else { self }
    }

    pub(crate) fn is_poison(self) -> bool {
        self.origin == Origin::Poison
    }

    pub(crate) fn is_unsized(self) -> bool {
        matches!(self.origin, Origin::Integer { .. } | Origin::Pending(..))
    }

    /// The bits of a constant that has a width.
    pub(crate) fn bits(self) -> Option<Constant> {
        match self.origin {
            Origin::Constant(value) => Some(value),
            Origin::Unspecified => Some(Constant::ZERO),
            Origin::Digits(digits) => Some(Constant::from_biguint(&BigUint::from_slice(digits))),
            _ => None,
        }
    }

    /// The value of a constant, with a width or without.
    pub(crate) fn number(self) -> Option<BigInt> {
        match self.origin {
            Origin::Integer { negative, magnitude } => Some(BigInt::from_biguint(
                if negative { BigSign::Minus } else { BigSign::Plus },
                magnitude.to_biguint(),
            )),
            _ => Some(eval::number(self.bits()?, self.width(), self.sign())),
        }
    }
}

/// The value of a constant, or the type of a signal.
impl fmt::Debug for Raw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number() {
            Some(value) => write!(f, "{value}"),
            None if self.is_unsized() => f.write_str("an integer signal"),
            None => write!(f, "a {} signal", self.ty),
        }
    }
}
